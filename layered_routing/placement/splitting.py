"""Splitting the layers that are too wide over several rows.

A *window* is a run of layers around one that is too wide. Seen through it, the part falls into
pieces: subtrees, parallel chains, clusters, or at worst single nodes. These go on `shelves` in the
order in which they stood, and all that follows the window makes way. So no edge gets shorter or
turns round, and nodes that share a piece keep their layers relative to each other.
"""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence

from ..buses import Layers
from ..model.bus import SOURCE
from ..model.checks import Graph
from ..model.hierarchy import ROOT
from ..model.wishes import Wishes
from ..support.disjoint import DisjointSets
from .parts import Part
from .shelves import Piece, Ruler, neighbours_in, pieces_of, stacked

# A piece may be too wide, if it has no more than this share of the layer. A later round splits it.
_LARGEST_SHARE = 0.6
_MOST_ROUNDS = 8
# A window grows by no more than so many layers on each side, which bounds the work.
_REACH = 24


class Splitter:
    def __init__(
        self, graph: Graph, part: Part, wishes: Wishes, ruler: Ruler, xs: Mapping[Hashable, float]
    ) -> None:
        """`xs` say how the nodes stood before."""
        self._tree, self._ruler = graph.hierarchy, ruler
        self._xs, self._names = xs, sorted(part.nodes, key=xs.__getitem__)
        self._neighbours = neighbours_in(part)
        links = {link.edge: link for link in part.links}
        forced = wishes.forced_layers
        forced += (order.nodes for order in part.orders if order.adjacent)
        for order in part.edge_orders:
            own = [links[e] for e in order.edges if e in links]
            forced.append([link.target if order.role == SOURCE else link.source for link in own])
        self._forced: dict[Hashable, list[int]] = defaultdict(list)
        """For each node, the numbers of the sets with which it must stay."""
        for k, names in enumerate(forced):
            for name in names:
                self._forced[name].append(k)
        self._first, self._last = {*wishes.first, *wishes.leading}, {*wishes.last, *wishes.trailing}
        self._stage = {name: k for k, names in enumerate(wishes.stages) for name in names}

    def split(self, given: Layers, limit: float) -> dict[Hashable, int]:
        """The layers of the part's nodes, if none should be wider than `limit`."""
        layers = {name: given[name] for name in self._names}
        for _ in range(_MOST_ROUNDS):
            layers, before = self._round(layers, limit), layers
            if layers == before:
                break
        return layers

    def _round(self, layers: dict[Hashable, int], limit: float) -> dict[Hashable, int]:
        rows: dict[int, list[Hashable]] = defaultdict(list)
        for name, layer in layers.items():
            rows[layer].append(name)
        loads = self._ruler.loads(layers, layers)
        free = set(range(min(rows), max(rows) + 1))
        windows: dict[int, tuple[range, list[Piece]]] = {}
        for layer in sorted(loads, key=lambda layer: -loads[layer]):
            if loads[layer] > limit and layer in free:
                widest = max(limit, _LARGEST_SHARE * loads[layer])
                window, pieces = self._window(layer, rows, layers, free, widest)
                if len(pieces) > 1:
                    windows[window.start] = window, pieces
                    free.difference_update(window)

        found: dict[Hashable, int] = {}
        shift = 0
        for layer in range(min(rows), max(rows) + 1):
            if layer in free:
                found |= dict.fromkeys(rows[layer], layer + shift)
            elif layer in windows:
                window, pieces = windows[layer]
                moved = self._shelved(pieces, layers, limit, window)
                found |= {name: at + shift for name, at in moved.items()}
                shift += max(max(moved.values()) - window[-1], 0)
        return {name: found[name] for name in layers}

    def _shelved(
        self, pieces: list[Piece], layers: Layers, limit: float, window: range
    ) -> dict[Hashable, int]:
        by_lane = defaultdict(list)
        for piece in pieces:
            by_lane[self._ruler.lane_of.get(piece[0])].append(piece)
        found: dict[Hashable, int] = {}
        for own in by_lane.values():
            # No node may move up, toward what precedes the window.
            first = window.start
            for shelf in self._ruler.shelves(own, layers, limit):
                moved = stacked([shelf], layers, max(first, min(layers[name] for name in shelf)))
                found |= moved
                first = max(moved.values()) + 1
        return found

    def _window(
        self,
        layer: int,
        rows: Mapping[int, list[Hashable]],
        layers: Layers,
        free: set[int],
        widest: float,
    ) -> tuple[range, list[Piece]]:
        """As many `free` layers around one as leave no piece wider than `widest`."""

        def seen_through(window: range) -> list[Piece]:
            return self._pieces([name for k in window for name in rows[k]], layers, widest)

        window = range(layer, layer + 1)
        pieces = seen_through(window)
        widest = max(widest, *(self._ruler.width(piece, layers) for piece in pieces))
        for downward in (True, False):
            for _ in range(_REACH):
                added = window.stop if downward else window.start - 1
                if added not in free or not self._continues(rows[added], pieces):
                    break
                wider = range(min(window.start, added), max(window.stop, added + 1))
                larger = seen_through(wider)
                if any(self._ruler.width(piece, layers) > widest for piece in larger):
                    break
                window, pieces = wider, larger
        return window, pieces

    def _continues(self, row: list[Hashable], pieces: list[Piece]) -> bool:
        """Whether a layer goes on from some pieces. No forced end does, and no new stage."""
        if not (self._first.isdisjoint(row) and self._last.isdisjoint(row)):
            return False
        names = {name for piece in pieces for name in piece}
        if len({self._stage[name] for name in (*names, *row) if name in self._stage}) > 1:
            return False
        clusters = {self._tree.holder(name) for name in names} - {ROOT}
        return any(
            self._tree.holder(name) in clusters or not names.isdisjoint(self._neighbours[name])
            for name in row
        )

    def _pieces(self, names: Sequence[Hashable], layers: Layers, widest: float) -> list[Piece]:
        """From left to right. A cluster is in one piece, unless it is wider than `widest`."""
        joined, present = DisjointSets[Hashable](), set(names)
        sets, clusters = defaultdict(list), defaultdict(list)
        for name in names:
            for other in self._neighbours[name]:
                if other in present:
                    joined.join(name, other)
            for k in self._forced.get(name, ()):
                sets[k].append(name)
            for k in self._tree.around(self._tree.holder(name)):
                clusters[k].append(name)
        narrow = (held for held in clusters.values() if self._ruler.width(held, layers) <= widest)
        for group in (*sets.values(), *narrow):
            for name in group:
                joined.join(name, group[0])

        def place(piece: Piece) -> tuple[bool, bool, float]:
            middle = sum(self._xs[name] for name in piece) / len(piece)
            return self._first.isdisjoint(piece), not self._last.isdisjoint(piece), middle

        return sorted(pieces_of(names, joined), key=place)
