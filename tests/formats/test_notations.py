"""A text is read only if one notation explains all of it."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hpccm_core import limits
from hpccm_core.errors import FileError
from hpccm_core.formats.reading import read_pasted
from tests.formats.documents import arcs, labels_of, mentions, read_as
from tests.formats.spellings import NAMED, NUMBERED, SAMPLE

POOLS = ["0 1 2 3 4 5 6", "s a b c d e t", "v1 v2 v3 v10 v11 w1 w2", "wake wash dress eat pack leave work"]


@st.composite
def dags(draw, pools=POOLS):
    """A DAG on four to seven vertices that starts with a fork and a path."""
    names = draw(st.sampled_from(pools)).split()[: draw(st.integers(4, 7))]
    pairs = {(0, 1), (0, 2), (1, 2)} | {
        (draw(st.integers(0, head - 1)), head) for head in range(3, len(names))
    }
    pairs |= draw(
        st.sets(st.sampled_from([(low, high) for high in range(len(names)) for low in range(high)]))
    )
    return names, [(names[tail], names[head]) for tail, head in sorted(pairs)]


@pytest.mark.parametrize("spelling", [*NAMED, *NUMBERED])
@settings(max_examples=25)
@given(data=st.data())
def test_each_notation_comes_back(spelling, data):
    vertices, edges = data.draw(dags(POOLS if spelling in NAMED else POOLS[:1]))
    loaded = read_pasted((NAMED | NUMBERED)[spelling](vertices, edges))
    assert (sorted(loaded.document.vertices), list(loaded.document.edges)) == (sorted(vertices), edges)
    assert labels_of(loaded) == list(loaded.document.vertices)


@pytest.mark.parametrize("spelling", [*NAMED, *NUMBERED])
def test_a_line_of_prose_spoils_each_notation(spelling):
    text = (NAMED | NUMBERED)[spelling](*SAMPLE).rstrip("\n") + "\nThat is all that we know, so far.\n"
    if spelling in ("TGF", "an id before the ends", "write.csv of R", "to_csv of pandas"):
        text = text.replace("That is all that we know, so far.", '"That')  # words may be labels or cells
    with pytest.raises(FileError):
        read_pasted(text)


@pytest.mark.parametrize("spelling", [*NAMED, *NUMBERED])
@pytest.mark.parametrize(("limit", "size"), [("MAX_VERTICES", 4), ("MAX_EDGES", 5)])
def test_each_notation_keeps_the_limits(monkeypatch, spelling, limit, size):
    text = (NAMED | NUMBERED)[spelling](*SAMPLE)
    monkeypatch.setattr(limits, limit, size)
    assert len(read_pasted(text).document.edges) == 5
    monkeypatch.setattr(limits, limit, size - 1)
    with pytest.raises(FileError, match=f"limit of {size - 1} "):
        read_pasted(text)


@pytest.mark.parametrize(
    ("text", "edges", "notice"),
    [
        ("r a b\na b c\n", "r>a r>b a>b a>c", "read as an adjacency list, but could be an edge list"),
        ("r a b\na c d\n", "r>a a>c", "read as an edge list, but could be an adjacency list"),
        ("1 2 3\n2 3 1\n", "1>2 2>3", "read as an edge list, but could be an adjacency list"),
        ("0 2 5\n0 0 1\n0 0 0\n", "0>1 0>2 1>2", "read as an adjacency matrix, but could be an edge list"),
        ("1 -> 2, 3\n2 -> 3, 4\n", "1>2 2>3", "read as arrows with weights or notes, but could be arrows to"),
        ("1 -> 2, 3\n2 -> 3\n", "1>2 1>3 2>3", "read as arrows to several heads, but could be arrows with"),
        ("e1: a b\ne2: b c\n", "a>b b>c", "the name of an edge"),
        ("[(0, 1), (1, 2)]\n[(0, 2), (1, 2)]\n", "0>1 1>2", "another graph"),
        ("a -> b, weight=2\nb -> c, weight=1\n", "a>b b>c", "is not used"),
        ("a b\nb c\n2 rows\n", "a>b b>c 2>rows", "if it is a footer"),
        ("a needs b\nb needs c\n", "a>b b>c", "(SIF), but could be"),
    ],
)
def test_of_two_readings_the_likelier_is_taken_with_a_notice(text, edges, notice):
    loaded = read_pasted(text)
    assert arcs(loaded) == edges
    assert any(notice in each for each in loaded.notices), loaded.notices


@pytest.mark.parametrize(
    ("name", "text", "edges"),
    [
        ("g.adjlist", "1 2 3\n2 3 1\n", "1>2 1>3 2>3 2>1"),
        ("g.sif", "a pp b c\nd\n", "a>b a>c"),
        ("g.tgf", "1 2\n2 1\n#\n1 2\n", "1>2"),
        ("g.csv", "buy milk,cook dinner\n", "buy milk>cook dinner"),
    ],
)
def test_the_extension_settles_what_the_content_leaves_open(tmp_path, name, text, edges):
    loaded = read_as(tmp_path, name, text)
    assert arcs(loaded) == edges
    assert not any("could be" in notice for notice in loaded.notices)


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("from,to\na,Bay # 1\nb,Job #c\n", "a>Bay # 1 b>Job #c"),
        ("a,Bay # 1\nBay # 1,b\n", "a>Bay # 1 Bay # 1>b"),
        ("from,to\nwake,eat # first\neat,work\n", "wake>eat eat>work"),
        ("[((0, 0), (0,1)), ((0, 1), (1, 1))]", "(0, 0)>(0, 1) (0, 1)>(1, 1)"),
        ("(0, 0) (0, 1)\n(0, 1) (1, 1)\n", "(0, 0)>(0, 1) (0, 1)>(1, 1)"),
        ("{(New York, Rome), (Rome, v_{1,2})}", "New York>Rome Rome>v_{1,2}"),
        ("[(np.int64(0), np.int64(1))]", "0>1"),
        ("$E = \\{(a, b), (b, c)\\}$", "a>b b>c"),
        ("{} -> {a}\n{a} -> {a,b}\n", "{}>{a} {a}>{a,b}"),
        ("s -> a b\na -> b\n", "s>a s>b a>b"),
        ("a -> b.\nb -> c.\n", "a>b b>c"),
        ("a,b\nb,c.\n", "a>b b>c"),
        ("from,to\n0,1\n1,1.\n", "0>1 1>1."),
        ("1. 2.\n2. 3.\n", "1.>2. 2.>3."),
        ("{a: [b]; b: [c], c: []}", "a>b b>c"),
        ("Acme,Bolt\nBolt,Cog Inc.\n", "Acme>Bolt Bolt>Cog Inc."),
        ("     [,1] [,2] [,3]\n[1,] 0 1 0\n[2,] 0 0 1\n[3,] 0 0 0\n", "0>1 1>2"),
        ("x-1 x-2\nx-2 x-3\n", "x-1>x-2 x-2>x-3"),
        ("host:80 host:81\nhost:81 host:82\n", "host:80>host:81 host:81>host:82"),
        ("0 1\n1 0\n", "0>1 1>0"),
        ("a b\n#\nb c\n", "a>b b>c"),
    ],
)
def test_what_is_like_another_notation_in_part(text, edges):
    loaded = read_pasted(text)
    assert (arcs(loaded), loaded.notices) == (edges, ())


@pytest.mark.parametrize("title", ["", "My graph of things\n"])
@pytest.mark.parametrize(
    "row", ["{}\t{}", "{},{}", "{};{};red", "{} | {}", "{} -> {}", '"{}" "{}" red', '"{}" → "{}" 3']
)
@pytest.mark.parametrize(
    "names",
    [
        ("go to the shop", "buy milk", "cook dinner", "step 1"),
        ("Rio de Janeiro", "St. Louis", "Paris (Nord)", "New York"),
        ("f(x)", "http://x.org/a?b=1", "me@x.org", "GO:0001"),
        ("+", "/", "*", "-"),
    ],
)
@pytest.mark.parametrize("count", [1, 2])
def test_names_that_are_set_apart_need_not_come_again(title, row, names, count):
    edges = [names[:2], names[2:]][-count:]
    text = title + "".join(f"{row.format(*edge)}\n" for edge in edges)
    assert list(read_pasted(text).document.edges) == edges


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("+ a 3\n- a 4\n", "+>a ->a"),
        ("a b 1\n* a 2\n", "a>b *>a"),
        ("* b {'weight': 2}\n", "*>b"),
        ("+ - 2\n* - 2\n", "+>2 *>2"),
        ("From - To\nBonn - Los Angeles\n", "Bonn>Los Angeles"),
        ("source target\nwheel car is part of\nroof house is part of\n", "wheel>car roof>house"),
        ("char -> int\nbool -> int\n", "char>int bool>int"),
        ("<start>\ta\n<start>\t<end>\n", "<start>>a <start>><end>"),
        ("Day 1: mix -> Day 2: bake\nDay 1: mix -> eat\n", "Day 1: mix>Day 2: bake Day 1: mix>eat"),
        ("end,start\na,b\nb,c\n", "b>a c>b"),
    ],
)
def test_signs_and_words_as_names_and_columns(text, edges):
    assert arcs(read_pasted(text)) == edges


@pytest.mark.parametrize(
    "text", ["1: 2 3\n2: 1\n3: 1\n", "{1: [2, 3], 2: [1], 3: [1]}", ",1,2,3\n1,0,1,1\n2,1,0,0\n3,1,0,0"]
)
def test_edges_that_are_all_listed_both_ways_are_undirected(text):
    loaded = read_pasted(text)
    assert arcs(loaded) == "1>2 1>3"
    assert mentions(loaded, "undirected")


@pytest.mark.parametrize(
    ("rest", "notice"),
    [("1: 3\n3:\n", "another graph"), ("Girth: 3\nPlanar: Yes\n", "facts about the graph")],
)
def test_what_follows_an_adjacency_list(rest, notice):
    loaded = read_pasted(f"1: 2\n2:\n\n{rest}")
    assert arcs(loaded) == "1>2"
    assert mentions(loaded, notice)


def test_listed_vertices_keep_their_order_and_need_no_edge():
    assert labels_of(read_pasted("V = {c, b, a}\nE = {(a, b)}")) == ["c", "b", "a"]
    assert labels_of(read_pasted("c:\na: b\n")) == ["c", "a", "b"]


def test_a_blank_label_cell_keeps_the_label():
    loaded = read_pasted("source,target,source_label,target_label\na,b,One,Two\nb,c,,\n")
    assert labels_of(loaded) == ["One", "Two", "c"]


def test_a_long_plain_list_has_the_lines_of_its_notices():
    rows = [f"{number} {number + 1}\n" for number in range(2000)]
    rows.insert(1500, "7 8\n")
    loaded = read_pasted("".join(rows))
    assert list(loaded.document.edges) == [(str(number), str(number + 1)) for number in range(2000)]
    assert mentions(loaded, "line 1501: the edge “7” → “8” is repeated")


def test_a_sign_that_could_be_a_vertex_is_a_bullet_with_a_notice():
    assert mentions(read_pasted("+ a 0.72\n+ 2 0.07\n"), "taken for a bullet")
    assert not read_pasted("+ a b\n+ b c\n").notices
    assert list(read_pasted('"+" a 0.72\n"+" 2 0.07\n').document.edges) == [("+", "a"), ("+", "2")]
