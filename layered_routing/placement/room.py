"""The room that nodes, their fixed ports and clusters take, in the routing frame."""

from collections import defaultdict
from collections.abc import Hashable

from ..geometry import NOISE, Frame, Point
from ..geometry.frame import NORMALS
from ..model.checks import Graph
from ..model.graph import Edge, Label
from ..model.outline import box_of, extent_of, padding_of, title_width
from ..model.style import LABEL_GAP, LOOP_REACH, STUB


class Room:
    def __init__(self, graph: Graph, frame: Frame) -> None:
        self._frame = frame
        self.extents = {name: frame.box_inward(extent_of(n)) for name, n in graph.nodes.items()}
        """Each node with its ports, its outside labels and its loops."""
        loops: dict[Hashable, float] = defaultdict(float)
        for edge in graph.edges:
            if edge.source == edge.target and edge.source in graph.nodes:
                reach = LOOP_REACH + self.label_size(edge)[0]
                loops[edge.source] = max(loops[edge.source], reach)
        for name, reach in loops.items():
            box = self.extents[name]
            # The stage prefers the right side of the page for a loop, or else its top.
            left, right = (
                (box.left - reach, box.right) if frame.transposed else (box.left, box.right + reach)
            )
            self.extents[name] = box._replace(left=left, right=right)
        self.widths = {name: box.width for name, box in self.extents.items()}

        self._ends: dict[tuple[Hashable, Hashable], tuple[float, float]] = {}
        self.has_ports = False
        for name, node in graph.nodes.items():
            extent, box = self.extents[name], frame.box_inward(box_of(node))
            middle = box.center[0] - extent.center[0]
            if abs(middle) > NOISE:
                self._ends[name, None] = middle, 0
            for port in (port for port in node.ports if port.side):
                x, y = frame.inward(box_of(port, node).center)
                outward = NORMALS[frame.side_inward(str(port.side))][0]
                along = outward * 2 * (y - box.center[1]) / (box.height or 1)
                across = (
                    middle + outward * (box.width / 2 + STUB) if outward else x - extent.center[0]
                )
                self._ends[name, port.id], self.has_ports = (across, along), True

        self.paddings = [
            {frame.side_inward(side): room for side, room in padding_of(cluster).items()}
            for cluster in graph.clusters
        ]
        self.titles = [0 if frame.transposed else title_width(each) for each in graph.clusters]
        """How wide each cluster must be for its title."""

    def end(self, node: Hashable, port: Hashable) -> tuple[float, float]:
        """How far from the middle of a node's extent the edges of a port run.

        For a port on a flank there is also its place along the node, with the sign of the flank.
        """
        return self._ends.get((node, port)) or self._ends.get((node, None), (0, 0))

    def label_size(self, edge: Edge) -> Point:
        """The size of an edge's label, with its gap to the line."""
        if not isinstance(edge.label, Label):
            return 0, 0
        width, height = self._frame.size_inward(edge.label)
        return width + LABEL_GAP, height + LABEL_GAP
