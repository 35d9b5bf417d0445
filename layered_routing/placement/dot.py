"""Placing a graph with Graphviz's dot, which is shown only anonymous boxes."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from math import ceil

from ..errors import LayeredRoutingError
from ..geometry import Box, Frame, Point
from ..model.checks import checked_edges, checked_nodes
from ..model.graph import Cluster, Edge, Label, Node
from ..model.outline import extent_of
from ..model.style import LABEL_GAP, LOOP_REACH
from .graphviz_library import plain_layout
from .placed import PlacedGraph

_POINTS_PER_INCH = 72
_NODE_GAP = 16
_RANK_GAP = 60
# Graphviz keeps some lengths in 16 bits.
_LARGEST_SIZE = 30_000
# Beyond this many edges dot's searches are cut short; they grow much faster than the graph.
_MANY_EDGES = 1000


def place_with_dot(
    nodes: Sequence[Node], edges: Sequence[Edge], direction: str, clusters: Sequence[Cluster] = ()
) -> PlacedGraph:
    """The nodes with new positions, and the edges with waypoints."""
    by_id = checked_nodes(nodes)
    edges = checked_edges(edges, by_id)
    if not by_id:
        return PlacedGraph((), (), direction)
    frame = Frame(direction)
    room = _room(by_id, edges, frame)
    number = {name: k for k, name in enumerate(by_id)}
    ends = [(number[edge.source], number[edge.target]) for edge in edges]
    labels = [frame.size_inward(e.label) if isinstance(e.label, Label) else None for e in edges]
    centers, paths = _run(_dot_text(room, ends, [None] * len(edges), ()))
    if any(labels):
        # For labels dot puts a rank between every two, and would move some nodes onto those.
        ranks = defaultdict(list)
        for k, (_, y) in centers.items():
            ranks[y].append(k)
        centers, paths = _run(_dot_text(room, ends, labels, ranks.values()))

    placed = []
    for k, (node, box) in enumerate(zip(by_id.values(), room)):
        dx, dy = frame.outward((centers[k][0] - box.center[0], centers[k][1] - box.center[1]))
        placed.append(replace(node, x=node.x + dx, y=node.y + dy, layer=None))
    routed = [
        replace(edge, waypoints=[*map(frame.outward, paths[pair].pop())] if paths[pair] else ())
        for edge, pair in zip(edges, ends)
    ]
    return PlacedGraph(placed, routed, direction, defaults={"align": True})


def _room(nodes: dict[Hashable, Node], edges: Sequence[Edge], frame: Frame) -> list[Box]:
    """Each node's extent, widened for its loops on both sides so that it stays centred."""
    loops: dict[Hashable, float] = defaultdict(float)
    for edge in edges:
        if edge.source == edge.target:
            label = (
                frame.size_inward(edge.label)[0] + LABEL_GAP if isinstance(edge.label, Label) else 0
            )
            loops[edge.source] = max(loops[edge.source], LOOP_REACH / 2 + label)
    boxes = [(frame.box_inward(extent_of(node)), loops[name]) for name, node in nodes.items()]
    return [box._replace(left=box.left - loop, right=box.right + loop) for box, loop in boxes]


def _dot_text(
    room: Sequence[Box],
    ends: Sequence[tuple[int, int]],
    labels: Sequence[Point | None],
    ranks: Iterable[list[int]],
) -> str:
    def inches(length: float) -> str:
        if length > _LARGEST_SIZE:
            raise LayeredRoutingError(
                f"dot cannot place a node or a label over {_LARGEST_SIZE:,} wide"
            )
        return f"{max(length, 1) / _POINTS_PER_INCH:.5f}"

    effort = "nslimit=2; mclimit=0.5;" if len(ends) > _MANY_EDGES else "mclimit=4;"
    lines = [
        f"digraph {{ splines=polyline; nodesep={inches(_NODE_GAP)}; ranksep={inches(_RANK_GAP)};",
        f'{effort} node [shape=box, fixedsize=true, label=""]; edge [dir=none];',
    ]
    lines += (
        f"{k} [width={inches(b.width)}, height={inches(b.height)}];" for k, b in enumerate(room)
    )
    lines += (f"{{ rank=same; {' '.join(map(str, rank))} }}" for rank in ranks)
    for (source, target), sizes in zip(ends, labels):
        label = ""
        if sizes:
            width, height = (min(ceil(size) + 2 * LABEL_GAP, _LARGEST_SIZE) for size in sizes)
            cell = f'<TR><TD WIDTH="{width}" HEIGHT="{height}"></TD></TR>'
            label = f'[label=<<TABLE BORDER="0" CELLSPACING="0">{cell}</TABLE>>]'
        if source != target:
            lines.append(f"{source} -> {target} {label};")
    return "\n".join([*lines, "}"])


def _run(text: str) -> tuple[dict[int, Point], dict[tuple[int, int], list[list[Point]]]]:
    """The centres of the nodes, and the corners of the edges between each pair of them."""
    output = plain_layout(text, apart=text.count("->") > _MANY_EDGES)
    head, *rows = (line.split() for line in output.splitlines())
    height = float(head[3])

    def point(x: str, y: str) -> Point:
        return round(float(x) * _POINTS_PER_INCH), round((height - float(y)) * _POINTS_PER_INCH)

    centers, paths = {}, defaultdict(list)
    for kind, *fields in filter(None, rows):
        if kind == "node":
            centers[int(fields[0])] = point(*fields[1:3])
        elif kind == "edge":
            # A polyline comes as a Bézier chain, whose every third point is a corner.
            chain = fields[3 : 3 + 2 * int(fields[2])]
            paths[int(fields[0]), int(fields[1])].append([*map(point, chain[::6], chain[1::6])])
    return centers, paths
