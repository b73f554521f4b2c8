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
from hpccm_core.layouts.separation import Separation
from hpccm_core.layouts.straighten import straightened
from hpccm_core.model.arrays import Bools, Ints
from hpccm_core.model.digraph import RADIUS, Digraph

_MAX_VERTICES, _MAX_POINTS = 400, 2500
_PANE = 750.0  # a drawing no wider or higher than this is legible as it is
_ASPECTS = 0.8, 1.3  # of the box, width over height
_LEAST_RISE = 20.0  # for each edge of a longest path; flatter drawings no longer read as upward
_MOST_STRETCHED = 1.45, 2.0  # across and up, before settling
_COLUMN = 1700.0  # a tall drawing is widened, but only to what a window shows at a zoom with legible labels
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
    squeezed = drawing.scaled((across, up), about=low + size / 2)
    if up < _BUCKLING:
        squeezed.xy[:, 0] += 0.01 * np.sin(squeezed.xy[:, 1] / SPACING)
    rails = np.where(False if keeps_x is None else keeps_x, squeezed.xy[:, 0], np.nan)
    steps = _affordable_steps(Energy(graph, squeezed, box, rails, _STIFF))
    if steps < _FEWEST_STEPS:
        return drawing

    def attempt(stiffness: float) -> tuple[Drawing, float]:
        settled = squeezed
        for round_ in range(_ROUNDS):
            energy = Energy(graph, simplify(graph, settled) if round_ else settled, box, rails, stiffness)
            z = _settled(energy, steps)
            settled = energy.drawing(z)
        low, (width, height) = settled.bounds()
        widening = float(np.clip(min(0.7 * height, _COLUMN) / (width + SPACING), 1, 2))
        zoom = _needed_zoom(energy, widening * z.real + 1j * z.imag)
        return settled.scaled((zoom * widening, zoom), about=low), zoom

    # Stiff bends mostly straighten out, but those that have to stay pinch whatever they enclose.
    stiff, zoom = attempt(_STIFF)
    if zoom == 1 or not stiff.bends or steps < _STEPS:
        return stiff
    return min(stiff, attempt(_LIMP)[0], key=lambda each: each.bounds()[1].max())


def _box(graph: Digraph, drawing: Drawing) -> complex:
    width, height = drawing.bounds()[1] + SPACING
    area = (graph.n + 0.15 * graph.m + 0.2 * len(drawing.bends)) * VERTEX_GAP**2
    aspect = np.clip(width / height, *_ASPECTS)
    rises = np.full(graph.m, _LEAST_RISE)
    least_height = Separation(graph.n, graph.tails, graph.heads, rises).pushed_up(np.zeros(graph.n)).max()
    return complex(
        max(np.sqrt(area * aspect), min(width, _PANE)),
        max(np.sqrt(area / aspect), min(height, _PANE), least_height),
    )


def _affordable_steps(energy: Energy) -> int:
    """A step's time goes with the contacts, of which a dense graph has very many."""
    contacts = near(energy.start, energy.segments, LINE_GAP)
    return min(_STEPS, _WORK // (len(contacts) + 12 * len(energy.start)))


def _settled(energy: Energy, steps: int) -> Points:
    """Levenberg-Marquardt steps: the damping grows whenever only a small share of a move can be made."""
    z, damping = energy.start, 1e-4
    for _ in range(steps):
        terms = energy.terms(z, z, *_close(energy, z))
        move = terms.descent(len(z), damping)
        longest = np.abs(move).max()
        if longest < 0.3:
            break
        share = min(1, _MAX_MOVE / longest)
        contacts = near(z, energy.segments, 2 * share * longest / _CAUTION)
        share *= free_share(z, share * move / _CAUTION, energy.segments, contacts)
        for _ in range(6):
            trial = z + share * move
            if energy.terms(trial, z, *_close(energy, trial)).energy < terms.energy:
                z = trial
                break
            share /= 2
        damping = max(damping * (0.4 if share > 0.9 else 1 if share > 0.4 else 3), 1e-6)
    return z


def _close(energy: Energy, z: Points) -> tuple[Ints, Ints]:
    """The contacts, and the pairs of vertices, that are near enough to push each other."""
    is_close = np.abs(z[: energy.n, None] - z[: energy.n]) < VERTEX_GAP
    return near(z, energy.segments, LINE_GAP), np.argwhere(np.triu(is_close, 1))[:, [0, 1, 1]]


def _needed_zoom(energy: Energy, z: Points) -> float:
    """How much a drawing that was squeezed too hard must grow for the discs to stand clear."""
    contacts, pairs = _close(energy, z)
    room = distance(*z[contacts[contacts[:, 0] < energy.n]].T).min(initial=np.inf)
    spacing = distance(*z[pairs].T).min(initial=np.inf)
    return float(max(1, CLEARANCE / room, 3.2 * RADIUS / spacing))
