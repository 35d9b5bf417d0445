"""Where each edge leaves its source and enters its target."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace

from ..errors import LayeredRoutingError
from ..model.graph import Edge, Port
from ..model.outline import is_diamond
from ..model.style import ARROW, CLEARANCE
from ..support.values import shown
from .grid import DOWN, UP, Course, Row, Slot, Stop, Visit
from .layers import Site

_WAY_OUT = {"top": UP, "bottom": DOWN}
# A stretch of a side that is shorter than this takes no free port while another one is longer.
_LEAST_SLOT = 6


def merged_ports(sites: Mapping[Hashable, Site], edges: Sequence[Edge]) -> list[Edge]:
    """Give the unnamed ends of the edges that run with the flow one port on each side of a node."""
    added: dict[Hashable, dict[str, Port]] = {name: {} for name in sites}

    def shared(node: Hashable, name: str) -> Hashable:
        if name not in added[node]:
            unused = name
            while any(port.id == unused for port in sites[node].node.ports):
                unused += "'"
            added[node][name] = Port(unused)
        return added[node][name].id

    merged = []
    for edge in edges:
        if sites[edge.source].layer < sites[edge.target].layer:
            if edge.source_port is None:
                edge = replace(edge, source_port=shared(edge.source, "out"))
            if edge.target_port is None:
                edge = replace(edge, target_port=shared(edge.target, "in"))
        merged.append(edge)
    for name, site in sites.items():
        site.node = replace(site.node, ports=(*site.node.ports, *added[name].values()))
    return merged


class Terminals:
    """Makes the first and the last stop of each course. Edges at one port get the same stop."""

    def __init__(self, sites: Mapping[Hashable, Site], rows: Sequence[Row]) -> None:
        self._sites, self._rows = sites, rows
        self._free_slots: dict[tuple[Site, int], list[Slot]] = {}
        self._stubs: dict[tuple[Site, Hashable, int], Stop] = {}
        self._named: dict[tuple[Site, Hashable], Visit] = {}

    def course(self, index: int, edge: Edge) -> Course:
        source, target = self._sites[edge.source], self._sites[edge.target]
        ways = self._bound_way(source, edge.source_port), self._bound_way(target, edge.target_port)
        if source.layer != target.layer:
            out = DOWN if source.layer < target.layer else UP
            back = -out
        else:
            # Nothing else uses the room above the first layer.
            out = back = ways[0] or ways[1] or (UP if source.layer == 0 else DOWN)
        out, back = ways[0] or out, ways[1] or back
        first = self._stop(source, edge.source_port, out, target.box.center[0])
        last = self._stop(target, edge.target_port, back, source.box.center[0])
        for stop, arrow in zip((first, last), edge.arrows or (0, ARROW * edge.directed)):
            stop.arrow = max(stop.arrow, arrow)
        return Course(index, edge, [(first, out), (last, -back)])

    def centre_lone_ports(self) -> None:
        """A bus belongs in the middle of its side, and so does the one edge at a diamond's tip."""
        shared = {stop for stop, _ in self._named.values()}
        for (site, _), (slot, *others) in self._free_slots.items():
            lone = not others and len(slot.stops) == 1
            if lone and (slot.stops[0] in shared or is_diamond(site.node)):
                middle = slot.clamp(site.box.center[0])
                room = min(middle - slot.low, slot.high - middle) / 2
                if room:
                    play = 0 if is_diamond(site.node) else min(CLEARANCE, room)
                    slot.low, slot.high, slot.fixed = middle - play, middle + play, True

    def _bound_way(self, site: Site, port: Hashable) -> int | None:
        """The way out of a port that has no choice."""
        if port in site.anchors:
            return _WAY_OUT.get(site.anchors[port].side)
        return self._named[site, port][1] if (site, port) in self._named else None

    def _stop(self, site: Site, port: Hashable, way: int, toward: float) -> Stop:
        if (site, port) in self._named:
            return self._named[site, port][0]
        row = self._rows[site.layer]
        anchor = site.anchors.get(port)
        if anchor is None:
            slots = self._slots(site, way)
            slot = slots[0]
            if len(slots) > 1:
                slot = min(slots, key=lambda slot: abs(slot.clamp(toward) - toward))
            stop = slot.add(toward, site.box.bottom if way == DOWN else site.box.top)
        elif anchor.side in _WAY_OUT:
            row.sides.append(
                Slot(row, anchor.along - anchor.play, anchor.along + anchor.play, fixed=True)
            )
            stop = row.sides[-1].add(anchor.along, anchor.level)
        else:
            return self._stub(site, port, way)
        if port is not None:
            self._named[site, port] = stop, way
        return stop

    def _stub(self, site: Site, port: Hashable, way: int) -> Stop:
        """The lane by which edges get from a port on the left or right side to a channel."""
        if (site, port, way) not in self._stubs:
            anchor = site.anchors[port]
            right = anchor.side == "right"
            gap = self._rows[site.layer].gap_beside(site, anchor.side)
            if gap.high - gap.low < 0.5:
                raise LayeredRoutingError(
                    f"node {shown(site.node.id)}: the next node leaves no room for the edges "
                    f"of port {shown(port)}"
                )
            stop = gap.add(anchor.level + (2 if right else -2) * ARROW, anchor.along)
            depth = -way * anchor.along
            stop.stub, stop.nest = anchor.level, (-1, depth) if right else (1, -depth)
            self._stubs[site, port, way] = stop
        return self._stubs[site, port, way]

    def _slots(self, site: Site, way: int) -> list[Slot]:
        if (site, way) not in self._free_slots:
            box = site.box
            bare = not (site.ports or site.labels)
            free = [site.usable(box.left, box.right)] if bare else _free_stretches(site, way)
            row = self._rows[site.layer]
            self._free_slots[site, way] = [Slot(row, low, high) for low, high in free]
            row.sides += self._free_slots[site, way]
        return self._free_slots[site, way]


def _free_stretches(site: Site, way: int) -> list[tuple[float, float]]:
    """The parts of the top or bottom side that fixed ports and labels leave free."""
    side, box = "bottom" if way == DOWN else "top", site.box
    ports = [(area.left, area.right) for own, area in site.ports.values() if own == side]
    lines = [(a.along - a.play, a.along + a.play) for a in site.anchors.values() if a.side == side]
    labels = [
        (label.left, label.right)
        for label in site.labels
        if (label.bottom > box.bottom if way == DOWN else label.top < box.top)
    ]
    ends = site.usable(box.left, box.right)
    return (
        _free(*ends, lines + ports + labels, _LEAST_SLOT)
        or _free(*ends, lines + ports, _LEAST_SLOT)
        or _free(*ends, lines, _LEAST_SLOT)
        or _free(box.left, box.right, lines, 0)
    )


def _free(
    low: float, high: float, taken: list[tuple[float, float]], least: float
) -> list[tuple[float, float]]:
    """The stretches between `low` and `high`, longer than `least`, that nothing has taken."""
    free = []
    for start, end in [*sorted(taken), (high, high)]:
        if min(start, high) - low > least:
            free.append((low, min(start, high)))
        low = max(low, end)
    return free
