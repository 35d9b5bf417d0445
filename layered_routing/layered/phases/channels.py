"""Routes the channel between each row and the next: the paper's track assignment.

Gutowski, Mittelstädt, Rutter, Spoerhase, Wolff and Zink, "Coloring Mixed and Directional Interval
Graphs" (2022), as `channel` extends it.

Needs the final x of every pin. Leaves the `channels`.
"""

from itertools import pairwise

from ...channel import wires
from ...model.style import CLEARANCE
from ..layout import DOWN, UP, Chain, Layout, Turns

_EMPTY = wires.RoutedWires(0, 0, 0, ())


def route_channels(layout: Layout) -> None:
    count, settings = len(layout.rows) + 1, layout.settings
    starts: list[list[tuple[Chain, int]]] = [[] for _ in range(count)]
    segments: list[list[tuple[wires.Pin, wires.Pin]]] = [[] for _ in range(count)]
    for chain in layout.chains:
        for k, ((a, leaving), (b, arriving)) in enumerate(pairwise(chain.visits)):
            down = leaving == DOWN
            channel = a.stretch.row.index + down
            start = a.x, wires.TOP if down else wires.BOTTOM
            end = b.x, wires.TOP if arriving == UP else wires.BOTTOM
            starts[channel].append((chain, k))
            segments[channel].append((start, end))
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
