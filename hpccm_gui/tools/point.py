"""The tool of a presentation, which changes nothing."""

from __future__ import annotations

from hpccm_gui.control.selection import Selection
from hpccm_gui.tools.base import Pointer, Tool
from hpccm_gui.tools.picking import Picker


class PointTool(Tool):
    """A click lights what is under it, and a drag pans."""

    edits = False

    def drag(self, start: Pointer, picker: Picker) -> None:
        return None

    def hint(self, hit: Selection) -> str:
        return ""
