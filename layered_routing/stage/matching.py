"""What an edited graph has in common with its previous drawing.

Ids are compared as JSON would hold them, since the drawing may come from a file.
"""

from collections import defaultdict, deque
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from itertools import chain

from ..geometry import NOISE, Box
from ..model.checks import Graph
from ..model.drawing import LABEL_KINDS, Drawing, EdgeRoute, route_of
from ..model.graph import Cluster, Edge, Node
from ..model.outline import box_of, polygon
from ..support.values import jsonable
from .via import missed_via

Owner = Node | Cluster
# Graphviz rounds the corners of cells to hundredths, differently wherever their node lies.
_PORT_ROUNDING = 0.025


def stored(name: Hashable) -> Hashable:
    return name if name is None or type(name) in (str, int) else jsonable(name)


def paired_routes(given: Graph, previous: Drawing) -> dict[int, EdgeRoute]:
    """For each edge that is not new, its route in the previous drawing.

    An edge is recognised by its ends, its key and its ports. Ports that we added do not count.
    """
    owners = _by_id(given.clusters, given.nodes.values())
    ports = {(name, stored(port.id)) for name, owner in owners.items() for port in owner.ports}

    def end(name: Hashable, port: Hashable) -> Hashable:
        at_port = stored(name), stored(port)
        return at_port if at_port in ports else (stored(name), None)

    def identity(edge: Edge | EdgeRoute) -> tuple[Hashable, Hashable, Hashable]:
        source, target = end(edge.source, edge.source_port), end(edge.target, edge.target_port)
        return source, target, stored(edge.key)

    waiting: dict[Hashable, deque[EdgeRoute]] = defaultdict(deque)
    for route in previous.routes:
        waiting[identity(route)].append(route)
    found = {}
    for e, edge in enumerate(given.edges):
        source, target, key = identity(edge)
        if candidates := waiting.get((source, target, key)):
            found[e] = _likest(candidates, edge)
        elif not edge.directed and (candidates := waiting.get((target, source, key))):
            found[e] = _reversed(_likest(candidates, edge))
    return found


class Matching:
    def __init__(self, graph: Graph, given: Graph, previous: Drawing) -> None:
        """`given` has the ports that the caller knows, without those of buses and strands."""
        self._graph, self._given = graph, given
        self._before = _by_id(previous.clusters, previous.nodes.values())
        self._now = _by_id(graph.clusters, graph.nodes.values())
        self.still = {
            name
            for name, owner in self._now.items()
            if name in self._before and _same_outline(owner, self._before[name])
        }
        """The nodes and the clusters that have neither moved nor changed their size or shape."""

    @cached_property
    def vacated(self) -> list[Box]:
        """Where those were that have."""
        return [box_of(owner) for name, owner in self._before.items() if name not in self.still]

    @property
    def nodes_unchanged(self) -> bool:
        return len(self.still) == len(self._now) == len(self._before)

    def is_in_place(self) -> bool:
        """Whether the caller has handed back the drawing's own positions, a few of them edited."""
        new = (owner for name, owner in self._now.items() if name not in self._before)
        if any(isinstance(owner, Node) and owner.layer is not None for owner in new):
            return False  # it asks for a place in its layer
        return 2 * len(self.still) >= len(self._now.keys() & self._before) > 0

    def name(self, previous: Hashable) -> Hashable:
        """The id that a node of the previous drawing has now."""
        return self._now[stored(previous)].id

    def kept(self, paired: Mapping[int, EdgeRoute]) -> dict[int, EdgeRoute]:
        """Those of the `paired_routes` whose ends are as they were, with the labels that fit."""
        found, parted = {}, {e for e, _ in self._given.apart}
        for e, old in paired.items():
            edge, given = self._graph.edges[e], self._given.edges[e]
            ends = (given.source, given.source_port), (given.target, given.target_port)
            revealed = old.style == "invis" != edge.style
            if revealed or e in parted:
                continue
            if not all(self._stays(stored(name), stored(port)) for name, port in ends):
                continue
            as_joined = edge.style == "invis" or _on_same_buses(edge, given, old)
            if as_joined and self._via_stays(edge, old):
                found[e] = route_of(edge, old.points, dict(_kept_labels(edge, old)))
        return found

    def _via_stays(self, edge: Edge, old: EdgeRoute) -> bool:
        """A point that was missed gets another chance if anything has moved."""
        if edge.via == old.via and (self.nodes_unchanged or not edge.via):
            return True
        return set(old.via) <= set(edge.via) and not missed_via(edge.via, old.points)

    def _stays(self, name: Hashable, port: Hashable) -> bool:
        if name not in self.still or port is None:
            return name in self.still
        now, before = (
            next((each for each in owners[name].ports if stored(each.id) == port), None)
            for owners in (self._now, self._before)
        )
        if not (now and before) or not now.side:
            return bool(now and before)
        # A port that was free comes back fixed if the caller passes on the drawing's own nodes.
        same = before.side in (None, now.side) and now.anchor == before.anchor
        box, old = box_of(now), box_of(before)
        if not (now.width or now.height):  # it may have been widened for its strands
            axis = 1 if now.side in ("left", "right") else 0
            widened = old.grown(_PORT_ROUNDING)
            return same and widened[axis] <= box[axis] <= widened[axis + 2]
        return same and _same_box(box, old, _PORT_ROUNDING)


def _by_id(*groups: Iterable[Owner]) -> dict[Hashable, Owner]:
    return {stored(owner.id): owner for owner in chain(*groups)}


def _same_box(a: Box, b: Box, tolerance: float = NOISE) -> bool:
    return a == b or all(abs(u - v) <= tolerance for u, v in zip(a, b))


def _same_outline(now: Owner, before: Owner) -> bool:
    if not _same_box(box_of(now), box_of(before)):
        return False
    if isinstance(now, Node) and isinstance(before, Node) and now.shape != before.shape:
        return polygon(now) == polygon(before) != []
    return isinstance(now, Node) == isinstance(before, Node)


def _likest(candidates: deque[EdgeRoute], edge: Edge) -> EdgeRoute:
    """Of parallel edges with no keys, take the first with the same label, or else the first."""
    text = getattr(edge.label, "text", None)
    route = next((r for r in candidates if getattr(r.label, "text", None) == text), candidates[0])
    candidates.remove(route)
    return route


def _reversed(route: EdgeRoute) -> EdgeRoute:
    return replace(
        route,
        points=route.points[::-1],
        source_port=route.target_port,
        target_port=route.source_port,
        source_label=route.target_label,
        target_label=route.source_label,
    )


def _on_same_buses(edge: Edge, given: Edge, old: EdgeRoute) -> bool:
    source = given.source_port is not None or stored(edge.source_port) == stored(old.source_port)
    target = given.target_port is not None or stored(edge.target_port) == stored(old.target_port)
    return source and target


def _kept_labels(edge: Edge, old: EdgeRoute) -> Iterator[tuple[str, Box]]:
    for kind in LABEL_KINDS:
        now, before = getattr(edge, kind), getattr(old, kind)
        if now and before and (now.width, now.height) == (before.width, before.height):
            yield kind, box_of(before)
