"""Writing the result out: from stops and tracks to coordinates in the caller's frame."""

import warnings
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace

from ..errors import LayeredRoutingWarning
from ..geometry import Box, Frame, Point, corners
from ..model.drawing import EdgeRoute, Layer
from ..model.graph import Edge, Label, Node
from ..model.outline import box_of, on_outline
from ..support.values import shown
from .free_space import FreeSpace
from .gaps import RoutedGap
from .grid import Course, Row, Stop
from .labels import label_box
from .layers import Site
from .sideways import Sideways


class Tracer:
    def __init__(
        self,
        frame: Frame,
        sites: Sequence[Site],
        rows: Sequence[Row],
        gaps: Sequence[RoutedGap],
        levels: Sequence[Sequence[float]],
    ) -> None:
        self._frame = frame
        self._layers = [row for row in rows if row.sites]
        self._sites = {site.node.id: site for site in sites}
        self._nodes = {site.node.id: self._moved(site) for site in sites}
        self._turns = {
            wire: [(x, ys[track - 1]) for x, track in turns]
            for gap, ys in zip(gaps, levels)
            for wire, turns in gap.turns.items()
        }

    def routes(
        self, edges: Sequence[Edge], courses: Sequence[Course], sideways: Mapping[int, Sideways]
    ) -> tuple[EdgeRoute, ...]:
        traced = {c.index: (self._points(c), label_box(c, self._frame)) for c in courses}
        for index, line in sideways.items():
            shift = self._layers[line.layer].shift
            points = [(x, y + shift) for x, y in line.points]
            traced[index] = points, line.label.moved(0, shift) if line.label else None
        routes = [self._route(edge, *traced[index]) for index, edge in enumerate(edges)]
        self._place_stray_labels(edges, routes)
        return tuple(routes)

    def nodes(self, routes: Sequence[EdgeRoute]) -> dict[Hashable, Node]:
        """The nodes where they end up, their free ports placed."""
        met = {(r.source, r.source_port): r.points[0] for r in routes}
        met |= {(r.target, r.target_port): r.points[-1] for r in routes}
        nodes = dict(self._nodes)
        for name, node in nodes.items():
            ports = list(node.ports)
            for k, port in enumerate(ports):
                if port.side is None:
                    x, y = met.get((name, port.id), box_of(node).center)
                    ports[k] = replace(port, x=x - node.x, y=y - node.y, width=0, height=0)
                    nodes[name] = replace(node, ports=tuple(ports))
        return nodes

    def layers(self) -> tuple[Layer, ...]:
        found = []
        for row in self._layers:
            start, end = sorted(self._frame.sign * (y + row.shift) for y in (row.top, row.bottom))
            found.append(Layer(start, end, tuple(site.node.id for site in row.sites)))
        return tuple(found)

    def _moved(self, site: Site) -> Node:
        node, shift = site.node, site.offset + self._layers[site.layer].shift
        dx, dy = self._frame.outward((0, shift))
        return replace(node, x=node.x + dx, y=node.y + dy) if shift else node

    def _points(self, course: Course) -> list[Point]:
        points = _end(course.visits[0][0])
        for visit in course.visits:
            points += self._turns.get((course.index, visit), ())
        return corners(points + _end(course.visits[-1][0])[::-1])

    def _route(self, edge: Edge, traced: list[Point], box: Box | None) -> EdgeRoute:
        points = traced if self._frame.direction == "down" else [*map(self._frame.outward, traced)]
        ends = (0, 1, edge.source, edge.source_port), (-1, -2, edge.target, edge.target_port)
        for end, before, node, port in ends:
            if port not in self._sites[node].ports:
                points[end] = on_outline(self._nodes[node], points[end], points[before])
        label = None
        if box and isinstance(edge.label, Label):
            box = self._frame.box_outward(box)
            label = replace(edge.label, x=box.left, y=box.top)
        return EdgeRoute(
            source=edge.source,
            target=edge.target,
            key=edge.key,
            source_port=edge.source_port,
            target_port=edge.target_port,
            points=tuple(points),
            label=label,
            directed=edge.directed,
            color=edge.color,
            style=edge.style,
        )

    def _place_stray_labels(self, edges: Sequence[Edge], routes: list[EdgeRoute]) -> None:
        strays = {
            index: edge.label
            for index, edge in enumerate(edges)
            if isinstance(edge.label, Label) and routes[index].label is None
        }
        if not strays:
            return
        boxes = [box_of(route.label) for route in routes if route.label]
        for node in self._nodes.values():
            boxes += [box_of(node), *(box_of(label, node) for label in node.outside_labels)]
        space = FreeSpace(boxes, (route.points for route in routes))
        for index, label in strays.items():
            route = routes[index]
            box, beside = space.place(route.points, label.width, label.height)
            routes[index] = replace(route, label=replace(label, x=box.left, y=box.top))
            if not beside:
                warnings.warn(
                    f"the gap between nodes {shown(route.source)} and {shown(route.target)} is too "
                    f"tight for the label {shown(label.text)}, which lies further off",
                    LayeredRoutingWarning,
                    stacklevel=4,
                )


def _end(stop: Stop) -> list[Point]:
    """The first points of an edge that starts at this stop."""
    y = stop.level + stop.slot.row.shift
    return [(stop.x, y)] if stop.stub is None else [(stop.stub, y), (stop.x, y)]
