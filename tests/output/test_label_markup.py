"""What in a label is maths, and how it is set in each form."""

from html import escape

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtGui import QTextDocument

from hpccm_core.figures.labels import (
    label_extents,
    label_html,
    label_width,
    message_html,
    plain_label,
    set_label,
)
from hpccm_core.figures.markup import maths_hint
from hpccm_core.figures.writers.tex import label_tex
from tests.support.figures import HOSTILE


@pytest.mark.parametrize(
    ("label", "unicode", "tex"),
    [
        ("s", "s", "$s$"),
        ("v_1^l", "v₁ˡ", "$v_{1}^{l}$"),
        ("v^l_1", "v₁ˡ", "$v_{1}^{l}$"),
        ("u_{12}", "u₁₂", "$u_{12}$"),
        ("u_12", "u₁₂", "$u_{12}$"),
        (r"\alpha", "α", r"$\alpha$"),
        ("α_{i-1}", "αᵢ₋₁", r"$\alpha_{i-1}$"),
        (r"\Gamma^\ell", "Γ^ℓ", r"$\Gamma^{\ell}$"),
        ("x''", "x′′", "$x''$"),
        ("x^2'_a", "x′ₐ²", "$x_{a}'^{2}$"),
        ("v_{i_1}", "v_{i₁}", "$v_{i_{1}}$"),
        (r"$\pi r^2$", "πr²", r"$\pi r^{2}$"),
        ("$ab$ and $c$", "ab and c", "$ab$ and $c$"),
        ("copy of (v_1).", "copy of (v₁).", "copy of ($v_{1}$)."),
        (r"a\_1", "a_1", r"a\_1"),
        (r"\bar{v}_1", "v\u0304₁", r"$\bar{v}_{1}$"),
        (r"\bar{v_1}", "v\u0304₁", r"$\bar{v_{1}}$"),
        (r"\hat x'", "x\u0302′", r"$\hat{x}'$"),
        (r"\tilde\alpha", "α\u0303", r"$\tilde{\alpha}$"),
        (r"$\vec{u}+\vec{v}$", "u\u20d7+v\u20d7", r"$\vec{u}+\vec{v}$"),
        (r"\mathcal{F}_2", "ℱ₂", r"$\mathcal{F}_{2}$"),
        (r"\bar{\mathcal A}", "𝒜\u0304", r"$\bar{\mathcal{A}}$"),
        (r"in \mathbb{R}^n", "in ℝⁿ", r"in $\mathbb{R}^{n}$"),
        (r"v_\mathrm{in}", "vᵢₙ", r"$v_{\mathrm{in}}$"),
    ],
)
def test_maths(label, unicode, tex):
    assert (plain_label(label), label_tex(label)) == (unicode, tex)


@pytest.mark.parametrize(
    "name",
    [
        *("new_JIS_getas", "node_id", "n_id", "a_b_c", "x_1_2", "_x", "x_", "v1", "12", "it's", "I'm"),
        *("s_1.txt", r"C:\alpha", r"dir\pi", "a_1@host", r"\alphabet", "v_{1", "v_{}", "v_{a_{b_c}}"),
        *(HOSTILE, "=1+1", "$5 and $6", r"$\input{x}$", r"v_{\input}", "$a%$", "$$", "^^41", "中文_1", ""),
    ],
)
def test_ordinary_names_stay_text(name):
    assert plain_label(name) == name
    assert label_html(name) == escape(name)
    assert [(piece.text, piece.italic) for piece in set_label(name).pieces] == [(name, False)] * bool(name)


@pytest.mark.parametrize(
    ("label", "hint"),
    [
        (r"\alpah_1", r"The nearest is \alpha"),
        (r"\overline{v}", r"The nearest is \bar"),
        (r"$x\frac12$", r"\frac is not a command"),
        (r"v_{\input}", r"\input is not a command"),
        (r"\bar{\input{x}}", r"\input is not a command"),
        (r"\mathbb{r}", "capital letters only"),
        (r"\bar{v", "check the braces"),
        (r"\bar{" * 2000, "check the braces"),
    ],
    ids=lambda text: text[:20],
)
def test_a_command_that_is_not_set_stays_text_and_gets_a_hint(label, hint):
    assert hint in maths_hint(label) and plain_label(label) == label
    assert "$" not in label_tex(label[:100])


@pytest.mark.parametrize("label", [r"\bar{v}", r"C:\temp", r"dir\file", r"a\_1", "plain"])
def test_other_labels_get_no_hint(label):
    assert maths_hint(label) == ""


def test_accents_lie_over_their_letters_and_mathrm_is_upright():
    (low, over_low), (_, over_tall) = (set_label(label).pieces for label in (r"\hat{x}", r"\hat{X}"))
    assert low.x <= over_low.x < low.x + low.width and over_low.y < over_tall.y
    assert [(piece.text, piece.italic) for piece in set_label(r"$\mathrm{d}x$").pieces] == [
        ("d", False),
        ("x", True),
    ]


def test_a_label_is_one_printable_line():
    assert plain_label("one\r\ntwo\tthree\x00\x1b\ud800") == "one two three\ufffd\ufffd\ufffd"


def test_scripts_are_stacked():
    base, below, above = set_label("v_1^l").pieces
    assert (base.text, below.text, above.text) == ("v", "1", "l")
    assert below.y < base.y < above.y
    assert below.size == above.size < base.size
    assert base.width <= below.x == pytest.approx(above.x, abs=0.05)
    assert label_width("v_1^l", 10) == label_width("v_1", 10) < label_width("v_1^l", 10, markup=False)


def test_messages_set_each_label():
    assert message_html("cycle u_1 → v_{12} → u_1\n<b>") == (
        "<span>cycle u<sub>1</sub> → v<sub>12</sub> → u<sub>1</sub><br>&lt;b&gt;</span>"
    )


def test_qt_shows_a_hostile_message_as_it_is(qapp):
    document = QTextDocument()
    document.setHtml(message_html(f"no edge at {HOSTILE}"))
    assert document.toPlainText() == f"no edge at {HOSTILE}"


@given(
    st.lists(st.sampled_from([*"av1_^{}$'\\ é中\n", r"\alpha", r"\vec", r"\bar{", r"\mathrm"])).map("".join)
)
def test_pieces_lie_within_any_label(label):
    typeset = set_label(label)
    assert all(piece.text and 0 <= piece.x <= typeset.width - piece.width + 1e-9 for piece in typeset.pieces)
    assert sum(piece.text.count("a") for piece in typeset.pieces) == plain_label(label).translate(
        str.maketrans("ₐᵃ", "aa")
    ).count("a")


def test_labels_measured_together_are_as_large_as_each_alone():
    for texts in ([], ["u_{17}", "u_{42}", "u_7", "12 ab", "", "é^2"], ["a\0b", "x_1"]):
        assert label_extents(texts).tolist() == [pytest.approx(set_label(text)[1:]) for text in texts]
