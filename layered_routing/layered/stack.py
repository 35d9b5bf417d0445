"""Heights: where each row and each track lies along the flow."""

import warnings
from collections.abc import Sequence
from itertools import pairwise

from ..errors import LayeredRoutingWarning
from ..model.style import ARROW, LABEL_STUB, STUB
from ..support.values import shown
from .gaps import RoutedGap
from .grid import DOWN, UP, Row


def stack_rows(
    rows: Sequence[Row],
    gaps: Sequence[RoutedGap],
    track_spacing: float,
    layer_spacing: float,
    keep: bool,
    sketched: Sequence[float],
) -> list[list[float]]:
    """Set each row's shift, and return for each gap the y of its tracks.

    Tracks outside the layers stay within the range of the `sketched` ys, if that is enough room.
    """

    def stub(k: int, way: int) -> float:
        if not 0 <= k < len(rows):
            return 0
        if not rows[k].sites:
            return LABEL_STUB
        ports = (stop for side in rows[k].sides for stop in side.stops if stop.wired(way))
        arrow = max((stop.arrow for stop in ports), default=0)
        return rows[k].margins[way == DOWN] + max(STUB, arrow + ARROW)

    # For each gap, the distances from its upper wall over its tracks to its lower wall.
    steps = []
    for k, gap in enumerate(gaps):
        above, below = stub(k - 1, DOWN), stub(k, UP)
        if gap.tracks:
            steps.append([above, *[track_spacing] * (gap.tracks - 1), below])
        elif 0 < k < len(rows) and rows[k - 1].sites and rows[k].sites:
            steps.append([above + below])
        else:
            steps.append([max(above + below - LABEL_STUB - STUB / 2, LABEL_STUB)])

    if sketched:
        for k, room in ((0, rows[0].top - min(sketched)), (-1, max(sketched) - rows[-1].bottom)):
            needed = sum(steps[k])
            if rows[k].sites and needed / 2 <= room < needed:
                steps[k] = [d * room / needed for d in steps[k]]

    layers = [k for k, row in enumerate(rows) if row.sites]
    for upper, lower in pairwise(layers):
        between = steps[upper + 1 : lower + 1]
        labels = sum(row.bottom - row.top for row in rows[upper + 1 : lower])
        needed = sum(map(sum, between))
        room = (
            rows[lower].top - rows[upper].bottom - labels
            if keep
            else max(needed, layer_spacing - labels)
        )
        extra = (room - needed) / sum(map(len, between))
        for distances in between:
            distances[:] = [d + extra if extra >= 0 else d * room / needed for d in distances]
        tracks = sum(gap.tracks for gap in gaps[upper + 1 : lower + 1])
        if keep and tracks and room / (tracks + 1) < track_spacing / 2:
            _warn_of_tight_gap(rows[upper], rows[lower], tracks, room)

    # The first layer stays where it is, and all else follows from it.
    y = rows[layers[0]].top - sum(map(sum, steps[: layers[0] + 1])) if rows else 0
    y -= sum(row.bottom - row.top for row in rows[: layers[0]]) if rows else 0
    levels = []
    for k, distances in enumerate(steps):
        passed = [y := y + distance for distance in distances]
        levels.append(passed[:-1])
        if k < len(rows):
            row = rows[k]
            row.shift = 0 if row.sites and (keep or k == layers[0]) else y - row.top
            y = row.bottom + row.shift
    return levels


def _warn_of_tight_gap(upper: Row, lower: Row, tracks: int, room: float) -> None:
    names = " and ".join(shown(row.sites[0].node.id) for row in (upper, lower))
    warnings.warn(
        f"the gap between layers {upper.rank // 2} and {lower.rank // 2} (those of nodes {names}) "
        f"is too tight: its tracks, {tracks} of them, lie {room / (tracks + 1):.2g} apart",
        LayeredRoutingWarning,
        stacklevel=4,
    )
