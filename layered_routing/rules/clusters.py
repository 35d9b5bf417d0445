"""The rules of clusters: what their boxes hold, and what crosses their borders and titles."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence

from ..geometry import Point
from ..model.graph import Cluster
from ..model.hierarchy import Hierarchy
from ..model.style import NEAR
from .breaches import HEAD_OVERLAP, SLACK, Breach, Finding
from .parts import Parts, area_of
from .sweep import between, holds, meetings, on_line, overlaps_between, pierces, point_at, skirts


class ClusterRules:
    """The work grows with the sum of the depths at which the nodes and the lines lie."""

    def __init__(self, parts: Parts, clusters: Sequence[Cluster], tree: Hierarchy) -> None:
        self._parts, self._tree = parts, tree
        self._ids = [cluster.id for cluster in clusters]
        self._boxes = [area_of(cluster) for cluster in clusters]
        self._held = [set(nodes) for nodes in self._tree.nodes]
        titled = [(cluster, cluster.title) for cluster in clusters if cluster.title]
        self._titles = [area_of(title, cluster.x, cluster.y) for cluster, title in titled]
        self._titled = [cluster.id for cluster, _ in titled]

    def findings(self) -> Iterator[Finding]:
        yield from self._members_outside()
        yield from self._intruders()
        yield from self._lines_at_borders()
        yield from self._at_titles()

    def _members_outside(self) -> Iterator[Finding]:
        tree, nodes = self._tree, self._parts.nodes
        for k, box in enumerate(self._boxes):
            members = [(name, nodes[name]) for name in tree.nodes[k] if name in nodes]
            members += [(self._ids[j], self._boxes[j]) for j in tree.children[k]]
            for name, inner in members:
                if not holds(box, inner, HEAD_OVERLAP):
                    yield Breach.MEMBER_OUTSIDE.found(
                        (), (name, self._ids[k]), between(inner, inner)
                    )

    def _intruders(self) -> Iterator[Finding]:
        """Nodes that reach into a cluster not theirs, and labels that lie across a border."""
        names, tags = list(self._parts.nodes), self._parts.tags
        boxes = [*self._parts.nodes.values(), *(tag.box for tag in tags)]
        for j, k in overlaps_between(boxes, self._boxes):
            if j < len(names) and names[j] in self._held[k]:
                continue
            name, at = self._ids[k], between(boxes[j], self._boxes[k])
            if j < len(names):
                yield Breach.FOREIGN_NODE.found((), (names[j], name), at)
            elif not holds(self._boxes[k], boxes[j], HEAD_OVERLAP):
                yield Breach.LABEL_ON_BORDER.found((tags[j - len(names)].edge,), (name,), at)

    def _lines_at_borders(self) -> Iterator[Finding]:
        crossings: dict[tuple[int, int], list[Point]] = defaultdict(list)
        for axis, lines in enumerate(self._parts.lines):
            for k, met in meetings(lines, self._boxes, axis, NEAR):
                box = self._boxes[k]
                first, last = box[1 - axis], box[3 - axis]
                start, end = box[axis] + NEAR, box[axis + 2] - NEAR
                for line in met:
                    at, low, high, e, _ = line
                    if not start < at < end and skirts(line, box, axis):
                        place = on_line(line, box, axis)
                        yield Breach.ALONG_BORDER.found((e,), (self._ids[k],), place)
                    if low <= first + SLACK and pierces(line, box, axis):
                        crossings[e, k].append(point_at(at, first, axis))
                    if high >= last - SLACK and pierces(line, box, axis):
                        crossings[e, k].append(point_at(at, last, axis))
        for (e, k), places in crossings.items():
            ends = self._parts.routes[e].source, self._parts.routes[e].target
            held = sum(self._holds(k, end) for end in ends)
            on_it = sum(self._tree.index.get(end) == k for end in ends)
            if len(places) > (on_it or held % 2):
                problem = Breach.REENTERS if held or on_it else Breach.FOREIGN_CLUSTER
                yield problem.found((e,), (self._ids[k],), places[0])

    def _holds(self, cluster: int, end: Hashable) -> bool:
        tree = self._tree
        if end not in tree.index:
            return end in self._held[cluster]
        return cluster in tree.around(tree.holder(end))

    def _at_titles(self) -> Iterator[Finding]:
        titles, tags = self._titles, self._parts.tags
        for axis, lines in enumerate(self._parts.lines if titles else ()):
            for k, met in meetings(lines, titles, axis):
                for line in (line for line in met if pierces(line, titles[k], axis)):
                    at = on_line(line, titles[k], axis)
                    yield Breach.THROUGH_TITLE.found((line[3],), (self._titled[k],), at)
        for j, k in overlaps_between([tag.box for tag in tags], titles):
            at = between(tags[j].box, titles[k])
            yield Breach.LABEL_ON_TITLE.found((tags[j].edge,), (self._titled[k],), at)
