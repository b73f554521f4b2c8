"""The planarity test of Boyer and Myrvold (JGAA 8(3), 2004), in linear time.

Vertices are numbered depth first and taken from the last. Each adds the back edges from its
descendants, joining blocks as it goes and keeping outside whatever must still reach an ancestor.
Until the block of child `c` is joined to its parent, a copy of the parent, `n + c`, is its root.
Vertex `v` has the two *ports* `2v` and `2v + 1`, by which the outer face of its block passes.
"""

from __future__ import annotations

from collections import deque

import numpy as np

from hpccm_core.model.arrays import Ints, offsets, stable_order

NONE = -1


class EdgeAddition:
    """Embeds a simple graph. If it is not planar, `blocked` is the root at which `step` got stuck."""

    def __init__(self, n: int, tails: Ints, heads: Ints) -> None:
        self.n = n
        self._search(np.stack([tails, heads], axis=1).ravel())
        self.lowpoint = self.least_ancestor.copy()
        for child in range(n - 1, 0, -1):
            parent = self.parent[child]
            if parent != NONE and self.lowpoint[child] < self.lowpoint[parent]:
                self.lowpoint[parent] = self.lowpoint[child]
        self.apart: list[list[int]] = [[] for _ in range(n)]  # children not joined; lowest lowpoint last
        self.link = [NONE] * (4 * n)  # the next port on the outer face, skipping finished vertices
        self.darts: list[list[int]] = [[] for _ in range(4 * n)]  # at each port, from the inside out
        for child in stable_order(np.array(self.lowpoint, dtype=np.int64))[::-1].tolist():
            if self.parent[child] != NONE:
                self.apart[self.parent[child]].append(child)
                own, root = 2 * child, 2 * (n + child)
                self.link[own : own + 2], self.link[root : root + 2] = (root + 1, root), (own + 1, own)
                self.darts[root].append(self.tree_dart[child])
                self.darts[own].append(self.tree_dart[child] ^ 1)
        self.reach = self.lowpoint.copy()  # the least ancestor that a vertex must stay outside for
        self.is_joined, self.is_flipped = [False] * n, [False] * n
        self.pending = [NONE] * n  # the dart from `step` to this vertex, until it is embedded
        self.pending_roots: dict[int, deque[int]] = {}  # blocks below a vertex with pending darts
        self.step = self.blocked = NONE
        self._embed()

    @property
    def is_planar(self) -> bool:
        return self.blocked == NONE

    def rotation(self) -> list[list[int]]:
        """The darts round each vertex of a planar graph, in depth-first order of the vertices."""
        mirrored = self.mirrored()
        lists = [self.around(vertex, mirrored[vertex]) for vertex in range(self.n)]
        for child, parent in enumerate(self.parent):
            if parent != NONE and not self.is_joined[child]:
                lists[parent] += self.around(self.n + child, False)
        return lists

    def mirrored(self) -> list[bool]:
        """For each vertex, whether its ports are the other way round than its root's."""
        mirrored = self.is_flipped.copy()
        for child, parent in enumerate(self.parent):
            if self.is_joined[child]:
                mirrored[child] ^= mirrored[parent]
        return mirrored

    def around(self, vertex: int, mirrored: bool) -> list[int]:
        port = 2 * vertex + mirrored
        return self.darts[port][::-1] + self.darts[port ^ 1]

    def _search(self, origins: Ints) -> None:
        n, darts = self.n, stable_order(origins)
        targets, starts = origins[darts ^ 1].tolist(), offsets(np.bincount(origins, minlength=n)).tolist()
        number, cursor, count = [NONE] * n, starts[:-1], 0
        arrivals: list[int] = []
        for root in range(n):
            if number[root] != NONE:
                continue
            number[root], count, stack = count, count + 1, [root]
            arrivals.append(NONE)
            while stack:
                vertex = stack[-1]
                for place in range(cursor[vertex], starts[vertex + 1]):
                    if number[target := targets[place]] == NONE:
                        cursor[vertex], number[target], count = place + 1, count, count + 1
                        arrivals.append(place)
                        stack.append(target)
                        break
                else:
                    stack.pop()
        origin = np.array(number, dtype=np.int64)[origins]
        tree_dart = np.append(darts, NONE)[arrivals]
        is_back = np.append(origin < origin[np.arange(len(origin)) ^ 1], False)
        is_back[tree_dart] = False
        back = np.flatnonzero(is_back)
        back = back[stable_order(origin[back])]
        least = np.arange(n)
        np.minimum.at(least, origin[back ^ 1], origin[back])
        self.origin: list[int] = origin.tolist()
        self.tree_dart: list[int] = tree_dart.tolist()  # from the parent
        self.parent: list[int] = np.append(origin, NONE)[tree_dart].tolist()
        self.least_ancestor: list[int] = least.tolist()
        self.back_darts: list[int] = back.tolist()  # from the ancestor, and sorted by it
        self._back_starts: list[int] = offsets(np.bincount(origin[back], minlength=n)).tolist()

    def _embed(self) -> None:
        visited = [NONE] * (2 * self.n)
        for step in range(self.n - 1, -1, -1):
            darts = self.back_darts[self._back_starts[step] : self._back_starts[step + 1]]
            if not darts:
                continue
            self.step = step
            for dart in darts:
                self._walk_up(dart, visited)
            for root in self.pending_roots.pop(step):
                self._walk_down(root)
                if self.blocked != NONE:
                    return
            for dart in darts:
                if self.pending[vertex := self.origin[dart ^ 1]] != NONE:
                    while self.parent[vertex] != step:
                        vertex = self.parent[vertex]
                    self.blocked = self.n + vertex
                    return

    def _walk_up(self, dart: int, visited: list[int]) -> None:
        """Mark the blocks between the ends of a back edge, going round each both ways at once."""
        n, step, link = self.n, self.step, self.link
        vertex = self.origin[dart ^ 1]
        self.pending[vertex] = dart
        one, other = 2 * vertex, 2 * vertex + 1
        while visited[x := one >> 1] != step and visited[y := other >> 1] != step:
            visited[x] = visited[y] = step
            if x < n and y < n:
                one, other = link[one ^ 1], link[other ^ 1]
                continue
            root = max(x, y)
            vertex = self.parent[root - n]
            if (roots := self.pending_roots.get(vertex)) is None:
                self.pending_roots[vertex] = deque((root,))
            elif self.lowpoint[root - n] < step:
                roots.append(root)
            else:
                roots.appendleft(root)
            if vertex == step:
                return
            one, other = 2 * vertex, 2 * vertex + 1

    def _walk_down(self, root: int) -> None:
        """Embed the pending darts below a root, going round each way up to a vertex that must stay outside."""
        step, link, darts, reach = self.step, self.link, self.darts, self.reach
        pending, roots = self.pending, self.pending_roots
        for start in (2 * root, 2 * root + 1):
            descents: list[tuple[int, int]] = []
            port = link[start]
            while (vertex := port >> 1) != root:
                if (dart := pending[vertex]) != NONE:
                    while descents:
                        self._join(*descents.pop())
                    darts[start].append(dart)
                    darts[port].append(dart ^ 1)
                    link[start], link[port], pending[vertex] = port, start, NONE
                if vertex in roots:
                    way = 2 * roots[vertex][0]
                    x, y = link[way] >> 1, link[way + 1] >> 1
                    is_x_pending = pending[x] != NONE or x in roots
                    is_y_pending = pending[y] != NONE or y in roots
                    way += not is_x_pending or (reach[x] < step and is_y_pending and reach[y] >= step)
                    descents.append((port, way))
                    port = link[way]
                elif reach[vertex] >= step:
                    port = link[port ^ 1]
                else:
                    break
            if descents:
                self.blocked = descents[-1][1] >> 1
                return
            if vertex == root:
                return
            link[start], link[port] = port, start

    def _join(self, port: int, way: int) -> None:
        """Merge a block into the vertex that was entered by `port`; the walk left its root by `way`."""
        vertex, child = port >> 1, (way >> 1) - self.n
        self.darts[port] += self.around(way >> 1, bool(way & 1))
        self.link[port] = outside = self.link[way ^ 1]
        self.link[outside] = port
        self.is_joined[child], self.is_flipped[child] = True, (port ^ way) & 1 == 0
        roots, apart = self.pending_roots[vertex], self.apart[vertex]
        roots.popleft()
        if not roots:
            del self.pending_roots[vertex]
        while apart and self.is_joined[apart[-1]]:
            apart.pop()
        least = self.least_ancestor[vertex]
        self.reach[vertex] = min(least, self.lowpoint[apart[-1]]) if apart else least
