"""The places of the ports on a cluster's flanks.

Such a port lies abreast of its node if the way is clear, and otherwise at the end of a *strip*:
room for its edge that is opened across the whole content.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from itertools import accumulate
from math import inf

from ..geometry import Box, Frame, Point, bands, hull, spanning
from ..model.graph import Edge, Label, Node
from ..model.outline import box_of, extent_of
from ..model.settings import Settings
from ..model.style import ARROW, CLEARANCE, STUB
from ..model.terminal import Terminal
from .terminals import Slot


def flank_ports(
    nodes: Mapping[Hashable, Node],
    edges: Sequence[Edge],
    slots: Mapping[Terminal, Slot],
    settings: Settings,
) -> tuple[dict[Terminal, Point], list[Box], Callable[[Point], Point]]:
    """A point in line with each port, the ports' room, and how far the strips shift a point."""
    frame = Frame(settings.direction)
    extents = {name: frame.box_inward(extent_of(node)) for name, node in nodes.items()}
    whole = hull(extents.values())
    labelled: dict[Hashable, float] = {
        end: frame.size_inward(edge.label)[1] + 2 * settings.label_gap
        for edge in edges
        for end in (edge.source, edge.target)
        if isinstance(edge.label, Label)
    }
    abreast, cuts = _ways_out(nodes, edges, slots, extents, labelled, frame)
    breadths = {
        name: max(slots[name].before + slots[name].after, settings.track_spacing)
        + 2 * labelled.get(name, 0)
        for name in sorted(cuts, key=cuts.__getitem__)
    }

    def opening(along: float) -> float:
        return sum(breadth for name, breadth in breadths.items() if cuts[name] < along)

    wanted = {name: along + opening(along) for name, along in abreast.items()}
    for (name, breadth), opened in zip(breadths.items(), accumulate(breadths.values())):
        wanted[name] = cuts[name] + opened - breadth / 2
    # Slots count from the top or the left, which may be against the flow.
    places = _lined_up({name: frame.sign * along for name, along in wanted.items()}, slots)
    spots, room = {}, []
    for name, place in places.items():
        across = whole.left - STUB if slots[name].side == "left" else whole.right + STUB
        reach = (place - slots[name].before, place + slots[name].after)
        spots[name] = frame.outward((across, frame.sign * place))
        room.append(spanning(frame.outward((across, frame.sign * along)) for along in reach))
    return spots, room, lambda point: frame.outward((0, opening(frame.inward(point)[1])))


def _ways_out(
    nodes: Mapping[Hashable, Node],
    edges: Sequence[Edge],
    slots: Mapping[Terminal, Slot],
    extents: Mapping[Hashable, Box],
    labelled: Mapping[Hashable, float],
    frame: Frame,
) -> tuple[dict[Terminal, float], dict[Terminal, float]]:
    """Along the flow: where the ports lie that are abreast, and where the others' strips open."""
    names, boxes = list(extents), list(extents.values())
    layers = {names[k]: hull(boxes[k] for k in band) for band in bands(boxes) for k in band}
    ends: dict[Hashable, list[tuple[Node, Hashable, bool]]] = defaultdict(list)
    for edge in edges:
        if edge.source in nodes:
            ends[edge.target].append((nodes[edge.source], edge.source_port, True))
        if edge.target in nodes:
            ends[edge.source].append((nodes[edge.target], edge.target_port, False))
    abreast, cuts = {}, {}
    for name, slot in slots.items():
        if not ends[name]:
            cuts[name] = hull(boxes).top - ARROW
            continue
        node, port_id, leaves = ends[name][0]
        port = next((port for port in node.ports if port.id == port_id and port.side), None)
        along = frame.inward((box_of(port, node) if port else box_of(node)).center)[1]
        side = frame.side_inward(str(port.side)) if port else None
        lone = len(ends[name]) == 1 and name not in labelled
        if lone and side in (None, slot.side) and _is_clear(node.id, along, slot.side, extents):
            abreast[name] = along
        elif side == "bottom" or (side != "top" and leaves):
            cuts[name] = layers[node.id].bottom + STUB / 2
        else:
            cuts[name] = layers[node.id].top - ARROW
    return abreast, cuts


def _is_clear(name: Hashable, along: float, side: str, extents: Mapping[Hashable, Box]) -> bool:
    """Whether a line from a node to a flank passes the other nodes."""
    return not any(
        box.top - CLEARANCE < along < box.bottom + CLEARANCE
        and (box.left < extents[name].left) == (side == "left")
        for other, box in extents.items()
        if other != name
    )


def _lined_up(
    wanted: Mapping[Terminal, float], slots: Mapping[Terminal, Slot]
) -> dict[Terminal, float]:
    """Places near the wanted ones, with the ports of each side in their order and apart."""
    places = {}
    for side in dict.fromkeys(slot.side for slot in slots.values()):
        row = sorted((name for name in wanted if slots[name].side == side), key=wanted.__getitem__)
        ranked = [name for name in row if slots[name].rank is not None]
        in_order = iter(sorted(ranked, key=lambda name: slots[name].rank or 0))
        free = -inf
        for holder in row:
            name = holder if slots[holder].rank is None else next(in_order)
            places[name] = max(wanted[holder], free + slots[name].before)
            free = places[name] + slots[name].after
    return places
