"""Where edges meet a node: on its fixed ports, or anywhere on the free part of a side."""

from collections import defaultdict
from collections.abc import Container, Hashable
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from ..geometry import Box, hull
from ..geometry.frame import OPPOSITE
from .graph import Cluster, Edge, Node
from .outline import bare_length, box_of, is_rectangle
from .style import ARROW, ARROW_GROWTH, ARROW_WIDTH, CLEARANCE, STEM

# Fixed ports nearer than this would put their edges on one line.
_SAME_PLACE = 1
# Between two arrowheads, or one and the next line.
_ARROW_GAP = 1.5
# The middle share of a side on which edges meet a shape squarely enough.
_USABLE, _USABLE_OF_DIAMOND = 0.7, 0.6


class Anchor(NamedTuple):
    """Where edges meet a fixed port: `along` its side, on the line at `level`.

    `along` is an x for the top and the bottom side, else a y. They may be up to `play` off it.
    """

    side: str
    along: float
    level: float
    play: float


class Arrow(NamedTuple):
    """The room of an arrowhead. An end without one has no length and no width."""

    length: float
    width: float


def arrow_for(stroke: float) -> Arrow:
    """Our arrowhead on a line of this width."""
    extra = ARROW_GROWTH * (stroke - 1) if stroke > 1 else 0
    return Arrow(ARROW + extra, ARROW_WIDTH + extra)


def arrows_of(edge: Edge) -> tuple[Arrow, Arrow]:
    """The arrowheads at the source and at the target."""
    usual = _usual_arrows(edge.width, bool(edge.source_arrow), bool(edge.directed))
    if edge.arrows is None and edge.arrow_widths is None:
        return usual
    tail, head = edge.arrows or (usual[0].length, usual[1].length)
    widths = edge.arrow_widths or [arrow_for(edge.width).width * bool(n) for n in (tail, head)]
    return Arrow(tail, widths[0]), Arrow(head, widths[1])


@lru_cache(maxsize=64)
def _usual_arrows(stroke: float, tail: bool, head: bool) -> tuple[Arrow, Arrow]:
    length, width = arrow_for(stroke)
    return Arrow(length * tail, width * tail), Arrow(length * head, width * head)


def stems_of(edge: Edge) -> tuple[float, float]:
    """How far an edge should run straight at its source and its target."""
    return stems_for(*arrows_of(edge))


def stems_for(tail: Arrow, head: Arrow) -> tuple[float, float]:
    """An arrow that points backward is still read to its target, so that end has a stem too."""
    at_source = max(STEM, tail.length) if tail.length else 0
    at_target = max(STEM, head.length) if tail.length or head.length else 0
    return at_source, at_target


def breadth(arrow: Arrow, stroke: float = 1) -> float:
    """The share of a side that an edge's end needs."""
    return max(arrow.width + _ARROW_GAP, stroke + CLEARANCE)


def usable(owner: Node | Cluster, low: float, high: float) -> tuple[float, float]:
    """The part of the side from `low` to `high` that free ends may take."""
    if not isinstance(owner, Node) or owner.shape == "box":
        return low, high
    bare = bare_length(owner, high - low)
    share = (
        1 if is_rectangle(owner) else _USABLE_OF_DIAMOND if owner.shape == "diamond" else _USABLE
    )
    inset = bare + (high - low - 2 * bare) * (1 - share) / 2
    return low + inset, high - inset


def anchors_of(
    owner: Node | Cluster, used: Container[tuple[Hashable, Hashable]]
) -> dict[Hashable, Anchor]:
    """The absolute anchors of the fixed ports that are `used`, which holds (owner's id, port's id).

    Edges within a cluster meet its port on the inner side, whose level `inner_level` gives.
    """
    by_side = defaultdict(list)
    areas = [box_of(owner)]
    for port in owner.ports:
        if port.side and (owner.id, port.id) in used:
            area = box_of(port, owner)
            areas.append(area)
            if port.anchor is not None:
                x, y = area.left + port.anchor[0], area.top + port.anchor[1]
                area = Box(x, y, x, y)
            axis = port.side in ("left", "right")
            breadth = area.height if axis else area.width
            play = min(port.play, max(breadth / 2, _SAME_PLACE)) * (port.anchor is None)
            anchor = Anchor(port.side, area.center[axis], getattr(area, port.side), play)
            by_side[port.side].append((anchor, breadth, port.id))
    anchors: dict[Hashable, Anchor] = {}
    extent = hull(areas)
    for side, wanted in by_side.items():
        limits = extent[1::2] if side in ("left", "right") else extent[::2]
        anchors |= _apart(sorted(wanted, key=lambda entry: entry[0].along), *limits)
    return anchors


def inner_level(cluster: Cluster, port_id: Hashable) -> float:
    """The line on which an edge within a cluster meets one of its fixed ports."""
    port = next(port for port in cluster.ports if port.id == port_id)
    return float(getattr(box_of(port, cluster), OPPOSITE[str(port.side)]))


def _apart(
    ports: list[tuple[Anchor, float, Hashable]], low: float, high: float
) -> dict[Hashable, Anchor]:
    """Give each port of a side a line of its own. Ports that coincide share out their breadth."""
    groups: list[list[tuple[Anchor, float, Hashable]]] = []
    for port in ports:
        if not groups or port[0].along - groups[-1][0][0].along >= _SAME_PLACE:
            groups.append([])
        groups[-1].append(port)
    places = [group[0][0].along for group in groups]
    fences = [low, *((a + b) / 2 for a, b in pairwise(places)), high]
    anchors = {}
    for group, place, start, end in zip(groups, places, fences, fences[1:]):
        if len(group) == 1:
            anchor, _, name = group[0]
            anchors[name] = anchor._replace(
                play=min(anchor.play, (place - start) / 2, (end - place) / 2)
            )
            continue
        half = max(min(breadth for _, breadth, _ in group) / 2, _SAME_PLACE)
        start, end = max(start, place - half), min(end, place + half)
        for k, (anchor, _, name) in enumerate(group, 1):
            anchors[name] = anchor._replace(
                along=start + (end - start) * k / (len(group) + 1), play=0
            )
    return anchors
