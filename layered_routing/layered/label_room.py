"""Estimates which edge labels will fit beside their edges without a row of their own.

The estimate uses the columns that the pins prefer, since it is needed before they have positions.
"""

from bisect import bisect_left, bisect_right, insort
from collections import Counter, defaultdict
from itertools import pairwise
from math import inf

from ..model.bus import SOURCE
from ..model.hierarchy import ROOT
from ..model.labels import berth
from .layout import DOWN, Chain, Layout, Pin, Row, RowKind, Stretch, channel_after
from .trunks import ridden_pins

# Even where lines are squeezed together, this leaves a label nearest to its own.
_LEAST_MARGIN = 3
# A label up to this high finds room beside a long line without any being reserved.
_LOW_LABEL = 45
# How far a label may reach out of its row, into the margins of the two channels.
_BESIDE_A_LAYER, _BESIDE_A_BORDER = 8, 28


def berth_across(layout: Layout) -> float:
    """From a label beside a line along the flow to the next such line."""
    upright = not layout.frame.transposed
    return berth(layout.settings.label_gap, own_upright=upright, other_upright=upright)


def label_margin(layout: Layout) -> float:
    """What a pin reserves beyond its label. The distance between lines adds the rest of a berth."""
    return max(berth_across(layout) - layout.pitch, _LEAST_MARGIN)


def berth_along(layout: Layout) -> float:
    """From a label beside a line along the flow to the nearest track."""
    upright = not layout.frame.transposed
    return berth(layout.settings.label_gap, own_upright=upright, other_upright=not upright)


class LabelRoom:
    """The free room in the channels and the layers. Each label that is found a place takes some."""

    def __init__(self, layout: Layout) -> None:
        self._layout, self._berth = layout, berth_across(layout)
        # For each channel, the sorted left and right ends of what lies in it.
        self._lefts: dict[int, list[float]] = defaultdict(list)
        self._rights: dict[int, list[float]] = defaultdict(list)
        self._label_widths: dict[Stretch, float] = defaultdict(float)
        self._passing: Counter[tuple[Pin, Stretch]] = Counter()
        """How many edges of a port pass through a corridor."""
        for chain in layout.chains:
            for start, end in pairwise(chain.visits):
                self._occupy(channel_after(start), *sorted(_columns(start[0], end[0])))
            for port, _ in chain.ports:
                self._passing.update((port, pin.stretch) for pin, _ in chain.visits[1:-1])
        for trunk, pin in ridden_pins(layout):
            self._passing[trunk.ports[trunk.hub or SOURCE][0], pin.stretch] += 1
        for row in layout.rows:
            walls = [border.x for border in row.fences(DOWN)]
            for x in [*walls, *(layout.limits[::2] if layout.limits else ())]:
                self._occupy(row.index + 1, x, x)

    def own_segments(self, chain: Chain) -> list[int]:
        """The indices of the segments that a chain shares with no other edge of its trunk."""
        indices = range(len(chain.visits) - 1)
        if chain.hub is None:
            return list(indices)
        # The pin at the far end of a segment, seen from the hub, tells whether it has parted.
        port = chain.ports[chain.hub][0]
        if chain.hub == SOURCE:
            far, last = chain.visits[1:], indices[-1]
        else:
            far, last = chain.visits[:-1], indices[0]
        return [k for k in indices if k == last or self._passing[port, far[k][0].stretch] < 2]

    def need(self, width: float) -> float:
        """From a label's own line to the next one beyond the label."""
        return self._layout.settings.label_gap + width + self._berth

    def take_in_channel(self, chain: Chain, width: float, height: float) -> bool:
        """Whether a label fits beside one of the chain's segments that no other edge shares."""
        need = self.need(width)
        segments = self.own_segments(chain)
        layers = sum(bool(chain.visits[k][0].stretch.row.vertices) for k in segments[1:])
        if layers > 1 and height < _LOW_LABEL and self._layout.aligning:
            return True  # along so long a line there nearly always is a place
        for k in segments:
            start, end = chain.visits[k : k + 2]
            channel = channel_after(start)
            # A cluster will close in on its members, so its present room does not count.
            enclosed = self._layout.aligning and ROOT not in (
                start[0].stretch.owner,
                end[0].stretch.owner,
            )
            if enclosed or height + berth_along(self._layout) > self._height(channel):
                continue
            columns = _columns(start[0], end[0])
            for x in columns if chain.hub is None else [columns[1 - chain.hub]]:
                for left, right in ((x, x + need), (x - need, x)):
                    met = bisect_left(self._lefts[channel], right)
                    met -= bisect_right(self._rights[channel], left)
                    own = 1 if min(columns) < right and left < max(columns) else 0
                    if met == own:
                        self._occupy(channel, left, right)
                        return True
        return False

    def best_in_layers(self, chain: Chain, width: float, height: float) -> tuple[float, Pin | None]:
        """The dummy node where a label would widen or lengthen a layer least, and by how much."""
        layout, visits = self._layout, chain.visits
        best: tuple[float, float, Pin | None] = inf, 0, None
        for k, (pin, _) in enumerate(visits[1:-1], 1):
            corridor, row = pin.stretch, pin.stretch.row
            shared = any(self._passing[port, corridor] > 1 for port, _ in chain.ports)
            if shared or corridor.least or any(c.index == corridor.owner for c in row.capped):
                continue
            used = self._label_widths[corridor] + layout.pitch * (len(corridor.pins) + 1)
            wider = max(used + width + self._berth - (corridor.high - corridor.low), 0)
            longer = max(height - _length(row), 0)
            fixed = layout.settings.keep_nodes or not row.vertices
            if (wider and not layout.aligning) or (longer and fixed):
                continue
            option = min(wider, width) / 4 + longer, abs(2 * k + 1 - len(visits)), pin
            if option[:2] < best[:2]:
                best = option
        return best[0], best[2]

    def take_in_layer(self, pin: Pin, width: float, height: float) -> None:
        self._label_widths[pin.stretch] += width + self._berth
        row = pin.stretch.row
        longer = max(height - _length(row), 0)
        row.top, row.bottom = row.top - longer / 2, row.bottom + longer / 2

    def _occupy(self, channel: int, left: float, right: float) -> None:
        insort(self._lefts[channel], left)
        insort(self._rights[channel], right)

    def _height(self, channel: int) -> float:
        """The least height that a channel will have."""
        rows, settings = self._layout.rows, self._layout.settings
        if not 0 < channel < len(rows):
            return 0 if self._layout.limits else inf
        upper, lower = rows[channel - 1 : channel + 1]
        if not (upper.vertices and lower.vertices):
            padding = upper.kind is RowKind.OPENING or lower.kind is RowKind.CLOSING
            return 0 if padding else _BESIDE_A_BORDER
        return lower.top - upper.bottom if settings.keep_nodes else settings.layer_spacing


def _length(row: Row) -> float:
    """How long a label may be beside a line that passes a row."""
    return row.bottom - row.top + (_BESIDE_A_BORDER if row.capped else _BESIDE_A_LAYER)


def _columns(start: Pin, end: Pin) -> tuple[float, float]:
    """Where the two pins of a segment are likely to lie. A port slides toward the other pin."""
    x = start.wish if start.stretch.is_corridor else start.stretch.clamp(end.wish)
    return x, end.wish if end.stretch.is_corridor else end.stretch.clamp(x)
