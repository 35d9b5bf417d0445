"""Makes room for the edge labels that are not likely to fit beside their edges.

A long edge carries its label on a dummy node in a layer, if that costs less than a new row.

A channel with other labels gets a *band*: a row in which a labelled dummy node is as wide as its
label, as in Gansner, Koutsofios, North and Vo, "A Technique for Drawing Directed Graphs" (1993).
The band lies below the tracks. Branches that join a trunk from above get one above the tracks, so
that each label lies by its own line. Parallel edges with wide labels take one band each, and so
form a staircase.

Needs whole chains. Leaves those rows, and the `labelled` pin of each such chain.
"""

from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from functools import cache
from itertools import pairwise
from math import inf
from typing import NamedTuple

from ...model.bus import SOURCE
from ...model.style import LABEL_STUB, STUB
from ..label_room import LabelRoom
from ..layout import DOWN, UP, Chain, Layout, Row, RowKind, Stretch, Visit, channel_after

# Parallel edges stack their labels if two of them are this many times as wide as a band is high.
# A mere pair does so if one is.
_WIDE = 16
# Beside a line across the flow, a label may need this much more than beside one along it.
_AT_A_TAP = 4


class _Place(NamedTuple):
    """A band that a label could lie in. The best sorts first."""

    on_u_turn: bool
    in_padding: bool
    growth: float
    off_centre: int
    segment: int
    follows: int
    tier: int


def add_label_rows(layout: Layout) -> None:
    bands = _Bands(layout)
    chosen = _choose_places(layout, bands)
    stacked = {k: [rows[key] for key in _downward(rows)] for k, rows in bands.rows.items() if rows}
    if not stacked:
        return

    @cache
    def fences(row: Row, band: Row) -> list[int]:
        onward = set(band.bodies)
        return [k for k, body in enumerate(row.bodies) if body in onward]

    def corridor(band: Row, wall: Visit) -> Stretch:
        """The one that lies between the same borders as a pin that faces the band."""
        row, body = wall[0].stretch.row, wall[0].stretch.left
        passed = fences(row, band)
        return band.corridors[bisect(passed, row.bodies.index(body)) if body and passed else 0]

    for chain in layout.chains:
        visits = chain.visits[:1]
        at, carrier = chosen.get(chain) or (-1, None)
        for k, (start, end) in enumerate(pairwise(chain.visits)):
            ahead, way = stacked.get(channel_after(start), [])[:: start[1]], start[1]
            back = end[0], -end[1]
            if way == end[1]:
                passes = [(band, back if band.follows == way else start, way) for band in ahead]
            else:
                # A U-turn goes only as far as its label.
                ahead = ahead[: ahead.index(carrier) + 1] if carrier and at == k else []
                passes = [(band, start, way) for band in ahead]
                passes += [(band, back, -way) for band in reversed(ahead)]
            for band, wall, passing in passes:
                visits.append((corridor(band, wall).add(wall[0].wish), passing))
                # On a U-turn, a branch carries its label on the leg that is its own.
                if at == k and band is carrier and (chain.hub == SOURCE or not chain.labelled):
                    chain.labelled = visits[-1][0]
            visits.append(end)
        chain.visits = visits
    rows = [row for k, own in enumerate(layout.rows) for row in (*stacked.get(k, ()), own)]
    layout.set_rows(rows + stacked.get(len(layout.rows), []))


def _choose_places(layout: Layout, bands: "_Bands") -> dict[Chain, tuple[int, Row]]:
    """Decide where each label goes. Returns the segment and the band of those that need one."""
    sizes = {chain: size for chain in layout.chains if (size := layout.label_size(chain.edge))}
    if not sizes:
        return {}
    room = LabelRoom(layout)
    chosen: dict[Chain, tuple[int, Row]] = {}

    def urgency(chain: Chain) -> tuple[bool, int, float]:
        """Short edges have the least choice, and a high label makes room for lower ones."""
        u_turn = chain.visits[0][1] != chain.visits[-1][1]  # it takes the nearest band there is
        return u_turn, len(room.own_segments(chain)), -sizes[chain][1]

    for chain in sorted(sizes, key=urgency):
        width, height = sizes[chain]
        cramped = (chain.index, "label") in layout.cramped
        if not (cramped or bands.is_tiered(chain)) and room.take_in_channel(chain, width, height):
            if chain.hub is not None and len(room.own_segments(chain)) == 1:
                port, _ = chain.ports[1 - chain.hub]
                port.tap_length = port.arrow.length + room.need(width) + _AT_A_TAP
            continue
        growth, pin = (inf, None) if cramped else room.best_in_layers(chain, width, height)
        place = bands.best_place(chain, room.own_segments(chain))
        if pin and (not place or growth <= place.growth):
            room.take_in_layer(pin, width, height)
            chain.labelled = pin
        elif place:
            chosen[chain] = place.segment, bands.take(chain, place)
    return chosen


class _Bands:
    """The bands so far. Parallel edges with wide labels take one tier of bands each."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self.rows: dict[int, dict[tuple[int, int], Row]] = defaultdict(dict)
        """For each channel, its bands by the way that they follow and by their tier."""
        self._parallel = Counter(_ends(chain) for chain in layout.chains if chain.edge.label)
        self._tiers_used: Counter[tuple[int, Hashable]] = Counter()

    def is_tiered(self, chain: Chain) -> bool:
        width, height = self._layout.label_size(chain.edge) or (0, 0)
        others = self._parallel[_ends(chain)] - 1
        return min(others, 2) * width > _WIDE * (height + STUB)

    def best_place(self, chain: Chain, own: list[int]) -> _Place | None:
        """Where a chain's label costs least on one of its `own` segments."""
        layout = self._layout
        _, height = layout.label_size(chain.edge) or (0, 0)
        count, options = len(chain.visits) - 1, []
        for k in own:
            start, end = chain.visits[k : k + 2]
            channel, way = channel_after(start), start[1]
            if _room(channel, layout) < height:
                continue
            rows, tier = self.rows[channel], 0
            follows = UP if {follows for follows, _ in rows} == {UP} else DOWN
            if not layout.settings.keep_nodes:
                tier = self._tiers_used[channel, _ends(chain)] if self.is_tiered(chain) else 0
                # A staircase has bands enough, and one more above the tracks would not pay.
                in_staircase = tier or any(other for _, other in rows)
                by_the_trunk = own[0] if chain.hub == SOURCE else own[-1]
                if chain.hub is not None and k == by_the_trunk and not in_staircase:
                    # The label should lie between the track and the branch's own end.
                    follows = way if chain.hub == SOURCE else -way
                if way != end[1]:
                    follows, tier = _downward(rows)[::way][0] if rows else (follows, 0)
            band = rows.get((follows, tier))
            growth = max(height - band.bottom, 0) if band else height + STUB
            flaws = way != end[1], _is_padding(channel, layout)
            options.append(_Place(*flaws, growth, abs(2 * k + 1 - count), k, follows, tier))
        return min(options, default=None)

    def take(self, chain: Chain, place: _Place) -> Row:
        """The band at a place, made or made higher for the chain's label."""
        layout, channel = self._layout, channel_after(chain.visits[place.segment])
        self._tiers_used[channel, _ends(chain)] += 1
        rows, key = self.rows[channel], (place.follows, place.tier)
        if key not in rows:
            rows[key] = band = Row(RowKind.LABELS, follows=place.follows)
            if 0 < channel < len(layout.rows):
                below = set(layout.rows[channel].bodies)
                band.bodies = [body for body in layout.rows[channel - 1].bodies if body in below]
            band.divide(layout.limits)
        _, height = layout.label_size(chain.edge) or (0, 0)
        rows[key].bottom = max(rows[key].bottom, height)
        return rows[key]


def _downward(keys: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
    """The bands of a channel from the top down. Tiers count from the row that a band follows."""
    return sorted(keys, key=lambda key: (key[0], -key[0] * key[1]))


def _ends(chain: Chain) -> Hashable:
    return frozenset((chain.edge.source, chain.edge.target))


def _is_padding(channel: int, layout: Layout) -> bool:
    """Whether a channel lies just inside the top or bottom border of a cluster."""
    rows = layout.rows
    opened = channel > 0 and rows[channel - 1].kind is RowKind.OPENING
    return opened or (channel < len(rows) and rows[channel].kind is RowKind.CLOSING)


def _room(channel: int, layout: Layout) -> float:
    """The height that a channel can spare."""
    if not layout.settings.keep_nodes:
        return inf
    if 0 < channel < len(layout.rows):
        return layout.rows[channel].top - layout.rows[channel - 1].bottom - STUB - LABEL_STUB
    return -inf if layout.limits else inf
