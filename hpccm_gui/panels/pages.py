"""The choice of one page to look at, in a book with numbered pages."""

from __future__ import annotations

import numpy as np
from PySide6.QtWidgets import QComboBox

from hpccm_core.wording import counted
from hpccm_gui.control.controller import Controller


class PageChooser(QComboBox):
    def __init__(self, controller: Controller) -> None:
        super().__init__()
        self._controller = controller
        self._sizes: list[int] = []
        self.setAccessibleName("Page shown")
        self.setToolTip("Show one page alone ( [ and ] )")
        self.activated.connect(lambda index: controller.page_filter.show(index - 1 if index else None))
        controller.page_filter.changed.connect(self.refresh)

    def refresh(self) -> None:
        result, page = self._controller.analysis.result, self._controller.page_filter.page
        sizes = np.bincount(result.book.pages).tolist() if result and result.problem.pages else []
        if sizes != self._sizes:
            self._sizes = sizes
            self.clear()
            self.addItems(["All pages", *(f"Page {k}: {counted(m, 'edge')}" for k, m in enumerate(sizes))])
        self.setCurrentIndex(0 if page is None else page + 1)
        self.setVisible(len(sizes) > 1)
