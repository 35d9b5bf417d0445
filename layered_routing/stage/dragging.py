"""The commonest edit, in which nodes have moved and nothing else has changed.

A drawing keeps a record of how it came about. So after a drag the buses need not be chosen again,
no edge needs to be recognised, and only the surroundings of what has moved are judged.
"""

from collections.abc import Hashable, Mapping
from dataclasses import replace

from ..geometry import Frame
from ..layered import Routed
from ..model.checks import Graph
from ..model.drawing import Drawing
from ..model.graph import Node
from ..model.obstacles import segments
from ..model.outline import box_of
from ..model.settings import Settings
from ..rules import Finding, findings_around
from .previous import in_wake, with_layers_of
from .start import Record, Start
from .via import missed_via


class Drag(Start):
    def __init__(
        self, previous: Drawing, settings: Settings, moved: Mapping[Hashable, Node]
    ) -> None:
        record: Record = previous._record
        kept = {
            e: route
            for e, route in enumerate(record.routes)
            if route.source not in moved and route.target not in moved
            if not (route.via and moved and missed_via(route.via, route.points))
        }
        graph = replace(record.graph, nodes={**record.graph.nodes, **moved})
        super().__init__(Routed(graph, kept), settings)
        self._previous, self._moved = previous, moved
        self._left = [box_of(record.graph.nodes[name]) for name in moved]
        self.draft.former = former = {e: record.routes[e].points for e in self.draft.loose}
        self.draft.vacated = self._left + [b for path in former.values() for _, b in segments(path)]

    def judge(self) -> tuple[list[Finding], list[Finding]]:
        draft = self.draft
        nets = {f for e in draft.loose for f in draft.obstacles.sharing.net(e)}
        old = [flaw for flaw in self._previous._record.flaws if not flaw.names(nets, self._moved)]
        new = findings_around(draft.obstacles, draft.settings.direction, nets, self._moved)
        return new + old, [flaw for flaw in old if not in_wake(flaw, self._left)]

    def finished(self, drawing: Drawing) -> Drawing:
        return drawing if self._moved else with_layers_of(self._previous, drawing)


def drag_since(previous: Drawing, given: Graph, settings: Settings) -> Drag | None:
    """The caller may have edited the nodes that it gave last time, or those that it got back."""
    record: Record | None = previous._record
    if not record or record.given.edges != given.edges:
        return None
    if replace(record.settings, keep_nodes=settings.keep_nodes) != settings:
        return None
    for before in record.given, previous:
        if [*before.nodes] == [*given.nodes] and [*before.clusters] == [*given.clusters]:
            moved = _moved(before.nodes, given, record.graph, settings)
            if moved is not None:
                return Drag(previous, settings, moved)
    return None


def _moved(
    before: Mapping[Hashable, Node], given: Graph, drawn: Graph, settings: Settings
) -> dict[Hashable, Node] | None:
    """The drawn nodes that follow the given ones, unless more than a few positions have changed."""
    pairs = zip(before.values(), given.nodes.values())
    changed = [(old, new) for old, new in pairs if old is not new and old != new]
    if any(replace(old, x=new.x, y=new.y) != new for old, new in changed):
        return None
    pairs = zip(before.values(), drawn.nodes.values())
    in_place = [*given.clusters] == [*drawn.clusters] and all(
        a is b or box_of(a) == box_of(b) for a, b in pairs
    )
    if settings.keep_nodes:
        follows = in_place
    else:
        # Layers that were moved as a whole stay where they are, if the drag is along one.
        inward = Frame(settings.direction).inward
        along = all(inward((a.x, a.y))[1] == inward((b.x, b.y))[1] for a, b in changed)
        rigid = not (settings.align or drawn.clusters)
        follows = not changed or (
            2 * len(changed) <= len(before) and (in_place or (along and rigid))
        )
    if not follows:
        return None
    moved = {}
    for old, new in changed:
        node = drawn.nodes[new.id]
        moved[new.id] = replace(node, x=new.x + (node.x - old.x), y=new.y + (node.y - old.y))
    return moved
