"""What is known of one graph. Checking and solving share it, so nothing is worked out twice."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from hpccm_core.checks import directed, drawing, faces, refusals
from hpccm_core.checks.report import Finding, Report
from hpccm_core.checks.underlying import Underlying, subdivision
from hpccm_core.checks.verdict import HOLDS, Verdict
from hpccm_core.embeddings.computed import Obstructed, computed_embedding
from hpccm_core.embeddings.crossings import Clash, scan
from hpccm_core.embeddings.drawn import drawn_embedding
from hpccm_core.embeddings.embedding import Embedding
from hpccm_core.embeddings.faces import open_face_of_embedding
from hpccm_core.embeddings.outerplanar import outerplanar_embedding
from hpccm_core.embeddings.plane import PlaneDrawing
from hpccm_core.embeddings.segments import Segments
from hpccm_core.errors import UnsolvableError
from hpccm_core.model.cached import cached_property
from hpccm_core.model.digraph import Digraph
from hpccm_core.model.document import EmbeddingChoice
from hpccm_core.model.garbage import collection_paused

_TITLES = {
    "no_loops": "No loops",
    "acyclic": "Acyclic",
    "connected": "Connected",
    "one_source": "One source",
    "one_sink": "One sink",
    "planar": "Planar",
    "outerplanar": "Outerplanar",
    "triangulated": "Triangulated",
    "embeddable": "Embeddable",
    "upward_drawing": "Drawn upward",
    "crossing_free_drawing": "Drawn without crossings",
}
# How the error of `Survey.embedding` begins, for each finding that can block.
_OBSTACLES = {
    "no_loops": "the graph is not acyclic",
    "acyclic": "the graph is not acyclic",
    "planar": "the graph is not planar",
    "crossing_free_drawing": "the drawing is not free of crossings, so it shows no embedding",
    "upward_drawing": "with several sources or sinks, only an upward drawing shows an embedding",
}


class Survey:
    def __init__(self, graph: Digraph) -> None:
        self.graph = graph

    @cached_property
    def outerplanar(self) -> Embedding | None:
        """None unless the graph is an outerplanar st-digraph."""
        return outerplanar_embedding(self.graph)

    @property
    def plane_drawing(self) -> PlaneDrawing | None:
        """The drawing with its faces; None without positions, or with a crossing or an overlap."""
        return self._scanned if isinstance(self._scanned, PlaneDrawing) else None

    @property
    def is_plane(self) -> bool:
        return self.plane_drawing is not None

    @property
    def is_upward(self) -> bool:
        """Whether there are positions, and every edge rises all the way."""
        return self.graph.xy is not None and self._segments.is_upward

    @property
    def needs_planarity_test(self) -> bool:
        """Whether the embedding to solve in has to be computed, which is the slow way to get one."""
        if not self.graph.is_acyclic or self.outerplanar is not None:
            return False
        return not (self.is_upward and self.has_drawn_embedding)

    @property
    def has_drawn_embedding(self) -> bool:
        return self.graph.is_acyclic and isinstance(self._drawn, Embedding)

    @property
    def runs_downward(self) -> bool:
        return drawing.runs_downward(self.graph)

    @collection_paused()
    def embedding(self, choice: EmbeddingChoice = "auto") -> Embedding:
        """The embedding to solve in; raises `UnsolvableError` with the reason and a witness."""
        outcome = self._outcome(choice)
        if isinstance(outcome, Embedding):
            return outcome
        name, verdict = outcome
        reason = f"{_OBSTACLES[name]}: {verdict.reason}" if name in _OBSTACLES else verdict.reason
        raise UnsolvableError(reason, verdict.witness)

    @collection_paused()
    def report(self, choice: EmbeddingChoice = "auto") -> Report:
        """It is `solvable` exactly when `embedding` succeeds for the same choice."""
        graph = self.graph
        if not graph.n:
            verdicts = dict.fromkeys(_TITLES, refusals.EMPTY._replace(holds=None))
            verdicts["embeddable"] = refusals.EMPTY
        else:
            verdicts = {
                "no_loops": directed.no_loops(graph),
                "acyclic": self._acyclic,
                "connected": directed.connected(graph),
                "one_source": directed.only_one(graph, graph.sources, "source", self._acyclic),
                "one_sink": directed.only_one(graph, graph.sinks, "sink", self._acyclic),
                "planar": self._planar,
                "outerplanar": self._outerplanar,
                "triangulated": self._triangulated(choice),
                "embeddable": self._embeddable(choice),
                "upward_drawing": self._upward,
                "crossing_free_drawing": self._crossing_free,
            }
        needed = {"no_loops", "acyclic", "planar", "embeddable"}
        if choice == "drawn":
            needed.add("crossing_free_drawing")
            if graph.is_acyclic and not graph.is_st:
                needed.add("upward_drawing")
        return Report(
            Finding(name, _TITLES[name], *verdict, blocking=name in needed and verdict.holds is False)
            for name, verdict in verdicts.items()
        )

    def shows(self, embedding: Embedding) -> bool:
        """Whether the drawing is free of crossings and has this embedding.

        Where components stand among each other is no part of it, as long as none is inside another.
        """
        drawn, m = self._drawn, self.graph.m
        return isinstance(drawn, Embedding) and all(
            np.array_equal(own.edges[own.edges < m], given.edges[given.edges < m])
            for own, given in ((drawn.outgoing, embedding.outgoing), (drawn.incoming, embedding.incoming))
        )

    def _outcome(self, choice: EmbeddingChoice) -> Embedding | tuple[str, Verdict]:
        """The embedding, or the finding that stands in its way."""
        if not self.graph.n:
            return "embeddable", refusals.EMPTY
        if not self.graph.is_acyclic:
            loops = directed.no_loops(self.graph)
            return ("acyclic", self._acyclic) if loops.holds else ("no_loops", loops)
        if choice == "drawn":
            return self._drawn
        if self.outerplanar is not None:
            return self.outerplanar
        if self.is_upward and isinstance(self._drawn, Embedding):
            return self._drawn
        if isinstance(self._computed, Embedding):
            return self._computed
        if not self._planar.holds:
            return "planar", self._planar
        return "embeddable", refusals.refusal(self.graph, self._computed)

    @cached_property
    def _drawn(self) -> Embedding | tuple[str, Verdict]:
        if self.graph.xy is None or not self.graph.n:
            return "embeddable", refusals.NOT_DRAWN
        if self.plane_drawing is None:
            return "crossing_free_drawing", self._crossing_free
        if not self.is_upward and not self.graph.is_st:
            return "upward_drawing", self._upward
        found = drawn_embedding(self.plane_drawing)
        return found if isinstance(found, Embedding) else ("embeddable", refusals.refusal(self.graph, found))

    @cached_property
    def _computed(self) -> Embedding | Obstructed:
        if self.is_upward and self.plane_drawing is not None:
            # A vertex that is placed in a face and not yet joined should not change the rest.
            found = drawn_embedding(self.plane_drawing, free_lone_vertices=True)
            if isinstance(found, Embedding):
                return replace(found, kind="computed")
        return computed_embedding(self.graph)

    @cached_property
    def _segments(self) -> Segments:
        return Segments(self.graph)

    @cached_property
    def _scanned(self) -> PlaneDrawing | Clash | None:
        if self.graph.xy is None:
            return None
        found = scan(self._segments)
        return found if isinstance(found, Clash) else PlaneDrawing(self._segments, found)

    @cached_property
    def _underlying(self) -> Underlying:
        return Underlying(self.graph)

    @cached_property
    def _acyclic(self) -> Verdict:
        return directed.acyclic(self.graph)

    @cached_property
    def _upward(self) -> Verdict:
        return drawing.NO_POSITIONS if self.graph.xy is None else drawing.upward(self._segments)

    @cached_property
    def _crossing_free(self) -> Verdict:
        if isinstance(self._scanned, Clash):
            return drawing.clashing(self.graph, self._scanned)
        return drawing.NO_POSITIONS if self._scanned is None else HOLDS

    @property
    def _outerplanar(self) -> Verdict:
        return HOLDS if self.outerplanar is not None else self._underlying.outerplanar

    @cached_property
    def _planar(self) -> Verdict:
        if self.outerplanar is not None or self.is_plane:
            return HOLDS
        # A computed embedding is wanted anyway and settles it too, but a small kernel does so sooner.
        is_large = 2 * self._underlying.kernel_size > self.graph.m
        if is_large and self.graph.is_acyclic:
            if isinstance(self._computed, Embedding):
                return HOLDS
            if not len(self._computed.ends):
                return subdivision(self.graph, self._computed.edges)
        return self._underlying.planar

    def _embeddable(self, choice: EmbeddingChoice) -> Verdict:
        """Undecided where another finding already blocks."""
        outcome = self._outcome(choice) if self._planar.holds else ("planar", self._planar)
        if isinstance(outcome, Embedding):
            return HOLDS
        name, verdict = outcome
        return Verdict(None, _OBSTACLES[name]) if name in _OBSTACLES else verdict

    def _triangulated(self, choice: EmbeddingChoice) -> Verdict:
        """In the outerplanar embedding if there is one, else the solved, else the drawn, else any."""
        if not self._planar.holds:
            return Verdict(None, "a graph that is not planar has no faces")
        if self.outerplanar is not None:
            face = open_face_of_embedding(self.outerplanar)
        elif self._outerplanar.holds:
            face = self._underlying.open_face()
        elif isinstance(outcome := self._outcome(choice), Embedding):
            face = open_face_of_embedding(outcome)
        elif self.plane_drawing is not None:
            face = next(self.plane_drawing.faces.inner(skip_triangles=True), None)
        else:
            face = self._underlying.open_face()
        return faces.triangulated(self.graph, face)
