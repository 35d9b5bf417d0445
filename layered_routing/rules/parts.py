"""A drawing taken apart into what the rules look at."""

from collections.abc import Hashable, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

from ..geometry import Point, corners, merge_noise
from ..model.drawing import EdgeRoute
from ..model.graph import Cluster, Label, Node, Port
from .ink import CommonInk
from .sweep import PLACE, Area, SweptLine


class Tag(NamedTuple):
    """A label of an edge: its own, or one at an end."""

    box: Area
    edge: int
    at_end: bool


class Parts:
    """Routes go by their index. An invisible one has no path, no lines and no labels."""

    def __init__(
        self,
        routes: Sequence[EdgeRoute],
        nodes: Mapping[Hashable, Node],
        clusters: Sequence[Cluster],
    ) -> None:
        self.routes = routes
        self.shown = [e for e, route in enumerate(routes) if route.style != "invis"]
        self.paths = _noiseless(
            [() if route.style == "invis" else route.points for route in routes]
        )
        self.ink = CommonInk(routes, self.paths)
        self.nodes = {name: area_of(node) for name, node in nodes.items()}
        self.owners: Mapping[Hashable, Node | Cluster] = nodes
        """The nodes and the clusters that an edge can name."""
        if clusters:
            self.owners = {cluster.id: cluster for cluster in reversed(clusters)} | {**nodes}
        self.widest = max((route.width for route in routes), default=1)
        self.tags = [
            Tag(area_of(label), e, at_end)
            for e in self.shown
            if (route := routes[e]).label or route.source_label or route.target_label
            for label, at_end in (
                (route.label, False),
                (route.source_label, True),
                (route.target_label, True),
            )
            if label
        ]
        self.lines: tuple[list[SweptLine], list[SweptLine]] = [], []
        """The vertical and the horizontal segments, sorted by place."""
        self.tips: tuple[list[SweptLine], list[SweptLine]] = [], []
        """Where a route ends or turns back, as a line of no length across its last one."""
        self.slanted: list[tuple[int, Point]] = []
        for e in self.shown:
            self._trace(e)
        for family in self.lines:
            family.sort(key=PLACE)

    def _trace(self, e: int) -> None:
        path = self.paths[e]
        if len(path) > 2 or (len(path) == 2 and path[0] == path[1]):
            self.paths[e] = path = corners(path)
        if len(path) < 2:
            return
        upright, flat = self.lines
        x, y = path[0]
        before = axis = -1
        for k, (u, v) in enumerate(path[1:]):
            if x == u:
                axis = 0
                upright.append((x, y, v, e, k) if y < v else (x, v, y, e, k))
            elif y == v:
                axis = 1
                flat.append((y, x, u, e, k) if x < u else (y, u, x, e, k))
            else:
                self.slanted.append((e, (x, y)))
            if axis == before or not k:
                self._add_tip(x, y, axis, e, k)
            x, y, before = u, v, axis
        self._add_tip(x, y, axis, e, k)

    def _add_tip(self, x: float, y: float, axis: int, e: int, k: int) -> None:
        upright, flat = self.tips
        if axis == 0:
            flat.append((y, x, x, e, k))
        else:
            upright.append((x, y, y, e, k))


def area_of(item: Node | Cluster | Port | Label, x: float = 0, y: float = 0) -> Area:
    """The box of something whose position is relative to (x, y)."""
    x, y = x + (item.x or 0), y + (item.y or 0)
    return x, y, x + item.width, y + item.height


def _noiseless(paths: list[Sequence[Point]]) -> list[Sequence[Point]]:
    """With coordinates that differ only by rounding made equal, so that the rest can be exact."""
    points = list(chain.from_iterable(paths))
    xs, ys = merge_noise({x for x, _ in points}), merge_noise({y for _, y in points})
    if not (xs or ys):
        return paths
    return [[(xs.get(x, x), ys.get(y, y)) for x, y in path] for path in paths]
