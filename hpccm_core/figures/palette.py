"""Colours and styles. The hues are Okabe and Ito's, and each meaning also has a width, dash or shape."""

from __future__ import annotations

from dataclasses import dataclass

from hpccm_core.figures.model import Style

CROSSING_RADIUS = 4.0
ARROW_LENGTH = 9.0
TEXT_SIZE = 14.0
SMALL_TEXT_SIZE = 10.0


@dataclass(frozen=True)
class Palette:
    """The colours of one theme, and the style of each part of a picture in them."""

    paper: str
    ink: str
    faint: str
    pages: tuple[str, str]
    completion: str
    band: str
    number: str
    tints: tuple[str, str]
    median: str

    @property
    def edge(self) -> Style:
        return Style("edge", self.ink, width=1.3)

    def page(self, side: int) -> Style:
        return Style(("left-page", "right-page")[side], self.pages[side], width=(1.3, 2.3)[side])

    @property
    def vertex(self) -> Style:
        return Style("vertex", self.ink, self.paper, 1.3)

    @property
    def path(self) -> Style:
        return Style("path", self.band, width=10)

    @property
    def completion_edge(self) -> Style:
        return Style("completion", self.completion, width=2, dash=(5.5, 4))

    @property
    def crossing(self) -> Style:
        return Style("crossing", self.ink, self.completion, 1)

    @property
    def label(self) -> Style:
        return Style("label", fill=self.ink)

    @property
    def position(self) -> Style:
        return Style("position", fill=self.number)

    @property
    def guide(self) -> Style:
        return Style("guide", self.faint, width=1)

    @property
    def median_edge(self) -> Style:
        return Style("median", self.median, width=6)

    def polygon(self, parity: int) -> Style:
        return Style(("polygon", "next-polygon")[parity], fill=self.tints[parity])


LIGHT = Palette(
    paper="#ffffff",
    ink="#23272e",
    faint="#b4bac4",
    pages=("#0072b2", "#d55e00"),
    completion="#00875f",
    band="#fbefa8",
    number="#7a6200",
    tints=("#f3e8f2", "#e4f1f8"),
    median="#dfaecb",
)
DARK = Palette(
    paper="#1b1e24",
    ink="#e3e6ec",
    faint="#5a6270",
    pages=("#56b4e9", "#f59342"),
    completion="#3fd6a4",
    band="#514a20",
    number="#e3cf62",
    tints=("#33283a", "#20323f"),
    median="#7d4a68",
)
BLACK_AND_WHITE = Palette(
    paper="#ffffff",
    ink="#000000",
    faint="#aaaaaa",
    pages=("#000000", "#777777"),
    completion="#000000",
    band="#e0e0e0",
    number="#555555",
    tints=("#f6f6f6", "#ededed"),
    median="#c0c0c0",
)
