"""The buses that `merge_ports` asks for, and those that a node without room needs."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import accumulate

from ..geometry import Frame
from ..model.anchors import arrows_of, breadth, usable
from ..model.bus import JOINED, SOURCE, TARGET, Bus
from ..model.checks import Graph
from ..model.graph import Node
from ..model.outline import box_of
from ..model.settings import Settings
from .ends import Fan, Layers, apart_by_label, fans, look, node_at, port_at, side_toward
from .groups import unambiguous

# Even with buses off, a node gets a bus if it would otherwise have to grow by more than this and
# to over twice its size.
_MOST_GROWTH = 80
# With room for fewer ends than this around it, a node's edges are joined wherever they come from.
_ROOM_FOR_SIDES = 12


def forward_ends(graph: Graph, settings: Settings, layers: Layers | None) -> Iterator[Bus]:
    """For `merge_ports`: the like free ends of all edges that run with the flow."""
    frame, found = Frame(settings.direction), defaultdict(list)

    def is_forward(a: Node, b: Node) -> bool:
        if layers:
            return layers[a.id] < layers[b.id]
        return frame.box_inward(box_of(a)).bottom < frame.box_inward(box_of(b)).top

    for e, edge in enumerate(graph.edges):
        a, b = graph.nodes.get(edge.source), graph.nodes.get(edge.target)
        if a and b and edge.style != "invis" and is_forward(a, b):
            for role in (SOURCE, TARGET):
                if port_at(edge, role) is None:
                    found[role, node_at(edge, role), look(edge)].append(e)
    buses = (Bus(role, edges, ("out", "in")[role]) for (role, _, _), edges in found.items())
    return unambiguous(graph, buses)


def at_full_nodes(
    graph: Graph, settings: Settings, layers: Layers | None, among: Sequence[int]
) -> Iterator[Bus]:
    """The like ends on each side that has no room for them all."""
    if not (full := full_sides(graph, settings, layers)):
        return
    crowded = {node for node, _ in full}
    near = [
        e for e in among if not crowded.isdisjoint((graph.edges[e].source, graph.edges[e].target))
    ]
    joined: dict[tuple[Fan, int], list[int]] = defaultdict(list)
    for fan, members in fans(graph, layers, near).items():
        if (fan.node, fan.side) in full:
            if not layers and full[fan.node, fan.side] < _ROOM_FOR_SIDES:
                fan = fan._replace(side="")
            if not layers:
                for number, part in enumerate(apart_by_label(graph, members, fan.role)):
                    joined[fan, number] += part
                continue
            # Parallel edges go to different buses, since on one line they would pass for one edge.
            twins: Counter[Hashable] = Counter()
            for e in members:
                other = node_at(graph.edges[e], 1 - fan.role)
                joined[fan, twins[other]].append(e)
                twins[other] += 1
    buses = (Bus(fan.role, edges, JOINED) for (fan, _), edges in joined.items() if len(edges) > 1)
    yield from unambiguous(graph, buses)


def full_sides(
    graph: Graph, settings: Settings, layers: Layers | None
) -> dict[tuple[Hashable, str], int]:
    """The nodes and sides whose free ends do not fit, each with how many fit around the node."""
    if layers and settings.sides != "all" and not settings.buses:
        return {}
    at_node = defaultdict(list)
    for edge in graph.edges:
        if edge.style != "invis":
            at_node[edge.source].append((edge, SOURCE))
            at_node[edge.target].append((edge, TARGET))
    frame = Frame(settings.direction)
    full: dict[tuple[Hashable, str], int] = {}
    for name, ends in at_node.items():
        if len(ends) < 3 or not (node := graph.nodes.get(name)):
            continue
        free = {port.id for port in node.ports if not port.side}
        sides: dict[str | None, dict[Hashable, float]] = defaultdict(dict)
        for k, (edge, role) in enumerate(ends):
            other, port = node_at(edge, 1 - role), port_at(edge, role)
            if (port is None or port in free) and (other in graph.nodes or not layers):
                side = side_toward(graph, layers, name, other)
                sides[side][k if port is None else (port,)] = breadth(arrows_of(edge)[role])
        widths = [width for at_side in sides.values() for width in at_side.values()]
        across, along = (_usable(node, size) for size in frame.size_inward(node))
        if sum(widths) <= across:
            continue
        if not layers:
            # The ends keep half their breadth from the corners.
            mean = sum(widths) / len(widths)
            room = 2 * sum(max(int(side / mean), 1) for side in (across, along))
            full |= {(name, side): room for side in sides if side and len(widths) > room}
            continue
        if node.grows and settings.align and not (settings.keep_nodes or node.outside_labels):
            if settings.buses:
                continue
            across += max(across, _MOST_GROWTH)
        # What does not fit a side goes to the flanks, unless loops or flat edges have those.
        flat = {node_at(edge, 1 - role) for edge, role in ends}
        flanks = 2 - min(sum(layers.get(other) == layers[name] for other in flat), 2)
        sides.pop(None, None)
        spare = flanks * (along // max(widths)) if settings.sides == "all" else 0
        for excess, side in sorted(
            (_excess([*at_side.values()], across), s) for s, at_side in sides.items()
        ):
            if side and excess > spare:
                full[name, side] = 0
            else:
                spare -= excess
    return full


def _usable(node: Node, size: float) -> float:
    low, high = usable(node, 0, size)
    return high - low


def _excess(widths: list[float], room: float) -> int:
    """How many ends, the widest first, do not fit a side. One always does."""
    if len(widths) < 2:
        return 0
    return sum(taken > room for taken in accumulate(sorted(widths)))
