"""Let an upward drawing settle into a box that suits a pane or a page.

The drawing is first squeezed into the box, and then its energy is lowered: edges shorten and straighten, and
what is cramped opens up. No step is long enough for a point to reach a segment, or for a segment to turn
down, so the drawing keeps its embedding and its crossings.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from hpccm_core.geometry import Points, distance
from hpccm_core.layouts.contacts import free_share, near
from hpccm_core.layouts.drawing import CLEARANCE, SPACING, Drawing
from hpccm_core.layouts.energy import LINE_GAP, VERTEX_GAP, Energy
from hpccm_core.layouts.straighten import straightened
from hpccm_core.model.arrays import Bools, Ints
from hpccm_core.model.digraph import RADIUS, Digraph

_MAX_VERTICES, _MAX_POINTS = 400, 2500
_PANE = 750.0  # a drawing no wider or higher than this is legible as it is
_ASPECTS = 0.8, 1.3  # of the box, width over height
_MOST_STRETCHED = 1.45, 2.0  # across and up, before settling
_WIDENED = 0.7  # width over height, toward which a tall drawing is stretched in the end
_ROUNDS, _STEPS, _FEWEST_STEPS = 4, 16, 6  # steps in a round
_WORK = 400_000  # contacts in a round
_STIFF, _LIMP = 0.045, 0.008  # springs against the turn at a bend
_BUCKLING = 0.55  # a straight chain that is squeezed harder needs a nudge, so that it winds
_MAX_MOVE = 40.0
_CAUTION = 0.7  # of the way to the first touch


def relaxed(
    graph: Digraph,
    drawing: Drawing,
    keeps_x: Bools | None = None,
    simplify: Callable[[Digraph, Drawing], Drawing] = straightened,
) -> Drawing:
    """The vertices in `keeps_x` stay near their verticals; `simplify` removes bends between the rounds."""
    if not graph.m or graph.n > _MAX_VERTICES or len(drawing.points()) > _MAX_POINTS:
        return drawing
    box = _box(graph, drawing)
    low, size = drawing.bounds()
    # Rows without bends read better than anything gained here, as long as they fit.
    if not drawing.bends and size[0] <= box.real and size[1] <= box.imag:
        return drawing
    across, up = np.minimum((box.real, box.imag) / (size + 1), _MOST_STRETCHED)
    settled = drawing.scaled((across, up), about=low + size / 2)
    if up < _BUCKLING:
        settled.xy[:, 0] += 0.01 * np.sin(settled.xy[:, 1] / SPACING)
    rails = np.where(False if keeps_x is None else keeps_x, settled.xy[:, 0], np.nan)
    steps = _affordable_steps(Energy(graph, settled, box, rails, _STIFF))
    if steps < _FEWEST_STEPS:
        return drawing
    stiffness = _STIFF
    for round_ in range(_ROUNDS):
        energy = Energy(graph, simplify(graph, settled) if round_ else settled, box, rails, stiffness)
        z = _settled(energy, steps)
        settled = energy.drawing(z)
        # Stiff bends mostly straighten out, but those that have to stay pinch whatever they enclose.
        if _needed_zoom(energy, z) > 1:
            stiffness = _LIMP
    low, (width, height) = settled.bounds()
    widening = float(np.clip(_WIDENED * height / (width + SPACING), 1, 2))
    zoom = _needed_zoom(energy, widening * z.real + 1j * z.imag)
    return settled.scaled((zoom * widening, zoom), about=low)


def _box(graph: Digraph, drawing: Drawing) -> complex:
    width, height = drawing.bounds()[1] + SPACING
    area = (graph.n + 0.15 * graph.m + 0.2 * len(drawing.bends)) * VERTEX_GAP**2
    aspect = np.clip(width / height, *_ASPECTS)
    return complex(
        max(np.sqrt(area * aspect), min(width, _PANE)),
        max(np.sqrt(area / aspect), min(height, _PANE)),
    )


def _affordable_steps(energy: Energy) -> int:
    """A step's time goes with the contacts, of which a dense graph has very many."""
    contacts = near(energy.start, energy.segments, LINE_GAP)
    return min(_STEPS, _WORK // (len(contacts) + 12 * len(energy.start)))


def _settled(energy: Energy, steps: int) -> Points:
    """Levenberg-Marquardt steps: the damping grows whenever only a small share of a move can be made."""
    z, damping = energy.start, 1e-4
    close = _close(energy, z)
    for _ in range(steps):
        terms = energy.terms(z, z, *close)
        move = terms.descent(len(z), damping)
        longest = np.abs(move).max()
        if longest < 0.3:
            break
        share = min(1, _MAX_MOVE / longest)
        contacts = near(z, energy.segments, 2 * share * longest / _CAUTION)
        share *= free_share(z, share * move / _CAUTION, energy.segments, contacts)
        for _ in range(6):
            trial = z + share * move
            close_then = _close(energy, trial)
            if energy.terms(trial, z, *close_then).energy < terms.energy:
                z, close = trial, close_then
                break
            share /= 2
        damping = max(damping * (0.4 if share > 0.9 else 1 if share > 0.4 else 3), 1e-6)
    return z


def _close(energy: Energy, z: Points) -> tuple[Ints, Ints]:
    """The contacts, and the pairs of vertices, that are near enough to push each other."""
    vertices = np.repeat(np.arange(energy.n), 2).reshape(-1, 2)  # as segments of no length
    pairs = near(z[: energy.n], vertices, VERTEX_GAP)
    return near(z, energy.segments, LINE_GAP), pairs[pairs[:, 0] < pairs[:, 1]]


def _needed_zoom(energy: Energy, z: Points) -> float:
    """How much a drawing that was squeezed too hard must grow for the discs to stand clear."""
    contacts, pairs = _close(energy, z)
    room = distance(*z[contacts[contacts[:, 0] < energy.n]].T).min(initial=np.inf)
    spacing = distance(*z[pairs].T).min(initial=np.inf)
    return float(max(1, CLEARANCE / room, 3.2 * RADIUS / spacing))
