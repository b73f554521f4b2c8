"""Union-find."""

from __future__ import annotations


class DisjointSets:
    """Sets of numbers that can be merged (union-find)."""

    def __init__(self, count: int) -> None:
        self._parent = list(range(count))

    def find(self, item: int) -> int:
        parent = self._parent
        while parent[item] != item:
            parent[item] = parent[parent[item]]
            item = parent[item]
        return item

    def join(self, first: int, second: int) -> bool:
        """Whether they were apart."""
        first, second = self.find(first), self.find(second)
        self._parent[second] = first
        return first != second
