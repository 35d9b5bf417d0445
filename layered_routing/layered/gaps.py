"""Routing the channel between each row and the next."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from ..channel.edges import BOTTOM, TOP, Channel
from ..channel.plan import Strategy, plan_tracks
from ..geometry import merge_noise
from ..model.sharing import Sharing
from ..model.style import CLEARANCE
from .grid import DOWN, Course, Row, Visit, wires


@dataclass(frozen=True)
class _Gap(Channel):
    """A channel crossed by `edges` of the drawing, whose far ends decide what may share ink."""

    sharing: Sharing = field(kw_only=True)
    edges: Sequence[int] = field(kw_only=True)
    strict: bool = field(kw_only=True)

    def may_share(self, e: int, f: int) -> bool:
        return self.sharing.may_share(self.edges[e], self.edges[f])

    def is_complete(self, edges: Sequence[int]) -> bool:
        one_pin = any(len({ports[e] for e in edges}) == 1 for ports in self.ports)
        return one_pin or self.sharing.is_complete([self.edges[e] for e in edges])

    def crowded(self, e: int, f: int) -> bool:
        return self.strict and super().crowded(e, f)


@dataclass
class RoutedGap:
    """`turns` has, for each wire that bends, its corners in order as ``(column, track)``."""

    tracks: int = 0
    lower_bound: int = 0
    doglegs: int = 0
    turns: dict[tuple[int, Visit], list[tuple[float, int]]] = field(default_factory=dict)


def route_gaps(
    courses: list[Course],
    rows: Sequence[Row],
    sharing: Sharing,
    strategy: Strategy,
    clearance: float | None,
    time_limit: float | None,
) -> list[RoutedGap]:
    """Gap k lies above row k, and the last one below all rows."""
    stops = [stop for row in rows for slot in row.gaps + row.sides for stop in slot.stops]
    column = merge_noise(stop.x for stop in stops)
    for stop in stops if column else ():
        stop.x = column.get(stop.x, stop.x)

    position = {row: k for k, row in enumerate(rows)}
    users = Counter(
        stop for course in courses for stop in (course.visits[0][0], course.visits[-1][0])
    )
    crossing: dict[int, list[tuple[Course, Visit, Visit]]] = defaultdict(list)
    for course, start, end in wires(courses):
        shares = users[course.visits[0][0]] + users[course.visits[-1][0]] > 2
        if start[0].x != end[0].x or shares:
            crossing[position[start[0].slot.row] + (start[1] == DOWN)].append((course, start, end))
    return [
        _route(crossing[k], sharing, strategy, clearance, time_limit)
        if crossing[k]
        else RoutedGap()
        for k in range(len(rows) + 1)
    ]


def _route(
    crossing: list[tuple[Course, Visit, Visit]],
    sharing: Sharing,
    strategy: Strategy,
    clearance: float | None,
    time_limit: float | None,
) -> RoutedGap:
    sources, targets, reversed_wires, u_turns = [], [], [], {}
    for e, (_, (a, leaving), (b, arriving)) in enumerate(crossing):
        backward = leaving != DOWN
        if leaving != arriving:
            u_turns[e] = TOP if leaving == DOWN else BOTTOM
            # The busier stop takes the natural role on its wall, so that it joins the net there.
            backward ^= len(b.wired(leaving)) > len(a.wired(leaving))
        reversed_wires.append(backward)
        sources.append(b.x if backward else a.x)
        targets.append(a.x if backward else b.x)
    edges = [course.index for course, _, _ in crossing]
    channel = _Gap(
        edges,
        sources,
        targets,
        CLEARANCE if clearance is None else clearance,
        u_turns,
        sharing=sharing,
        edges=edges,
        strict=clearance is not None,
    )
    # Our own clearance is only for looks, and doglegs look worse than near misses.
    lesser = (CLEARANCE / 2, CLEARANCE / 4) if clearance is None else ()
    plan = plan_tracks(channel, strategy, time_limit, lesser)

    gap = RoutedGap(plan.height, plan.lower_bound)
    for e, (course, start, _) in enumerate(crossing):
        if sources[e] == targets[e]:
            continue
        first, last = plan.trunks.first[e], plan.trunks.last[e]
        corners = [(sources[e], plan.track[first]), (targets[e], plan.track[last])]
        if first != last:
            jog = plan.trunks.jogs[first]
            corners[1:1] = (jog, plan.track[first]), (jog, plan.track[last])
            gap.doglegs += 1
        gap.turns[course.index, start] = corners[::-1] if reversed_wires[e] else corners
    return gap
