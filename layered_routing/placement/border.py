"""The border around a cluster's content, once that is placed: its size, its ports and its title."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain

from ..geometry import Box, Frame, Point, hull, spanning
from ..labels.titles import slide_title
from ..model.checks import on_side
from ..model.fitting import Fitting
from ..model.graph import Cluster, Label, Node, Port
from ..model.outline import box_of, extent_of, padded, padding_of, title_width
from ..model.style import PITCH, STUB, TITLE_INSET
from ..model.terminal import Terminal
from .terminals import Slot

_NO_LABEL = Label("", 0, 0)


def slots_of(cluster: Cluster, fitting: Fitting, frame: Frame) -> dict[Terminal, Slot]:
    """The room that each of a cluster's ports needs on its side."""
    slots = {}
    for port in cluster.ports:
        upright = port.side in ("left", "right")
        label = fitting.port_labels.get(port.id, _NO_LABEL)
        half = max(port.height if upright else port.width, PITCH) / 2 + 1
        after = half + (label.height if upright else label.width)
        stated = port.y if upright else port.x
        rank = fitting.ranks.get(port.id) if stated is None else stated
        side = frame.side_inward(str(port.side))
        slots[Terminal(port.id)] = Slot(side, half, after, rank)
    return slots


def enclose(
    cluster: Cluster,
    fitting: Fitting,
    nodes: Sequence[Node],
    ink: Sequence[Box],
    spots: Mapping[Terminal, Point],
) -> Cluster:
    """The cluster around its nodes and other `ink`, with each port in line with its spot."""
    box = _box(cluster, fitting, nodes, ink)
    fitted = fitting.finish(_sized(cluster, box, spots))
    if not (title := fitted.title):
        return fitted
    side = "top" if box_of(title).center[1] < fitted.height / 2 else "bottom"
    lines = [box_of(port, fitted) for port in fitted.ports if port.side == side]
    if slid := slide_title(fitted, lines) if lines else fitted:
        return slid
    wider = box._replace(right=box.right + title.width + TITLE_INSET[0])
    fitted = fitting.finish(_sized(cluster, wider, spots))
    return replace(fitted, title=fitted.title and replace(fitted.title, x=box.width))


def _box(cluster: Cluster, fitting: Fitting, nodes: Sequence[Node], ink: Sequence[Box]) -> Box:
    padding, least = padding_of(cluster), (title_width(cluster), 0.0)
    if fitting.padding:
        padding = dict(zip(("left", "top", "right", "bottom"), fitting.padding))
        least = fitting.least_size
    around_ink = {side: max(room, STUB) for side, room in padding.items()}
    content = [padded(extent_of(node), padding) for node in nodes]
    content += [padded(own, around_ink) for own in ink]
    # A port that has its place already may lie anywhere, so its edges need tracks to reach it.
    fixed = [port for port in cluster.ports if port.x is not None]
    box = hull(content).grown(STUB * len(fixed))
    reach = hull([spanning([least]), *(box_of(port).grown(STUB) for port in fixed)])
    dx, dy = max(reach.right - box.width, 0) / 2, max(reach.bottom - box.height, 0) / 2
    return Box(box.left - dx, box.top - dy, box.right + dx, box.bottom + dy)


def _sized(cluster: Cluster, box: Box, spots: Mapping[Terminal, Point]) -> Cluster:
    size = box.width, box.height
    fixed = [port for port in cluster.ports if port.x is not None]
    taken = {port.side: [box_of(p) for p in fixed if p.side == port.side] for port in fixed}

    def placed(port: Port) -> Port:
        if port.x is not None:
            return on_side(port, str(port.side), size, box_of(port).center)
        x, y = spots[Terminal(port.id)]
        middle = x - box.left, y - box.top
        if port.side not in taken:
            return on_side(port, str(port.side), size, middle)
        # A port that had its place already may lie on this spot, so take the nearest gap.
        k = 1 if port.side in ("left", "right") else 0
        reach = PITCH + (port.width, port.height)[k] / 2
        blocked = [(other[k] - reach, other[k + 2] + reach) for other in taken[port.side]]
        free = (p for p in chain([middle[k]], *blocked) if not any(a < p < b for a, b in blocked))
        place = min(free, key=lambda p: (not 0 < p < size[k], abs(p - middle[k])))
        port = on_side(port, str(port.side), size, (place, place))
        taken[port.side].append(box_of(port))
        return port

    ports = [placed(port) for port in cluster.ports]
    return replace(cluster, x=box.left, y=box.top, width=box.width, height=box.height, ports=ports)
