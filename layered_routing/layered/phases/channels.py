"""Routes the channel between each row and the next: the paper's track assignment.

Gutowski, Mittelstädt, Rutter, Spoerhase, Wolff and Zink, "Coloring Mixed and Directional Interval
Graphs" (2022), as `channel` extends it.

Needs the final x of every pin. Leaves the `channels`.
"""

from itertools import pairwise

from ...channel import wires
from ...model.style import CLEARANCE
from ..layout import DOWN, UP, Chain, Layout, Turns, channel_after

# The wall of a channel that a line starts from, by the way that it then goes.
_STARTING_WALL = {DOWN: wires.TOP, UP: wires.BOTTOM}
_EMPTY = wires.RoutedWires(0, 0, 0, ())


def route_channels(layout: Layout) -> None:
    count, settings = len(layout.rows) + 1, layout.settings
    starts: list[list[tuple[Chain, int]]] = [[] for _ in range(count)]
    segments: list[list[tuple[wires.Pin, wires.Pin]]] = [[] for _ in range(count)]
    for chain in layout.chains:
        for k, (start, end) in enumerate(pairwise(chain.visits)):
            (a, leaving), (b, arriving), channel = start, end, channel_after(start)
            starts[channel].append((chain, k))
            segments[channel].append(
                ((a.x, _STARTING_WALL[leaving]), (b.x, _STARTING_WALL[-arriving]))
            )
    wish = max(settings.line_spacing or 0, CLEARANCE)
    for k, in_channel in enumerate(segments):
        routed = _EMPTY
        if in_channel:
            fences = (
                [b.x for b in layout.rows[k - 1].fences(DOWN)] if k and layout.compounds else []
            )
            fences += layout.limits[::2] if layout.limits else ()
            fences.sort()
            stroke = max(chain.edge.width for chain, _ in starts[k]) if layout.thick else 1
            routed = wires.route_wires(
                in_channel,
                settings.strategy,
                settings.clearance,
                settings.time_limit,
                fences,
                wish=wish,
                stroke=stroke,
            )
        layout.channels.append(Turns(starts[k], routed))
