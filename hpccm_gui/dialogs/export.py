"""The export dialog, with a live preview, and copying a figure to the clipboard."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from hpccm_core.errors import HpccmError
from hpccm_core.figures.layers import LAYERS
from hpccm_core.figures.model import Figure
from hpccm_core.figures.options import FigureOptions
from hpccm_core.figures.writers.svg import svg_text
from hpccm_core.figures.writers.tikz import tikz_text
from hpccm_core.model.document import Document
from hpccm_gui.dialogs.messages import choose_file_to_write, warn
from hpccm_gui.painting.export import DEFAULT_DPI, FIGURE_FORMATS, export_figure
from hpccm_gui.painting.images import render_image
from hpccm_gui.panels.widgets import button, named
from hpccm_gui.storage.preferences import Preferences
from hpccm_gui.views.canvas import chosen_layers
from hpccm_gui.views.viewport import Viewport

_CHOICES = {
    "view": {"both": "Drawing and book", "graph": "Drawing", "book": "Book"},
    "colours": {"colour": "Colour", "black-and-white": "Black and white"},
    "spine": {"vertical": "Vertical", "horizontal": "Horizontal"},
    "format": {each.extensions[0]: each.title for each in FIGURE_FORMATS},
}


def copy_figure(figure: Figure, kind: str, project: Document, dpi: float = DEFAULT_DPI) -> None:
    """Put a figure on the clipboard as an "image", "SVG" or "TikZ"."""
    clipboard = QGuiApplication.clipboard()
    if kind == "image":
        clipboard.setImage(render_image(figure, dpi))
    elif kind == "TikZ":
        clipboard.setText(tikz_text(figure))
    else:
        svg, data = svg_text(figure, project), QMimeData()
        data.setText(svg)
        data.setData("image/svg+xml", svg.encode())
        clipboard.setMimeData(data)


class ExportDialog(QDialog):
    """`locked` fixes the options that this figure lacks; under "layers" it names the one that stays free."""

    def __init__(
        self,
        parent: QWidget,
        preferences: Preferences,
        make: Callable[[FigureOptions], Figure],
        project: Document,
        stem: Path,
        locked: Mapping[str, str],
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export Figure")
        self._preferences, self._make, self._project, self._stem = preferences, make, project, stem
        self.written: Path | None = None
        self.notices: tuple[str, ...] = ()
        self.preview = Viewport()
        self.preview.setAccessibleName("Preview")
        self.preview.setMinimumSize(420, 380)
        self.boxes = {name: self._box(name, locked) for name in _CHOICES}
        wanted = chosen_layers(preferences)
        self.layers = {name: QCheckBox(title) for name, title in LAYERS.items()}
        for name, box in self.layers.items():
            box.setChecked(name in wanted)
            box.setEnabled("layers" not in locked or name == locked["layers"])
            box.toggled.connect(self._refresh)
        dpi = int(preferences.get("export/dpi", float(DEFAULT_DPI)))
        self.dpi = named(QSpinBox(minimum=24, maximum=2400, value=dpi, suffix=" dpi"), "Resolution")
        self.standalone = QCheckBox("Standalone document")
        self.standalone.setChecked(preferences.get("export/standalone", False))
        self._lay_out()
        self._refresh()
        self.resize(960, 620)

    @property
    def options(self) -> FigureOptions:
        view, colours, spine = (self.boxes[name].currentData() for name in ("view", "colours", "spine"))
        layers = frozenset(name for name, box in self.layers.items() if box.isChecked())
        return FigureOptions(view, layers, colours, spine)

    def warn(self, text: str) -> None:
        self._layout.insertWidget(1, QLabel(text, wordWrap=True))

    def accept(self) -> None:
        first = self.boxes["format"].currentIndex()
        kinds = {each.title: each.extensions for each in (FIGURE_FORMATS[first], *FIGURE_FORMATS)}
        path = choose_file_to_write(self, "Export Figure", self._stem, kinds)
        if path is None:
            return
        dpi, standalone = self.dpi.value(), self.standalone.isChecked()
        try:
            self.notices = export_figure(
                self.preview.figure, path, project=self._project, dpi=dpi, standalone=standalone
            )
        except HpccmError as error:
            warn(self, "The figure was not exported.", str(error))
            return
        self.written = path
        for name, box in self.boxes.items():
            if box.isEnabled():
                self._preferences.set(f"export/{name}", box.currentData())
        self._preferences.set("export/dpi", float(dpi))
        self._preferences.set("export/standalone", standalone)
        super().accept()

    def _box(self, name: str, locked: Mapping[str, str]) -> QComboBox:
        box = named(QComboBox(), name.capitalize())
        box.setEnabled(name not in locked)
        for value, title in _CHOICES[name].items():
            box.addItem(title, value)
        box.setCurrentIndex(
            max(0, box.findData(locked.get(name) or self._preferences.get(f"export/{name}", "")))
        )
        box.currentIndexChanged.connect(self._refresh)
        return box

    def _refresh(self) -> None:
        title = self.boxes["format"].currentText()
        self.dpi.setEnabled(title == "PNG")
        self.standalone.setEnabled(title == "TikZ")
        self.preview.set_figure(self._make(self.options))
        self.preview.follow()

    def _copy(self, kind: str) -> None:
        try:
            copy_figure(self.preview.figure, kind, self._project, self.dpi.value())
            self.setWindowTitle(f"Export Figure (copied as {kind})")
        except HpccmError as error:
            warn(self, "The figure was not copied.", str(error))

    def _lay_out(self) -> None:
        form, layers = QFormLayout(), QVBoxLayout()
        for name, title in (("view", "&View"), ("colours", "C&olours"), ("spine", "&Spine")):
            form.addRow(title, self.boxes[name])
        for box in self.layers.values():
            layers.addWidget(box)
        form.addRow("Layers", layers)
        form.addRow("&Format", self.boxes["format"])
        form.addRow("&Resolution", self.dpi)
        form.addRow("", self.standalone)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.export_button = buttons.addButton("&Export…", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        top, bottom, self._layout = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        top.addWidget(self.preview, 1)
        top.addSpacing(8)
        top.addLayout(form)
        for kind in ("image", "SVG", "TikZ"):
            bottom.addWidget(button(f"Copy as {kind}", partial(self._copy, kind)))
        bottom.addWidget(buttons, 1)
        self._layout.addLayout(top, 1)
        self._layout.addLayout(bottom)
        self.export_button.setDefault(True)
