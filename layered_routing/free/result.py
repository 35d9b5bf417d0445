"""From paths to a drawing."""

import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import TypeVar

from ..channel.plan import strategy_name
from ..errors import LayeredRoutingWarning
from ..geometry import Point, SpatialIndex, spanning
from ..model.checks import Graph
from ..model.drawing import Drawing, EdgeRoute, route_of
from ..model.graph import Cluster, Node
from ..model.options import Options
from ..model.outline import box_of, on_outline
from ..rules.problems import SLACK
from ..support.values import shown
from .scene import Scene

Owner = TypeVar("Owner", Node, Cluster)
_MOST_NAMED = 5


def traced(scene: Scene, e: int) -> EdgeRoute:
    """An edge's route with no labels, its free ends carried on to the outlines."""
    points = list(scene.paths[e])
    for end, k, before in zip(scene.ends[e], (0, -1), (1, -2)):
        if not end.anchor and isinstance(end.owner, Node):
            points[k] = on_outline(end.owner, points[k], points[before])
    return route_of(scene.graph.edges[e], points)


def inner_lines(routes: Iterable[EdgeRoute]) -> set[tuple[bool, float]]:
    """The lines that carry a segment other than an edge's first or last: if upright, and where."""
    inner = (segment for r in routes if r.style != "invis" for segment in pairwise(r.points[1:-1]))
    return {(p[0] == q[0], round(p[p[0] != q[0]], 6)) for p, q in inner}


def drawing_of(
    graph: Graph, options: Options, routes: Sequence[EdgeRoute], tracks: int | None = None
) -> Drawing:
    """With no layers, the `tracks` are the `inner_lines`, and no bound is known."""
    met = port_points(routes)
    return Drawing(
        direction=options.direction,
        strategy=strategy_name(options.strategy),
        nodes={name: with_ports_placed(node, met) for name, node in graph.nodes.items()},
        routes=tuple(routes),
        layers=(),
        clusters=tuple(with_ports_placed(cluster, met) for cluster in graph.clusters),
        tracks=len(inner_lines(routes)) if tracks is None else tracks,
        lower_bound=0,
        doglegs=0,
    )


def port_points(routes: Sequence[EdgeRoute]) -> dict[tuple[Hashable, Hashable], list[Point]]:
    """Where the routes meet each port."""
    met: dict[tuple[Hashable, Hashable], list[Point]] = {}
    for route in routes:
        if route.source_port is not None:
            met.setdefault((route.source, route.source_port), []).append(route.points[0])
        if route.target_port is not None:
            met.setdefault((route.target, route.target_port), []).append(route.points[-1])
    return met


def with_ports_placed(owner: Owner, met: Mapping[tuple[Hashable, Hashable], list[Point]]) -> Owner:
    """A node or a cluster with each free port where its edges meet it."""
    if all(port.side for port in owner.ports):
        return owner
    ports = list(owner.ports)
    for k, port in enumerate(ports):
        if not port.side:
            box = spanning(met.get((owner.id, port.id), [box_of(owner).center]))
            x, y = box.left - owner.x, box.top - owner.y
            ports[k] = replace(port, x=x, y=y, width=box.width, height=box.height)
    return replace(owner, ports=tuple(ports))


def warn_of_overlaps(graph: Graph) -> None:
    names = list(graph.nodes)
    index = SpatialIndex(enumerate(map(box_of, graph.nodes.values())))
    pairs: list[str] = []
    for k, box in index.boxes.items():
        box = box.grown(-SLACK)
        later = (j for j in index.touching(box) if j > k and index.boxes[j].meets(box))
        pairs += (f"{shown(names[k])} and {shown(names[j])}" for j in sorted(later))
        if len(pairs) > _MOST_NAMED:
            pairs[_MOST_NAMED:] = ["and more"]
            break
    if pairs:
        message = f"nodes overlap, so edges may pass through them: {'; '.join(pairs)}"
        warnings.warn(message, LayeredRoutingWarning, stacklevel=2)
