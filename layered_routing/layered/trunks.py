"""Letting the edges of a port ride on the dummy nodes that an earlier one has laid.

A *rider*'s chain stops at the pin where it meets its `trunk`. So a trunk costs once for each layer
that it passes, however many edges are on it.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping

from ..model.bus import SOURCE
from ..model.layering import Dummy, Way
from .layout import Chain, Layout, Pin, Row, RowKind, Visit, rows_passed

Stop = tuple[Chain, Visit]
"""A dummy node in a layer, with the chain that laid it."""


class TrunkStops:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._stops: dict[tuple[Hashable, Row | Dummy], list[Stop]] = defaultdict(list)

    def board(self, chain: Chain, way: Way | None) -> None:
        """Cut a chain of two pins short where it first meets a trunk of its hub, if it does."""
        if chain.hub is None or not self._may_share(chain, way):
            return
        if way:
            stops = self._stops_on(chain, way.dummies())
        else:
            stops = self._stops_within_reach(chain)
        if stop := next(stops, None):
            chain.trunk = stop[0]
            chain.set_end(chain.hub, stop[1])

    def offer(self, chain: Chain, way: Way | None, dummies: Mapping[Row, Dummy]) -> None:
        """Open a whole chain to riders. `dummies` are those of its `way`."""
        if chain.hub is None or not self._may_share(chain, way):
            return
        kind, visits = _kind(chain), chain.visits[1:-1]
        # A way round a cluster may pass a row twice, and then the row does not tell the place.
        if len({pin.stretch.row for pin, _ in visits}) < len(visits):
            return
        for pin, ahead in visits:
            row = pin.stretch.row
            if way and row in dummies:
                self._stops[kind, dummies[row]].append((chain, (pin, ahead)))
            elif not way and row.kind is RowKind.LAYER:
                self._stops[kind, row].append((chain, (pin, ahead)))

    def _may_share(self, chain: Chain, way: Way | None) -> bool:
        if way:
            return way.role != chain.hub
        return not chain.edge.waypoints and not chain.net

    def _stops_on(self, chain: Chain, places: Iterable[Row | Dummy]) -> Iterator[Stop]:
        kind = _kind(chain)
        for place in places:
            yield from reversed(self._stops.get((kind, place), ()))

    def _stops_within_reach(self, chain: Chain) -> Iterator[Stop]:
        """Those in the rows and the clusters that a chain passes, the nearest first."""
        layout, (indices, ahead) = self._layout, rows_passed(chain)
        start, end = (pin.stretch.owner for pin, _ in chain.ports)
        left, entered = layout.graph.hierarchy.path(start, end)
        owners = {start, *entered, *(layout.graph.hierarchy.parent[k] for k in left)}
        from_own_end = reversed(indices) if chain.hub == SOURCE else indices
        for stop in self._stops_on(chain, (layout.rows[k] for k in from_own_end)):
            pin, passing = stop[1]
            if passing == ahead and pin.stretch.owner in owners:
                yield stop


def _kind(chain: Chain) -> Hashable:
    """What the edges on one trunk have in common."""
    return chain.hub, chain.ports[chain.hub or SOURCE], chain.edge.width


def ridden_pins(layout: Layout) -> Iterator[tuple[Chain, Pin]]:
    """Each dummy node that riders pass without listing it, with the chain that lists it."""
    boarded: dict[Chain, set[Pin]] = defaultdict(set)
    for chain in layout.chains:
        if chain.trunk and chain.hub is not None:
            boarded[chain.trunk].add(chain.end(chain.hub)[0])
    for trunk, waiting in boarded.items():
        inner = trunk.visits[1:-1]
        for pin, _ in inner if trunk.hub == SOURCE else reversed(inner):
            yield trunk, pin
            waiting.discard(pin)
            if not waiting:
                break
