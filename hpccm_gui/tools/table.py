"""The drawing tools; the first is the default."""

from __future__ import annotations

from typing import NamedTuple

from hpccm_gui.tools.draw import DrawTool
from hpccm_gui.tools.grow import GrowTool
from hpccm_gui.tools.select import SelectTool


class ToolEntry(NamedTuple):
    title: str
    shortcut: str
    make: type[SelectTool]


TOOLS = {
    "draw": ToolEntry("&Draw", "D", DrawTool),
    "select": ToolEntry("&Select", "S", SelectTool),
    "grow": ToolEntry("&Grow", "G", GrowTool),
}
