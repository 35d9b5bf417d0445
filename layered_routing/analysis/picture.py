"""The picture of a set of intervals by colour, with or without its staircase."""

from collections.abc import Mapping
from typing import Any

from ..errors import LayeredRoutingError
from ..support.values import shown
from ..tracks.staircase import staircase as staircase_of
from .graph import is_color
from .intersection import Intervals, checked_intervals


def intervals_svg(
    intervals: Intervals, coloring: Mapping[Any, int] | None = None, *, staircase: bool = False
) -> str:
    """An SVG of `intervals` with one row for each colour, from the bottom up. O(n log n).

    With no `coloring`, the greedy one is drawn. `staircase` marks the clique that proves it
    minimum. Only the order of the endpoints is shown, not their distances.

    >>> intervals_svg({"a": (0, 4), "b": (3, 7), "c": (1, 2)}, staircase=True)[:4]
    '<svg'
    """
    from ..render.intervals import Bar, render_intervals

    spans = checked_intervals(intervals)
    styles = ["interval"] * len(spans)
    if coloring is None:
        proof = staircase_of(spans.values())
        coloring = dict(zip(spans, proof.colors))
        if staircase:
            styles = ["other"] * len(spans)
            for style, members in ("clique", proof.clique), ("step", proof.steps):
                for member in members:
                    styles[member] = style
    elif staircase:
        raise LayeredRoutingError("the staircase belongs to the greedy colouring; pass no other")
    for vertex in spans:
        if not is_color(coloring.get(vertex)):
            raise LayeredRoutingError(
                f"interval {shown(vertex)}: a colour is an integer from 1, "
                f"not {shown(coloring.get(vertex))}"
            )
    return render_intervals(
        [Bar(v, *span, coloring[v], style) for (v, span), style in zip(spans.items(), styles)]
    )
