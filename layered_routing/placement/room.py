"""The room that nodes, their fixed ports and clusters take, in the routing frame."""

from collections import defaultdict
from collections.abc import Hashable

from ..geometry import Frame, Point
from ..geometry.frame import NORMALS
from ..model.checks import Graph
from ..model.graph import Edge, Label
from ..model.outline import box_of, extent_of, padding_of
from ..model.style import LABEL_GAP, LOOP_REACH, STUB, TITLE_INSET


class Room:
    def __init__(self, graph: Graph, frame: Frame) -> None:
        self._frame = frame
        self.extents = {name: frame.box_inward(extent_of(n)) for name, n in graph.nodes.items()}
        self.widths = {name: box.width for name, box in self.extents.items()}
        """A loop may go to either side, so each side gets half of its room."""
        loops: dict[Hashable, float] = defaultdict(float)
        for edge in graph.edges:
            if edge.source == edge.target and edge.source in graph.nodes:
                reach = LOOP_REACH + self.label_size(edge)[0]
                loops[edge.source] = max(loops[edge.source], reach)
        for name, reach in loops.items():
            self.widths[name] += reach

        self.ports: dict[tuple[Hashable, Hashable], tuple[float, float]] = {}
        """For each fixed port, how far from the node's middle its edges run. On a flank there is
        also the port's place along the node, from -1 to 1, with the sign of the flank."""
        for name, node in graph.nodes.items():
            for port in node.ports:
                if port.side:
                    box = self.extents[name]
                    x, y = frame.inward(box_of(port, node).center)
                    outward = NORMALS[frame.side_inward(port.side)][0]
                    along = 2 * (y - box.center[1]) / (box.height or 1)
                    across = outward * (box.width / 2 + STUB) if outward else x - box.center[0]
                    self.ports[name, port.id] = across, outward * along

        self.paddings = [
            {frame.side_inward(side): room for side, room in padding_of(cluster).items()}
            for cluster in graph.clusters
        ]
        self.titles = [
            cluster.title.width + 2 * TITLE_INSET[0]
            if cluster.title and not frame.transposed
            else 0
            for cluster in graph.clusters
        ]
        """How wide each cluster must be for its title."""

    def label_size(self, edge: Edge) -> Point:
        """The size of an edge's label, with its gap to the line."""
        if not isinstance(edge.label, Label):
            return 0, 0
        width, height = self._frame.size_inward(edge.label)
        return width + LABEL_GAP, height + LABEL_GAP
