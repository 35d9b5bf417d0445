"""The steps of the built-in placement, in their order, and the placed graph that they lead to."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import replace

from ..buses import choose_buses, with_ports
from ..errors import warn
from ..geometry import Box, Frame, Point
from ..model.checks import Graph
from ..model.graph import Cluster, Node
from ..model.hierarchy import ROOT
from ..model.layering import Layering
from ..model.outline import resized
from ..model.settings import Settings
from ..model.wishes import Wishes
from ..support.progress import step
from ..support.values import first_few
from .arrangement import Arranger
from .parts import split
from .ranking import rank
from .room import Room
from .shaping import Shape, shaped

# The stage gives each gap its true height. This one only has to keep the layers apart.
_LAYER_GAP = 60


def place(graph: Graph, wishes: Wishes, settings: Settings) -> tuple[Graph, Layering]:
    """The graph with new positions, and the layers that they lie in."""
    frame = Frame(settings.direction)
    step("ranking the nodes")
    layers = wishes.layers or rank(graph, wishes)
    buses = choose_buses(graph, settings, layers)
    step("ordering and spacing the nodes")
    room = Room(graph, frame)
    arranger = Arranger(graph, with_ports(graph, buses), room, wishes, settings)
    shape = shaped(arranger, split(graph, layers, wishes, settings.keep_order), layers)
    placed = _Result(graph, shape, room, wishes, frame)
    if conflicts := [conflict for part in shape.parts for conflict in part.conflicts]:
        warn(f"these orders cannot all hold: {first_few(conflicts)}")
    grids = [grid for part in shape.parts for grid in part.skeleton.grids]
    return replace(
        graph,
        nodes={node.id: node for node in placed.nodes()},
        edges=[replace(edge, waypoints=placed.path(e)) for e, edge in enumerate(graph.edges)],
        clusters=placed.clusters(),
    ), Layering(layers=(), buses=buses, grids=grids, numbered=placed.numbered)


class _Result:
    """From the layers and columns of a `shape` to coordinates in the caller's frame."""

    def __init__(
        self, graph: Graph, shape: Shape, room: Room, wishes: Wishes, frame: Frame
    ) -> None:
        self._graph, self._room, self._frame = graph, room, frame
        self._places: dict[Hashable, tuple[float, int]] = {}
        self._passes: dict[int, list[tuple[float, int]]] = {}
        self._sides: dict[int, tuple[float, float]] = {}
        heights: dict[int, float] = defaultdict(float)
        for part, spot in zip(shape.parts, shape.spots):
            skeleton = part.skeleton
            places = [(x + spot.x, layer + spot.layer) for x, layer in zip(part.x, skeleton.layer)]
            self._places.update(zip(skeleton.names, places))
            for e, path in skeleton.paths.items():
                self._passes[e] = [places[v] for v in path]
            for k, ((left, right), *_) in skeleton.borders.items():
                self._sides[k] = places[left][0], places[right][0]
            for layer, height in enumerate(part.heights, spot.layer):
                heights[layer] = max(heights[layer], height)

        filled = {layer for _, layer in self._places.values()}
        # The stage centres the nodes of numbered layers, and otherwise leaves them as they lie.
        self.numbered = bool(wishes.layers) or (len(filled) <= max(filled) and not wishes.alignment)
        borders = max((padding["top"] + padding["bottom"] for padding in room.paddings), default=0)
        gap = _LAYER_GAP + borders * max(graph.hierarchy.depth.values())
        self._bands: dict[int, tuple[float, float]] = {}
        y = 0.0
        for layer in sorted(filled):
            middle = round(y + heights[layer] / 2)
            self._bands[layer] = middle - heights[layer] / 2, middle + heights[layer] / 2
            y += heights[layer] + gap
        self._extents: dict[Hashable, Box] = {}
        for name, (x, layer) in self._places.items():
            (top, bottom), box = self._bands[layer], room.extents[name]
            y = (top + bottom + wishes.alignment.get(name, 0) * (bottom - top - box.height)) / 2
            self._extents[name] = box.moved(x - box.center[0], y - box.center[1])

    def nodes(self) -> list[Node]:
        found = []
        for name, node in self._graph.nodes.items():
            old, new = self._room.extents[name], self._extents[name]
            dx, dy = self._frame.outward((new.left - old.left, new.top - old.top))
            layer = self._places[name][1] if self.numbered else None
            found.append(replace(node, x=node.x + dx, y=node.y + dy, layer=layer))
        return found

    def path(self, e: int) -> tuple[Point, ...]:
        """The waypoints of an edge: straight through each layer that it passes."""
        edge, passes = self._graph.edges[e], self._passes.get(e, ())
        if len(passes) < 3 or not {edge.source, edge.target} <= self._places.keys():
            return ()
        way = 1 if passes[0][1] < passes[-1][1] else -1
        return tuple(
            self._frame.outward((x, y))
            for x, layer in passes[1:-1]
            for y in self._bands.get(layer, ())[::way]
        )

    def clusters(self) -> list[Cluster]:
        tree, clusters = self._graph.hierarchy, list(self._graph.clusters)
        boxes: dict[int, Box] = {}
        for k, names in tree.inside_out(self._places).items():
            if k == ROOT:
                break
            content = [
                *map(self._extents.__getitem__, names),
                *map(boxes.__getitem__, tree.children[k]),
            ]
            top = min(box.top for box in content) - self._room.paddings[k]["top"]
            bottom = max(box.bottom for box in content) + self._room.paddings[k]["bottom"]
            boxes[k] = Box(self._sides[k][0], top, self._sides[k][1], bottom)
            box = self._frame.box_outward(boxes[k])
            if not clusters[k].width:
                clusters[k] = replace(clusters[k], width=box.width, height=box.height)
            clusters[k] = replace(resized(clusters[k], box), direction=None)
        return clusters
