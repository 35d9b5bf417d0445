"""Having dot order and space the nodes of given layers. It sees only their `skeleton`."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from math import sqrt

from ..buses import Layers, choose_buses, with_ports
from ..buses.ends import SOURCE
from ..errors import LayeredRoutingError
from ..geometry import Box, Frame, Point, hull
from ..geometry.frame import NORMALS
from ..model.checks import Graph
from ..model.graph import Edge, Label, Node
from ..model.hierarchy import ROOT
from ..model.options import Options
from ..model.outline import box_of, extent_of
from ..model.style import LABEL_GAP, LOOP_REACH, PADDING, POINTS_PER_INCH
from ..runtime.cgraph import Context
from ..runtime.library import Graphviz, effort
from .skeleton import End, Segment, Skeleton

# Graphviz keeps some lengths in 16 bits.
_LARGEST_SIZE = 30_000
# From one line to the next where they pass a layer: enough for alignment to slide them.
_LANE = 22
# dot counts crossings between segments, where a trunk is crossed once however many branches lie
# beyond. So it is shown each segment several times, and each of many branches less often.
_COPIES = 3
# The most further orders that dot tries for buses: in all, and for each crossing and vertex.
_TRIALS, _TRIALS_PER_CROSSING, _TRIED_VERTICES = 6, 0.2, 2000

Cells = Mapping[tuple[Hashable, bool], int]
"""For a port's id and whether edges leave there, the number of the cell that stands for it."""


def ordered(
    graph: Graph,
    layers: Layers,
    frame: Frame,
    graphviz: Graphviz,
    *,
    node_gap: float,
    buses: bool,
    ties: Sequence[Edge] = (),
    shuffle: bool = True,
) -> tuple[list[Node], list[Edge]]:
    """The nodes, moved across the flow, and the edges with waypoints. Only dot sees the `ties`.

    dot starts from the order that the nodes have. Its search is local and knows nothing of trunks,
    so where `buses` cross much it may `shuffle` them and start again, and the clearest order wins.
    """
    options = Options(direction=frame.direction, sides="all", align=True, buses=True)
    shown = with_ports(graph, choose_buses(graph, options, layers)) if buses else graph
    skeleton, room = Skeleton(shown, layers, ties), _room(graph, frame, node_gap)
    writer = _Writer(shown, skeleton, room, frame, _COPIES if buses else 1)
    before = [box.center[0] for box in room] + [0] * (len(skeleton.layer) - len(room))
    for edge, points in zip(graph.edges, skeleton.points):
        for k in points:
            before[k] = frame.inward(box_of(graph.nodes[edge.target]).center)[0]
    xs = graphviz.run("place the graph", _columns, writer.text(before))
    if buses and shuffle and (trials := min(_TRIALS, _TRIED_VERTICES / len(xs))) >= 1:
        from random import Random

        (least, crossings), random = skeleton.clutter(xs), Random(0).random
        for _ in range(int(min(trials, crossings * _TRIALS_PER_CROSSING))):
            other = graphviz.run("place the graph", _columns, writer.text([random() for _ in xs]))
            if (cost := skeleton.clutter(other)[0]) < least:
                least, xs = cost, other

    nodes, in_layer = [], defaultdict(list)
    for node, x, box in zip(graph.nodes.values(), xs, room):
        dx, dy = frame.outward((x - box.center[0], 0))
        nodes.append(replace(node, x=node.x + dx, y=node.y + dy))
        in_layer[layers[node.id]].append(box)
    bands = {layer: hull(boxes)[1::2] for layer, boxes in in_layer.items()}
    edges = []
    for edge, points in zip(graph.edges, skeleton.points):
        way = -1 if points and layers[edge.source] > layers[edge.target] else 1
        path = (frame.outward((xs[k], y)) for k in points for y in bands[skeleton.layer[k]][::way])
        edges.append(replace(edge, waypoints=tuple(path)) if points or edge.waypoints else edge)
    return nodes, edges


def cluster_lines(graph: Graph, holders: Sequence[int], frame: Frame) -> Iterator[str]:
    """The clusters in DOT, given the one that holds each numbered vertex."""
    held = defaultdict(list)
    for k, holder in enumerate(holders if graph.clusters else ()):
        held[holder].append(str(k))
    waiting: list[int | None] = [*reversed(graph.hierarchy.children[ROOT])]
    while waiting:
        if (at := waiting.pop()) is None:
            yield "}"
            continue
        margin, label = PADDING, '""'
        if (title := graph.clusters[at].title) and frame.transposed:
            margin += round(title.height / 2)
        elif title:
            width = min(int(title.width), _LARGEST_SIZE)
            label = f'<<table border="0" width="{width}"><tr><td></td></tr></table>>'
        yield f"subgraph cluster{at} {{ margin={margin}; label={label}; {' '.join(held[at])}"
        waiting += (None, *reversed(graph.hierarchy.children[at]))


class _Writer:
    """A skeleton in DOT, with its layers fixed."""

    def __init__(
        self, graph: Graph, skeleton: Skeleton, room: Sequence[Box], frame: Frame, copies: int
    ) -> None:
        cells, self._copies = _port_cells(graph, frame), copies
        self._cells = {k: cells[name] for k, name in enumerate(graph.nodes) if name in cells}
        self._head = (
            f"digraph {{ splines=none; newrank=true; nodesep={_inches(_LANE)}; nslimit=2;"
            f" mclimit={effort(len(graph.edges))['mclimit']};"
            ' node [shape=box, label="", margin=0, width=0.01, height=0.01];'
        )
        self._body = [*cluster_lines(graph, skeleton.holder, frame)]
        groups: dict[Hashable, int] = {}
        in_layer = defaultdict(list)
        for k, (node, box) in enumerate(zip(graph.nodes.values(), room)):
            self._body.append(_node_line(k, box, self._cells.get(k, {})))
            if node.group is not None:
                self._body.append(f"{k} [group={groups.setdefault(node.group, len(groups))}];")
            in_layer[skeleton.layer[k]].append(str(k))
        self._body += (f"{{ rank=same; {' '.join(own)} }}" for own in in_layer.values())
        self._edges = [(s.upper[0], s.lower[0], self._edge_line(s)) for s in skeleton.segments()]

    def text(self, keys: Sequence[float]) -> str:
        """dot's first order follows that of the text, in which the vertices go by their `keys`."""
        vertices = " ".join(map(str, sorted(range(len(keys)), key=keys.__getitem__)))
        edges = sorted(self._edges, key=lambda edge: keys[edge[1]])
        return "\n".join([self._head, vertices, *self._body, *(edge[2] for edge in edges), "}"])

    def _edge_line(self, segment: Segment) -> str:
        ends = f"{self._end(segment.upper)} -> {self._end(segment.lower)}"
        weight = max(round(segment.weight / sqrt(segment.branches)), 1)
        copies = max(round(self._copies / segment.branches), 1)
        return f"{ends} [weight={weight}];" + f"{ends} [weight=0];" * (copies - 1)

    def _end(self, end: End) -> str:
        k, port, role = end
        cell = self._cells[k].get((port, role == SOURCE)) if k in self._cells else None
        return str(k) if cell is None else f"{k}:p{cell}:c"


def _room(graph: Graph, frame: Frame, node_gap: float) -> list[Box]:
    """Each node's extent with its share of the gap, widened for its loops on both sides."""
    loops: dict[Hashable, float] = defaultdict(float)
    for edge in graph.edges:
        if edge.source == edge.target:
            label = (
                frame.size_inward(edge.label)[0] + LABEL_GAP if isinstance(edge.label, Label) else 0
            )
            loops[edge.source] = max(loops[edge.source], (LOOP_REACH + label) / 2)
    room = []
    for name, node in graph.nodes.items():
        box, more = frame.box_inward(extent_of(node)), loops[name] + (node_gap - _LANE) / 2
        room.append(box._replace(left=box.left - more, right=box.right + more))
    return room


def _port_cells(graph: Graph, frame: Frame) -> dict[Hashable, Cells]:
    """For each node with several fixed ports in use, their order from left to right."""
    places: dict[Hashable, dict[tuple[Hashable, bool], Point]] = defaultdict(dict)
    ports = {(n.id, port.id): port for n in graph.nodes.values() for port in n.ports if port.side}
    for edge in graph.edges if ports else ():
        ends = (edge.source, edge.source_port, True), (edge.target, edge.target_port, False)
        for name, port_id, leaves in ends:
            if port := ports.get((name, port_id)):
                x, y = frame.inward(box_of(port).center)
                # On a flank, the edge that has further to go along the node runs further out.
                outward = NORMALS[frame.side_inward(str(port.side))][0]
                places[name][port_id, leaves] = x, outward * (-y if leaves else y)
    return {
        name: {end: k for k, end in enumerate(sorted(own, key=own.__getitem__))}
        for name, own in places.items()
        if len(own) > 1
    }


def _node_line(number: int, room: Box, cells: Cells) -> str:
    """dot knows ports only as the cells of a table.

    It sorts a node's ports by their angle around the centre. That is their order from left to
    right only below the centre, so the cells of all sides lie in a bottom row.
    """
    size = f"width={_inches(room.width)}, height={_inches(room.height)}"
    if not cells:
        return f"{number} [{size}];"
    width, height = max(int(room.width / len(cells)), 1), max(int(room.height) - 2, 2)
    row = "".join(f'<td port="p{k}" width="{width}" height="2"></td>' for k in range(len(cells)))
    rows = f'<tr><td height="{height}"></td></tr><tr>{row}</tr>'
    table = f'<table border="0" cellspacing="0" cellpadding="0">{rows}</table>'
    return f"{number} [{size}, label=<{table}>];"


def _inches(length: float) -> str:
    if length > _LARGEST_SIZE:
        raise LayeredRoutingError(f"dot cannot place a node over {_LARGEST_SIZE:,} wide")
    return f"{max(length, 1) / POINTS_PER_INCH:.5f}"


def _columns(context: Context, text: str) -> list[float]:
    """The x of each numbered vertex. This runs where Graphviz does."""
    output = context.render(context.read(text), "plain", labelled=False).decode()
    rows = (line.split(maxsplit=3) for line in output.splitlines() if line.startswith("node"))
    xs = {int(row[1]): round(float(row[2]) * POINTS_PER_INCH) for row in rows}
    return [xs[k] for k in range(len(xs))]
