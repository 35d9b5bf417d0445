"""ELK's edges. A hyperedge becomes an edge from each source to each target, with common ports."""

from collections import defaultdict
from collections.abc import Container, Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from ...formats.host_json import Data
from ...geometry import Frame, Point, hull, spanning
from ...model.graph import Cluster, Edge, Label, Node, Port
from ...model.outline import box_of
from ...support.values import json_id
from .labels import edge_labels, read_label, stacked
from .options import amount, flag, option
from .sections import read_paths
from .tree import ElkEdge, ElkEnd, ElkNode, Tree

Owner = TypeVar("Owner", Node, Cluster)

# Where the flow is vertical and where it is horizontal. ELK turns "up" to the right.
_LABEL_SIDES = {"ALWAYS_UP": ("right", "left"), "ALWAYS_DOWN": ("left", "right")}
# An end further than this from its node or port was left behind when the node was dragged.
_STALE = 1


class EdgeReader:
    """Reads the `edges`, and collects the ports and labels that they add to their ends.

    `placed` has the nodes and clusters if the file's layout stands. The edges with no port of a
    shape in `merging` leave it at one point, and enter it at one.
    """

    def __init__(
        self, tree: Tree, placed: Mapping[Hashable, Node | Cluster], merging: Container[ElkNode]
    ) -> None:
        self._placed, self._merging = placed, merging
        self._given = {(own.id, port.id): port for own in placed.values() for port in own.ports}
        self._ports: dict[Hashable, dict[Hashable, Port]] = defaultdict(dict)
        self._labels: dict[Hashable, list[Label]] = defaultdict(list)
        self.edges: list[Edge] = []
        self.levels = [link.level for link in tree.links for _ in link.pairs]
        self.label_corners: list[Point | None] = []
        """Where the file has the label of each edge."""
        for link in tree.links:
            with link.located():
                self._read(link, tree.origin(link))

    def completed(self, owner: Owner) -> Owner:
        if owner.id not in self._ports and owner.id not in self._labels:
            return owner
        ports = [*owner.ports, *self._ports[owner.id].values()]
        labels = [*owner.outside_labels, *self._labels[owner.id]]
        return replace(owner, ports=ports, outside_labels=labels)

    def set_label_sides(self, directions: Mapping[ElkNode, str]) -> None:
        for k, (edge, level) in enumerate(zip(self.edges, self.levels)):
            stated = option(level.data, "layered.edgeLabels.sideSelection") if edge.label else ""
            if stated in _LABEL_SIDES and not edge.label_side:
                vertical, horizontal = _LABEL_SIDES[stated]
                side = horizontal if Frame(directions[level]).transposed else vertical
                self.edges[k] = replace(edge, label_side=side)

    def _read(self, link: ElkEdge, origin: Point) -> None:
        key = None if link.data.get("id") is None else json_id(link.data["id"])
        labels, thickness = edge_labels(link.data), amount(link.data, "edge.thickness")
        for (source, target), path in zip(link.pairs, read_paths(link, origin)):
            if not (path and self._meets(source, path[0]) and self._meets(target, path[-1])):
                path = []
            fields: dict[str, Any] = {kind: stacked(own)[0] for kind, own in labels.items()}
            if link.is_hyperedge:
                fields = {kind: replace(label, shared=True) for kind, label in fields.items()}
            for role, end, tip in (("source", source, path[:1]), ("target", target, path[-1:])):
                port = self._common_port(link, role, end) if end.port is None else end.port
                if tip and port == end.port and role + "_label" in labels:
                    # ELK has made room for the label there, so both it and the end stay.
                    del fields[role + "_label"]
                    self._fix_labels(end, labels[role + "_label"], origin)
                    port = self._pin(end, (role, link.index), tip[0]) if port is None else port
                fields[role + "_port"] = port
            if "label" in labels and _is_inline(labels["label"][0], origin, path):
                fields["label_side"] = "on"
            if thickness > 1:
                fields["width"] = thickness
            boxes = [box_of(read_label(label, *origin)) for label in labels.get("label", ())]
            self.label_corners.append(hull(boxes)[:2] if boxes else None)
            self.edges.append(
                Edge(source.shape.id, target.shape.id, key=key, waypoints=path, **fields)
            )
            labels = {}

    def _meets(self, end: ElkEnd, point: Point) -> bool:
        if end.shape.id not in self._placed:
            return False
        owner = self._placed[end.shape.id]
        port = self._given.get((owner.id, end.port))
        box = box_of(port, owner) if port else box_of(owner)
        if port and port.anchor:
            box = spanning(
                [box[:2], box[2:], (box.left + port.anchor[0], box.top + port.anchor[1])]
            )
        return box.grown(_STALE).holds(spanning([point]))

    def _common_port(self, link: ElkEdge, role: str, end: ElkEnd) -> Hashable:
        if end.shape not in self._merging and not link.is_hyperedge:
            return None
        # Edges within a cluster and edges around it meet it from different sides.
        name = (role, "all", link.level is end.shape)
        port = Port(name if end.shape in self._merging else (role, link.index))
        return self._ports[end.shape.id].setdefault(port.id, port).id

    def _pin(self, end: ElkEnd, name: Hashable, point: Point) -> Hashable:
        x, y = end.shape.corner
        self._ports[end.shape.id][name] = Port(name, point[0] - x, point[1] - y)
        return name

    def _fix_labels(self, end: ElkEnd, labels: Sequence[Data], origin: Point) -> None:
        dx, dy = origin[0] - end.shape.corner[0], origin[1] - end.shape.corner[1]
        self._labels[end.shape.id] += [read_label(label, dx, dy) for label in labels]


def _is_inline(label: Data, origin: Point, path: Sequence[Point]) -> bool:
    """An option that was passed to `layout` leaves no trace, but a label on its line shows."""
    box = box_of(read_label(label, *origin))
    core = box.grown(-min(box.width, box.height) / 4)
    crossed = box.width > 0 and core.meets_path(path)
    return crossed or flag(label, "edgeLabels.inline")
