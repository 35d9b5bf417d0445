"""The border around a level that has been placed: its size, its ports and its title."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ..geometry import Box, Point, hull, spanning
from ..model.graph import Cluster, Label, Port
from ..model.outline import box_of, extent_of
from ..model.style import CLEARANCE, PADDING, PITCH, STUB, TITLE_INSET
from .level import Level, Slot


@dataclass(frozen=True)
class Fitting:
    """What a host asks of a cluster's border."""

    padding: Sequence[float] | None = None
    """Left, top, right and bottom, with the room for the title. By default ours."""
    least_size: Point = (0, 0)
    ranks: Mapping[Hashable, float] = field(default_factory=dict)
    """The ports that keep an order on their side, from the left or the top."""
    port_labels: Mapping[Hashable, Label] = field(default_factory=dict)
    """These lie below their ports, or to the right of them."""
    finish: Callable[[Cluster], Cluster] = lambda cluster: cluster
    """Places the title and the labels of a cluster whose size and ports are known."""

    def slots(self, cluster: Cluster) -> dict[Hashable, Slot]:
        found = {}
        for port in cluster.ports:
            upright = port.side in ("left", "right")
            label = self.port_labels.get(port.id, Label("", 0, 0))
            half = max(port.height if upright else port.width, PITCH) / 2 + 1
            after = half + (label.height if upright else label.width)
            stated = port.y if upright else port.x
            rank = self.ranks.get(port.id) if stated is None else stated
            found[port.id] = Slot(str(port.side), half, after, rank)
        return found


def enclose(cluster: Cluster, level: Level, fitting: Fitting) -> tuple[Cluster, Level]:
    """The cluster with its corner at the origin, and the level in it with legs that reach it."""
    box = _box(cluster, level, fitting)
    level = level.moved(-box.left, -box.top)
    fitted = fitting.finish(_sized(cluster, box.width, box.height, level))
    if fitted.title:
        x = _clear_place(fitted, fitted.title)
        if x is None:
            x = box.width
            width = x + fitted.title.width + TITLE_INSET[0]
            fitted = fitting.finish(_sized(cluster, width, box.height, level))
        fitted = replace(fitted, title=fitted.title and replace(fitted.title, x=x))
    ports = {port.id: box_of(port).center for port in fitted.ports}
    paths = [
        [
            *([ports[leg.source_port]] if leg.source == cluster.id else []),
            *path[leg.source == cluster.id : len(path) - (leg.target == cluster.id)],
            *([ports[leg.target_port]] if leg.target == cluster.id else []),
        ]
        for leg, path in zip(level.legs, level.paths)
    ]
    return fitted, replace(level, paths=paths)


def _box(cluster: Cluster, level: Level, fitting: Fitting) -> Box:
    title = cluster.title or Label("", 0, 0)
    usual = PADDING, PADDING + title.height, PADDING, PADDING
    left, top, right, bottom = fitting.padding or usual
    least = fitting.least_size if fitting.padding else (title.width + 2 * TITLE_INSET[0], 0)

    def padded(box: Box, margin: float) -> Box:
        dl, dt, dr, db = (max(own, margin) for own in (left, top, right, bottom))
        return Box(box.left - dl, box.top - dt, box.right + dr, box.bottom + db)

    content = [padded(extent_of(node), 0) for node in level.nodes.values()]
    # A port that has its place already may lie anywhere, so its edges need tracks to reach it.
    fixed = [port for port in cluster.ports if port.x is not None]
    box = hull(content + [padded(own, STUB) for own in level.ink]).grown(STUB * len(fixed))
    reach = hull([spanning([least]), *(box_of(port).grown(STUB) for port in fixed)])
    dx, dy = max(reach.right - box.width, 0) / 2, max(reach.bottom - box.height, 0) / 2
    return Box(box.left - dx, box.top - dy, box.right + dx, box.bottom + dy)


def _sized(cluster: Cluster, width: float, height: float, level: Level) -> Cluster:
    def placed(port: Port) -> Port:
        x, y = level.spots[port.id]
        x = x - port.width / 2 if port.x is None else port.x
        y = y - port.height / 2 if port.y is None else port.y
        x = {"left": -port.width, "right": width}.get(str(port.side), x)
        y = {"top": -port.height, "bottom": height}.get(str(port.side), y)
        return replace(port, x=x, y=y)

    ports = [placed(port) for port in cluster.ports]
    return replace(cluster, x=0, y=0, width=width, height=height, ports=ports)


def _clear_place(cluster: Cluster, title: Label) -> float | None:
    """The x nearest to the title's own at which it is clear of the lines through its side."""
    side = "top" if box_of(title).center[1] < cluster.height / 2 else "bottom"
    taken = [box_of(port).grown(2 * CLEARANCE) for port in cluster.ports if port.side == side]
    inset = TITLE_INSET[0]
    places = [x for box in taken for x in (box.left - title.width, box.right)]
    places = [x for x in places if inset <= x <= cluster.width - title.width - inset]
    for x in sorted([title.x, *places], key=lambda x: abs(x - title.x)):
        if all(x <= box.left - title.width or x >= box.right for box in taken):
            return x
    return None
