"""Moving pieces of a part to later layers, so that they follow each other like words on a page.

A *piece* is a set of nodes that keep their distances along the flow, and a *shelf* a run of pieces
that stand side by side. `splitting` shelves the pieces of wide layers. Here, those of a cluster are
shelved: its unconnected parts.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence

from ..buses import Layers
from ..model.checks import Graph
from ..model.hierarchy import ROOT
from ..model.wishes import Wishes
from ..support.disjoint import DisjointSets
from .parts import Part
from .room import Room

Piece = list[Hashable]


class Ruler:
    """Tells how wide some nodes are at the least: as wide as their fullest layer.

    No lane can use the room that another leaves, so each of the `lanes` is measured by itself.
    """

    def __init__(
        self, graph: Graph, room: Room, gap: float, lanes: Sequence[Sequence[Hashable]] = ()
    ) -> None:
        self._tree, self._room, self._gap = graph.hierarchy, room, gap
        self.lane_of = {name: k for k, names in enumerate(lanes) for name in names}
        self._insets = {ROOT: 0.0}
        """For each cluster, its own paddings and those of all around it."""
        waiting = list(self._tree.children[ROOT])
        while waiting:
            k = waiting.pop()
            own = room.paddings[k]["left"] + room.paddings[k]["right"]
            self._insets[k] = self._insets[self._tree.parent[k]] + own
            waiting += self._tree.children[k]
        self._depth_first = {k: place for place, k in enumerate(self._insets)}

    def loads(self, names: Iterable[Hashable], layers: Layers) -> dict[int, float]:
        cells: dict[tuple[int, int | None], float] = defaultdict(float)
        holders: dict[tuple[int, int | None], set[int]] = defaultdict(set)
        for name in names:
            cell = layers[name], self.lane_of.get(name)
            cells[cell] += self._room.widths[name] + self._gap
            holders[cell].add(self._tree.holder(name))
        found: dict[int, float] = {}
        for (layer, lane), load in cells.items():
            found[layer] = max(found.get(layer, 0), load + self._paddings(holders[layer, lane]))
        return found

    def _paddings(self, clusters: Iterable[int]) -> float:
        """Those of some clusters and of all around them, each once."""
        before, *others = sorted(clusters, key=self._depth_first.__getitem__)
        total = self._insets[before]
        for k in others:
            _, entered = self._tree.path(before, k)
            total += self._insets[k] - self._insets[self._tree.parent[entered[0]]]
            before = k
        return total

    def width(self, names: Iterable[Hashable], layers: Layers) -> float:
        return max(self.loads(names, layers).values(), default=0)

    def shelves(self, pieces: Sequence[Piece], layers: Layers, limit: float) -> list[Piece]:
        """The nodes of each shelf. They are as few as the limit allows, and about equally full."""
        widths = [self.width(piece, layers) for piece in pieces]
        count = len(_breaks(widths, limit))
        low = sum(widths) / count
        while low < limit and len(_breaks(widths, low)) > count:
            low *= 1.05
        starts = _breaks(widths, min(low, limit))
        ends = [*starts[1:], len(pieces)]
        return [[name for piece in pieces[a:b] for name in piece] for a, b in zip(starts, ends)]


def _breaks(widths: Sequence[float], limit: float) -> list[int]:
    """The first piece of each shelf."""
    starts, used = [0], 0.0
    for k, width in enumerate(widths):
        if used and used + width > limit + 1:
            starts.append(k)
            used = 0
        used += width
    return starts


def stacked(shelves: Iterable[Piece], layers: Layers, first: int) -> dict[Hashable, int]:
    """The layers in which each shelf begins after the one before, from the `first` on."""
    found: dict[Hashable, int] = {}
    for shelf in shelves:
        own = [layers[name] for name in shelf]
        shift = first - min(own)
        found |= {name: layer + shift for name, layer in zip(shelf, own)}
        first = max(own) + shift + 1
    return found


def pieces_of(names: Iterable[Hashable], joined: DisjointSets[Hashable]) -> list[Piece]:
    found = defaultdict(list)
    for name in names:
        found[joined.find(name)].append(name)
    return list(found.values())


def neighbours_in(part: Part) -> dict[Hashable, list[Hashable]]:
    found: dict[Hashable, list[Hashable]] = {name: [] for name in part.nodes}
    for _, source, target in part.links:
        found[source].append(target)
        found[target].append(source)
    return found


class ClusterPacker:
    """Packs the *loose* pieces of each cluster: those that nothing ties to the world outside."""

    def __init__(self, graph: Graph, part: Part, wishes: Wishes, ruler: Ruler) -> None:
        self._graph, self._part, self._ruler = graph, part, ruler
        self._neighbours = neighbours_in(part)
        self.loose = dict(self._loose_pieces(wishes))
        """By cluster, from the inside out."""

    def _loose_pieces(self, wishes: Wishes) -> Iterator[tuple[int, list[Piece]]]:
        tree, part = self._graph.hierarchy, self._part
        written = {name: k for k, name in enumerate(part.nodes)}
        ties = [[link.source, link.target] for link in part.links]
        ties += (list(order.nodes) for order in part.orders if order.nodes)
        ties += (list(names) for names in wishes.same_layer if names and names[0] in written)
        joined = DisjointSets[Hashable]()
        for names in ties:
            for name in names:
                joined.join(name, names[0])
        members = {joined.find(piece[0]): len(piece) for piece in pieces_of(part.nodes, joined)}

        for k in reversed(tree.outside_in):
            if tree.nodes[k][0] not in written:
                continue
            pieces = pieces_of(sorted(tree.nodes[k], key=written.__getitem__), joined)
            loose = [piece for piece in pieces if len(piece) == members[joined.find(piece[0])]]
            # Single nodes alone are left to `wrapping`, which sets them in columns.
            if len(pieces) > 1 and any(len(piece) > 1 for piece in loose):
                yield k, loose
            # For the cluster around it, this one is a piece.
            total = sum(members[joined.find(piece[0])] for piece in pieces)
            for piece in pieces:
                joined.join(piece[0], pieces[0][0])
            members[joined.find(pieces[0][0])] = total

    def packings(self) -> list[Piece]:
        """The loose nodes of each cluster."""
        return [[name for piece in loose for name in piece] for loose in self.loose.values()]

    def narrowest(self, layers: Layers) -> float:
        """No limit below this one packs any cluster more narrowly."""
        pieces = (piece for loose in self.loose.values() for piece in loose)
        return max(min(self._ruler.width(piece, layers) for piece in pieces), 1)

    def packed(self, given: Layers, limit: float, sign: int) -> dict[Hashable, int]:
        """The layers of the part's nodes, if no cluster should be wider than `limit`."""
        ruler, tree = self._ruler, self._graph.hierarchy
        layers = {name: given[name] for name in self._part.nodes}
        done: list[Piece] = []
        for (k, loose), packing in zip(self.loose.items(), self.packings()):
            held = tree.nodes[k]
            if ruler.width(held, layers) <= limit:
                continue
            first, last = min(map(layers.__getitem__, held)), max(map(layers.__getitem__, held))
            tied = set(held).difference(packing)
            room = limit - ruler.width(tied, layers)
            if tied and room < max(limit / 3, *(ruler.width(piece, layers) for piece in loose)):
                first, room = max(map(layers.__getitem__, tied)) + 1, limit
            for piece in loose:
                layers |= stacked([piece], layers, first)
            # A page is read from the top left, even if the layers are counted from its other end.
            layers |= stacked(ruler.shelves(loose, layers, room)[::sign], layers, first)
            self._make_way(k, last, layers, done)
            done.append(packing)
        return layers

    def _make_way(self, k: int, last: int, layers: dict[Hashable, int], done: list[Piece]) -> None:
        """What followed the `last` layer of a cluster must still follow it, now that it has grown.

        The packings that are `done` are not torn apart for that.
        """
        staying = set(self._graph.hierarchy.nodes[k])
        end = max(layers[name] for name in staying)
        outside = (other for name in staying for other in self._neighbours[name])
        after = [layers[name] for name in outside if name not in staying and layers[name] > last]
        start = min(after, default=end + 1)
        if start > end:
            return
        for names in done:
            if min(layers[name] for name in names) < start:
                staying.update(names)
        for name, layer in layers.items():
            if layer >= start and name not in staying:
                layers[name] = layer + end + 1 - start
