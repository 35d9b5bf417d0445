"""Handing a drawing back to Graphviz: the author's graph, with every position filled in."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import partial
from math import dist

from ...geometry import Box, Point, hull, spanning
from ...layered.free_space import FreeSpace
from ...model.drawing import Drawing, EdgeRoute, Writer
from ...model.outline import box_of
from .cgraph import Graph, Part
from .labels import KINDS
from .layout import Item, Layout, subgraph_id
from .lettering import Lettering
from .pictures import finished
from .placement import Link
from .splines import spline_text, up_to

Opener = Callable[[str], AbstractContextManager[Graph]]
"""Gives a fresh copy of the author's graph for a task, which a refusal would name."""

# Of the corners of an edge whose style is "rounded".
_RADIUS = 8


@dataclass(frozen=True)
class Writers:
    opener: Opener
    layout: Layout
    links: Sequence[Link]
    keep_origin: bool

    def by_format(self) -> dict[str, Writer]:
        return {format: partial(self._write, format) for format in ("svg", "png", "pdf", "dot")}

    def _write(self, format: str, drawing: Drawing) -> str | bytes:
        with self.opener(f"write {format.upper()}") as graph:
            # nop2 is the engine behind `neato -n2`. A `ratio` would make it route the edges anew.
            graph["layout"], graph["notranslate"] = "nop2", "true"
            graph["ratio"] = graph["lp"] = ""
            # With "none" it would draw no edges, and with "ortho" round their corners badly.
            graph["splines"] = "true"
            if drawing.nodes:
                _Positions(self, drawing).fill(graph)
            return graph.text() if format == "dot" else finished(graph.render(format), format)


class _Positions:
    """Where everything in a drawing lies, as Graphviz's attributes."""

    def __init__(self, writers: Writers, drawing: Drawing) -> None:
        self._layout, self._drawing = writers.layout, drawing
        self._nodes = list(drawing.nodes.values())
        self._clusters = {cluster.id: box_of(cluster) for cluster in drawing.clusters}
        self._edges = list(zip(writers.links, drawing.routes))
        boxes = [box_of(node) for node in self._nodes]
        boxes += (box_of(label, node) for node in self._nodes for label in node.outside_labels)
        boxes += (box_of(route.label) for route in drawing.routes if route.label)
        paths = [route.points for route in drawing.routes]
        self._whole = hull([*boxes, *self._clusters.values(), *map(spanning, paths)])
        self._lettering = Lettering(self._whole, boxes, paths)
        self._space = FreeSpace(boxes, paths)
        top = self._layout.graph.top
        kept = writers.keep_origin and top is not None
        self._origin = (0, top or 0) if kept else (self._whole.left, self._whole.bottom)

    def fill(self, graph: Graph) -> None:
        graph["bb"] = self._box(self._whole)
        for part, node in zip(graph.nodes, self._nodes):
            part["pos"] = self._point(box_of(node).center)
            part["xlp"] = part["rects"] = ""
            for label in node.outside_labels:
                part["xlp"] = self._point(box_of(label, node).center)
        items = {subgraph_id(item.name): item for item in self._layout.clusters()}
        for part in graph.subgraphs:
            name = subgraph_id(part.name)
            box = self._clusters.get(name)
            part["bb"] = self._box(box) if box else ""
            title = self._lettering.title(items[name], box) if box else None
            part["lp"] = self._point(title.center) if title else ""
        parts = {ends: iter(edges) for ends, edges in graph.edges.items()}
        for link, route in self._edges:
            self._fill_edge(next(parts[link.ends]), link, route)

    def _fill_edge(self, part: Part, link: Link, route: EdgeRoute) -> None:
        path = self._between_clusters(route.points, link.item)
        share = _arrow_share(path, link.spline.arrows)
        arrows = [share * length for length in link.spline.arrows]
        if share < 1:
            part["arrowsize"] = f"{share * link.item.number('arrowsize', 1):.3g}"
        radius = link.item.number("radius", _RADIUS if "rounded" in link.item["style"] else 0)
        part["pos"] = spline_text(path, arrows, radius, self._point)
        for kind, label in link.labels.items():
            if route.label and kind == link.main_label:
                box = box_of(route.label)
            elif link.item.invisible:
                box = self._whole  # with no position, Graphviz would make room for it
            elif kind == "xlabel":
                box, _ = self._space.place(path, label.width, label.height)
            else:
                box = self._lettering.at_start(path if kind == "taillabel" else path[::-1], label)
            part[KINDS[kind][0]] = self._point(box.center)

    def _between_clusters(self, points: Sequence[Point], edge: Item) -> list[Point]:
        """The path, cut at the borders of its `ltail` and `lhead`."""
        path = list(points)
        for name in ("lhead", "ltail") if self._layout.graph.flag("compound") else ():
            box = self._clusters.get(edge[name])
            path = (up_to(path, box) if box else path)[::-1]
        return path

    def _point(self, point: Point) -> str:
        x, y = point[0] - self._origin[0], self._origin[1] - point[1]
        return ",".join(f"{round(value, 3) + 0:.12g}" for value in (x, y))

    def _box(self, box: Box) -> str:
        return f"{self._point((box.left, box.bottom))},{self._point((box.right, box.top))}"


def _arrow_share(path: Sequence[Point], arrows: tuple[float, float]) -> float:
    """How much of their size arrowheads can keep, if none is to reach around a corner."""
    needs = [sum(arrows)] * 2 if len(path) == 2 else arrows
    rooms = dist(*path[:2]), dist(*path[-2:])
    return min([1, *(0.95 * room / need for room, need in zip(rooms, needs) if need > room)])
