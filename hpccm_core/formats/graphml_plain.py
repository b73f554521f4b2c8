"""Nodes and edges as networkx, igraph and this editor write them, which large files consist of."""

from __future__ import annotations

import re

_TEXT = r'[^<>&"\x00-\x1f\ufffe\uffff]*+'
_SPACE = r"[ \t\n]*+"
_DATA = rf'(?:{_SPACE}<data key="{_TEXT}">{_TEXT}</data>){{0,99}}'
_SHAPE = (
    rf'<data key="shape"><y:ShapeNode><y:Geometry x="(?P<x>{_TEXT})" y="(?P<y>{_TEXT})" '
    rf'width="(?P<width>{_TEXT})" height="(?P<height>{_TEXT})"/><y:Fill color="{_TEXT}"/>'
    rf'<y:NodeLabel>(?P<label>{_TEXT})</y:NodeLabel><y:Shape type="{_TEXT}"/></y:ShapeNode></data>'
)
_ARROW = (
    '<data key="line"><y:PolyLineEdge><y:Arrows source="none" target="standard"/></y:PolyLineEdge></data>'
)
_NODE = rf'<node id="(?P<id>{_TEXT})" ?(?:/>|>(?:{_SPACE}{_SHAPE})?(?P<node_data>{_DATA}){_SPACE}</node>)'
_EDGE = (
    rf'<edge (?:id="{_TEXT}" )?source="(?P<source>{_TEXT})" target="(?P<target>{_TEXT})" ?'
    rf"(?:/>|>(?:{_SPACE}(?P<arrow>{_ARROW}))?(?P<edge_data>{_DATA}){_SPACE}</edge>)"
)
ITEM_START = re.compile("<(?:node|edge) ")  # where one may begin
PLAIN_ITEM = re.compile(f"(?:{_NODE}|{_EDGE}){_SPACE}")  # one of them, whole
PLAIN_DATA = re.compile(r'key="([^"]*+)">([^<]*+)')  # each key and text in its data
GRAPHICS_KEYS = ("shape", "line")  # whose content `PLAIN_ITEM` takes for yEd's
