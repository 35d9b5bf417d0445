"""Which ends may have common ink without a false reading, at a given port or on a bus.

Four things would mislead. Edges with different arrowheads read as leading into each other.
Parallel edges that share both ends read as one. And an edge that shares both ends makes its net
many-to-many, which reads as connecting everything unless arrows give it one direction. Such an
edge may also have no ink of its own, so that its label would seem to be another's.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator

from ..model.anchors import arrows_of, breadth
from ..model.bus import JOINED, SOURCE, TARGET, Bus
from ..model.checks import Graph
from ..model.graph import Edge, Label, Port
from ..model.sharing import is_one_way
from ..model.style import PITCH
from .ends import label_at, look, node_at

EdgeEnd = tuple[int, int]
"""The index of an edge, and a role."""
PortName = tuple[Hashable, Hashable]
"""The ids of a node or a cluster, and of its port."""

# How much wider than their port its edges may lie: a stroke on each side.
PORT_OVERHANG = 2


def ends_by_port(graph: Graph, *, invisible: bool = False) -> dict[PortName, list[EdgeEnd]]:
    found = defaultdict(list)
    for e, edge in enumerate(graph.edges):
        for role, port in enumerate((edge.source_port, edge.target_port)):
            if port is not None and (invisible or edge.style != "invis"):
                found[node_at(edge, role), port].append((e, role))
    return found


def groups_at_ports(graph: Graph, *, by_line: bool = True) -> dict[PortName, list[list[EdgeEnd]]]:
    """For each port that several edges meet, their ends in the groups that may share ink.

    With `by_line`, colours and styles are kept apart too. A port without room has fewer groups.
    """
    shared = {port: ends for port, ends in ends_by_port(graph).items() if len(ends) > 1}
    kind: dict[EdgeEnd, Hashable] = {}
    for port, ends in shared.items():
        two_way = len({role for _, role in ends}) > 1
        # The ends of one role read as leading into each other if their far arrowheads differ.
        readings = {(end[1], _has_far_head(end, graph)) for end in ends} if two_way else set()
        mixed = len(readings) > 2
        # A free port has no purpose but common ink, so without `by_line` it is parted the least.
        stated = _port(port, graph)
        asked_for = not (by_line or stated.side)
        has_room = _is_long(stated) or not (stated.width or stated.height)
        for e, role in ends:
            line, heads = look(graph.edges[e])
            if two_way and (asked_for or port[0] not in graph.nodes):
                # One edge continues the other, as through the border of a cluster.
                heads = (role, _has_far_head((e, role), graph)) if mixed else None
            elif asked_for:
                heads = _has_far_head((e, role), graph)
            elif two_way and by_line and has_room and is_one_way(arrows_of(graph.edges[e])):
                # On one line, an edge that arrives would seem to go on along one that leaves.
                heads = heads, role
            kind[e, role] = port, by_line and line, heads

    # Each further parallel edge gets a kind of its own at both ends.
    finer, seen = dict(kind), Counter[Hashable]()
    doubly = [e for e, role in kind if role == SOURCE and (e, TARGET) in kind]
    undirected = dict.fromkeys(e for e in doubly if not is_one_way(arrows_of(graph.edges[e])))
    for e in doubly:
        pair = kind[e, SOURCE], kind[e, TARGET]
        key = frozenset(pair) if e in undirected else pair
        if number := seen[key]:
            finer[e, SOURCE], finer[e, TARGET] = (pair[0], number), (pair[1], number)
        seen[key] += 1
    # An edge that needs an end of its own stays in the larger of its groups, and leaves the other.
    size = Counter(finer.values())
    for e in (e for e in doubly if _needs_an_end(graph.edges[e], graph)):
        role = min((TARGET, SOURCE), key=lambda role: size[finer[e, role]])
        if finer[e, SOURCE] != finer[e, TARGET] and size[finer[e, role]] > 1:
            size[finer[e, role]] -= 1
            finer[e, role] = e

    found = {}
    for port, ends in shared.items():
        groups, coarse = _grouped(ends, finer), _grouped(ends, kind)
        if len(groups) > len(coarse) and not _fit_the_port(groups, port, graph):
            groups = coarse
        if _is_long(_port(port, graph)):
            # An end label on common ink would seem to count for all edges there.
            by_label = [part for group in groups for part in _by_end_label(group, graph)]
            if _fit_the_port(by_label, port, graph):
                groups = by_label
        owner = graph.end(port[0])
        # Lines side by side would miss a node as small as a point.
        most = max(owner.width, owner.height) // PITCH + 1
        if len(groups) > most:
            # At least part the edges that would read as leading into each other.
            groups = _grouped(ends, {end: _has_far_head(end, graph) for end in ends})
        found[port] = groups if len(groups) <= most else [ends]
        if not graph.apart.isdisjoint(ends):
            rest = ([end for end in group if end not in graph.apart] for group in found[port])
            found[port] = [*filter(None, rest), *([end] for end in ends if end in graph.apart)]
    return found


def _needs_an_end(edge: Edge, graph: Graph) -> bool:
    """Whether an edge must not share ink at both its ends."""
    # At a cluster's port one edge continues another, which takes nothing from its label.
    has_own_label = isinstance(edge.label, Label) and not edge.label.shared
    if has_own_label and edge.source in graph.nodes and edge.target in graph.nodes:
        return True
    return not is_one_way(arrows_of(edge))


def _has_far_head(end: EdgeEnd, graph: Graph) -> bool:
    e, role = end
    return bool(arrows_of(graph.edges[e])[1 - role].length)


def _port(name: PortName, graph: Graph) -> Port:
    return next(port for port in graph.end(name[0]).ports if port.id == name[1])


def _is_long(port: Port) -> bool:
    """Whether it is fixed and holds two lines with ease, as a field of a record does."""
    length = port.height if port.side in ("left", "right") else port.width
    return bool(port.side) and length >= 2 * PITCH


def _grouped(ends: list[EdgeEnd], kind: dict[EdgeEnd, Hashable]) -> list[list[EdgeEnd]]:
    groups = defaultdict(list)
    for end in ends:
        groups[kind[end]].append(end)
    return list(groups.values())


def _by_end_label(ends: list[EdgeEnd], graph: Graph) -> list[list[EdgeEnd]]:
    labels = {(e, role): label_at(graph.edges[e], role) for e, role in ends}
    texts = {end: own.text if isinstance(own, Label) else own for end, own in labels.items()}
    return _grouped(ends, texts)


def _fit_the_port(groups: list[list[EdgeEnd]], name: PortName, graph: Graph) -> bool:
    """Whether the groups are legible side by side. A port that is a point has its node's side."""
    owner, port = graph.end(name[0]), _port(name, graph)
    upright = port.side in ("left", "right")
    room = (port.height or owner.height) if upright else (port.width or owner.width)
    if not port.side:
        room = max(owner.width, owner.height)
    ends = ((graph.edges[e], role) for group in groups for e, role in group)
    widest = max(breadth(arrows_of(edge)[role], edge.width) for edge, role in ends)
    return widest * (len(groups) - 1) <= room + PORT_OVERHANG


def shared_ends(graph: Graph) -> dict[EdgeEnd, Hashable]:
    """The ends that have common ink at a port, each with a name for its group."""
    groups = (group for at_port in groups_at_ports(graph).values() for group in at_port)
    return {end: group[0] for group in groups if len(group) > 1 for end in group}


def without_ends_apart(graph: Graph, buses: Iterable[Bus]) -> Iterator[Bus]:
    for bus in buses:
        members = [e for e in bus.edges if (e, bus.role) not in graph.apart]
        if len(members) == len(bus.edges):
            yield bus
        elif len(members) > 1:
            yield bus._replace(edges=members)


def unambiguous(graph: Graph, buses: Iterable[Bus]) -> Iterator[Bus]:
    """The buses, without the edges that would mislead because their other end is shared too.

    Only a node that has no room joins parallel edges at both ends.
    """
    shared = shared_ends(graph)
    for bus in buses:
        members, reached = [], set()
        for e in bus.edges:
            if (far := shared.get((e, 1 - bus.role))) is not None:
                parallel = far in reached and bus.name != JOINED
                if parallel or _needs_an_end(graph.edges[e], graph):
                    continue
                reached.add(far)
            members.append(e)
        if len(members) > 1:
            shared.update(((e, bus.role), (members[0], bus.role)) for e in members)
        if len(members) > 1 or len(members) == len(bus.edges):
            yield bus._replace(edges=members)
