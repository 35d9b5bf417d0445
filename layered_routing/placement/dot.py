"""Placing a graph with Graphviz's dot, which is shown only anonymous boxes.

dot ranks and orders the nodes. It is told nothing of labels: the stage opens the room they need.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from ..errors import LayeredRoutingError
from ..geometry import Box, Frame, Point
from ..geometry.frame import NORMALS
from ..model.checks import Graph, checked_graph
from ..model.graph import Cluster, Edge, Label, Node
from ..model.hierarchy import ROOT
from ..model.outline import box_of, extent_of
from ..model.style import LABEL_GAP, LOOP_REACH, PADDING
from ..runtime.library import plain_layout
from .enclosing import enclosed, unboxed
from .placed import PlacedGraph

_POINTS_PER_INCH = 72
_NODE_GAP = 16
_RANK_GAP = 60
# Graphviz keeps some lengths in 16 bits.
_LARGEST_SIZE = 30_000
# Beyond this many edges dot's searches are cut short; they grow much faster than the graph.
_MANY_EDGES = 1000
# An edge that ends on a cluster is shown to dot as one to each of so many of its nodes.
_STAND_INS = 3

Cells = Mapping[tuple[Hashable, bool], int]
"""For a port's id and whether edges leave there, the number of the cell that stands for it."""


def place_with_dot(
    nodes: Sequence[Node],
    edges: Sequence[Edge],
    direction: str,
    clusters: Sequence[Cluster] = (),
    *,
    first: Collection[Hashable] = (),
    last: Collection[Hashable] = (),
    in_order: Iterable[Sequence[Hashable]] = (),
) -> PlacedGraph:
    """The nodes and clusters with new positions, and the edges with waypoints.

    The nodes in `first` get the first layer to themselves, and those in `last` the last. Each
    row of `in_order` names some of either, which then lie in that order.
    """
    graph = checked_graph(nodes, edges, clusters)
    if not graph.nodes:
        return PlacedGraph((), (), direction)
    frame = Frame(direction)
    room = _room(graph, frame)
    number = {name: k for k, name in enumerate(graph.nodes)}
    cells = _port_cells(graph, frame)
    many = len(graph.edges) > _MANY_EDGES
    lines = [
        f"digraph {{ splines=polyline; nodesep={_inches(_NODE_GAP)}; ranksep={_inches(_RANK_GAP)};",
        "nslimit=2; mclimit=0.5;" if many else "nslimit=2;",
        'node [shape=box, fixedsize=true, label=""]; edge [dir=none];',
        *(_node_line(k, room[k], cells.get(name, {})) for name, k in number.items()),
        *_cluster_lines(graph, number),
        *(
            f"{{ rank={rank}; {' '.join(str(number[name]) for name in names)} }}"
            for rank, names in (("source", first), ("sink", last))
            if names
        ),
        *(
            f"{number[a]} -> {number[b]} [style=invis];"
            for row in in_order
            for a, b in pairwise(row)
        ),
        *_edge_lines(graph, number, cells),
        "}",
    ]
    centers, paths = _run("\n".join(lines))

    placed = []
    for k, (node, box) in enumerate(zip(graph.nodes.values(), room)):
        dx, dy = frame.outward((centers[k][0] - box.center[0], centers[k][1] - box.center[1]))
        placed.append(replace(node, x=node.x + dx, y=node.y + dy, layer=None))
    routed = [
        replace(edge, waypoints=tuple(map(frame.outward, paths.get(e, ()))))
        for e, edge in enumerate(graph.edges)
    ]
    boxed, _ = enclosed(placed, [replace(unboxed(own), direction=None) for own in graph.clusters])
    return PlacedGraph(placed, routed, direction, boxed, defaults={"align": True})


def _room(graph: Graph, frame: Frame) -> list[Box]:
    """Each node's extent, widened for its loops on both sides so that it stays centred."""
    loops: dict[Hashable, float] = defaultdict(float)
    for edge in graph.edges:
        if edge.source == edge.target:
            label = (
                frame.size_inward(edge.label)[0] + LABEL_GAP if isinstance(edge.label, Label) else 0
            )
            loops[edge.source] = max(loops[edge.source], (LOOP_REACH + label) / 2)
    boxes = [(frame.box_inward(extent_of(node)), loops[name]) for name, node in graph.nodes.items()]
    return [box._replace(left=box.left - loop, right=box.right + loop) for box, loop in boxes]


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
    return f"{max(length, 1) / _POINTS_PER_INCH:.5f}"


def _cluster_lines(graph: Graph, number: dict[Hashable, int]) -> Iterator[str]:
    held = defaultdict(list)
    for name, k in number.items():
        held[graph.hierarchy.holder(name)].append(str(k))
    waiting: list[int | None] = [*reversed(graph.hierarchy.children[ROOT])]
    while waiting:
        if (at := waiting.pop()) is None:
            yield "}"
            continue
        # Room for a title on any side, since the stage may turn the layout.
        title = graph.clusters[at].title
        margin = PADDING + (round(title.y + title.height) if title else 0)
        yield f"subgraph cluster{at} {{ margin={margin}; {' '.join(held[at])}"
        waiting += (None, *reversed(graph.hierarchy.children[at]))


def _edge_lines(
    graph: Graph, number: dict[Hashable, int], cells: Mapping[Hashable, Cells]
) -> Iterator[str]:
    """An edge between clusters goes from the last nodes of one to the first of the other."""
    tree = graph.hierarchy

    def end(name: Hashable, port: Hashable, leaves: bool) -> str:
        cell = cells.get(name, {}).get((port, leaves))
        return str(number[name]) if cell is None else f"{number[name]}:p{cell}:c"

    for e, edge in enumerate(graph.edges):
        if edge.source in number and edge.target in number:
            if edge.source != edge.target:
                tail = end(edge.source, edge.source_port, True)
                head = end(edge.target, edge.target_port, False)
                # Of an edge's attributes, the plain format shows only the style and the colour.
                yield f'{tail} -> {head} [color="#{e:06x}"];'
            continue
        held = [
            tree.nodes[tree.index[e]] if e in tree.index else [e]
            for e in (edge.source, edge.target)
        ]
        if set(held[0]).isdisjoint(held[1]):
            sources, targets = (_outermost(names, graph, way) for names, way in zip(held, (1, -1)))
            for source in sources:
                yield from (f"{number[source]} -> {number[t]} [style=invis];" for t in targets)


def _outermost(names: list[Hashable], graph: Graph, way: int) -> list[Hashable]:
    """Some nodes from which no edge leads on among `names`: forward for 1, backward for -1."""
    inside = set(names)
    ends = ((edge.source, edge.target)[::way] for edge in graph.edges)
    leading_on = {a for a, b in ends if a != b and b in inside}
    return ([name for name in names if name not in leading_on] or names[::-way])[:_STAND_INS]


def _run(text: str) -> tuple[dict[int, Point], dict[int, list[Point]]]:
    """The centres of the nodes, and the corners of the edges, each by its number."""
    output = plain_layout(text)
    head, *rows = (line.split() for line in output.splitlines())
    height = float(head[3])

    def point(x: str, y: str) -> Point:
        return round(float(x) * _POINTS_PER_INCH), round((height - float(y)) * _POINTS_PER_INCH)

    centers, paths = {}, {}
    for kind, *fields in filter(None, rows):
        if kind == "node":
            centers[int(fields[0])] = point(*fields[1:3])
        elif kind == "edge" and "invis" not in fields[-2:]:
            # A polyline comes as a Bézier chain, whose every third point is a corner.
            chain = fields[3 : 3 + 2 * int(fields[2])]
            paths[int(fields[-1].strip('"#'), 16)] = [*map(point, chain[::6], chain[1::6])]
    return centers, paths
