"""The result of routing a whole graph."""

import os
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from itertools import pairwise
from math import dist
from typing import Any

from ..errors import LayeredRoutingError, import_extra
from ..geometry import Box, Frame, Point, count_crossings, hull, junctions, spanning
from ..support.values import shown
from .anchors import Arrow, arrow_for, arrows_of
from .copying import edited
from .graph import Cluster, Edge, GraphLooks, Label, Node
from .outline import box_of, extent_of
from .records import ValueObject
from .sharing import Sharing

LABEL_KINDS = ("label", "source_label", "target_label")
# A writer takes the drawing. Those for the formats in `_PAINTED` also take `PictureOptions`.
Writer = Callable[..., str | bytes]
_PAINTED = ("svg", "png", "pdf", "drawio", "dot")
HOST_FORMATS = ("dot", "elk", "dagre")
EdgeName = tuple[Hashable, Hashable, Hashable]
USUAL_HEADS = {
    (tail, head): arrows_of(Edge(None, None, source_arrow=tail, directed=head))
    for tail in (False, True)
    for head in (False, True)
}
"""By `source_arrow` and `directed`, the arrowheads that go without saying."""
_UNSTATED = Arrow(0, 0), Arrow(0, 0)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class EdgeRoute(ValueObject):
    """An `Edge` with its corners from source to target, and its label at an absolute position."""

    source: Hashable
    target: Hashable
    key: Hashable
    source_port: Hashable
    target_port: Hashable
    points: tuple[Point, ...]
    label: Label | None
    directed: bool
    color: str | None
    style: str | None
    source_arrow: bool = False
    source_label: Label | None = None
    target_label: Label | None = None
    arrowheads: tuple[Arrow, Arrow] = _UNSTATED
    """The length and the width that were kept free at the source and at the target."""
    width: float = 1
    via: tuple[Point, ...] = ()
    minlen: int = 1
    constraint: bool = True
    fontcolor: str | None = None
    fontsize: float | None = None
    href: str | None = None
    tooltip: str | None = None

    def __post_init__(self) -> None:
        if self.arrowheads is _UNSTATED:
            usual = USUAL_HEADS[bool(self.source_arrow), bool(self.directed)]
            object.__setattr__(self, "arrowheads", usual)

    @cached_property
    def _extent(self) -> Box:
        """The box around its line and its labels. Kept, since a route outlives many drags."""
        box = spanning(self.points)
        return hull([box, *map(box_of, labels)]) if (labels := self.labels) else box

    @property
    def labels(self) -> list[Label]:
        """Those of its three labels that it has."""
        return [label for label in (self.label, self.source_label, self.target_label) if label]


def with_points(route: EdgeRoute, points: Iterable[Point], **labels: Label) -> EdgeRoute:
    """A quick `replace`, for a step that moves all routes."""
    moved = edited(route, points=tuple(points), **labels)  # type: ignore[arg-type]
    vars(moved).pop("_extent", None)
    return moved


def route_of(
    edge: Edge, points: Iterable[Point], labels: Mapping[str, Box] | None = None
) -> EdgeRoute:
    """A vetted edge on its way. `labels` has the boxes by kind, as in `LABEL_KINDS`."""
    placed = {
        kind: edited(getattr(edge, kind), x=box.left, y=box.top)
        for kind, box in (labels or {}).items()
    }
    return EdgeRoute(
        source=edge.source,
        target=edge.target,
        key=edge.key,
        source_port=edge.source_port,
        target_port=edge.target_port,
        points=tuple(points),
        label=placed.get("label"),
        directed=edge.directed,
        color=edge.color,
        style=edge.style,
        source_arrow=edge.source_arrow,
        source_label=placed.get("source_label"),
        target_label=placed.get("target_label"),
        arrowheads=arrows_of(edge),
        width=edge.width,
        via=tuple(edge.via),
        minlen=edge.minlen,
        constraint=edge.constraint,
        fontcolor=edge.fontcolor,
        fontsize=edge.fontsize,
        href=edge.href,
        tooltip=edge.tooltip,
    )


@dataclass(frozen=True, eq=False, repr=False)
class Layer(ValueObject):
    """The nodes of a layer and the range they cover: of y if the flow is down or up, else of x."""

    start: float
    end: float
    nodes: tuple[Hashable, ...]


@dataclass(frozen=True, eq=False, repr=False)
class Band(ValueObject):
    """A lane or a stage: a strip across the whole drawing that holds some nodes.

    Its box includes a heading that is `heading` deep. That lies at the top of a band that stands
    upright, and at the left of one that lies flat. `title` is the box of its text, relative to the
    band's corner; the band of the nodes that have none has no title. Its colours are as on a
    `Node`.
    """

    id: Hashable
    x: float
    y: float
    width: float
    height: float
    members: tuple[Hashable, ...]
    upright: bool
    heading: float = 0
    title: Label | None = None
    color: str | None = None
    fillcolor: str | None = None

    @property
    def box(self) -> Box:
        return Box(self.x, self.y, self.x + self.width, self.y + self.height)

    @property
    def strip(self) -> Box:
        """The box of its heading."""
        if self.upright:
            return self.box._replace(bottom=self.y + self.heading)
        return self.box._replace(right=self.x + self.heading)

    @property
    def body(self) -> Box:
        """Its box without the heading."""
        if self.upright:
            return self.box._replace(top=self.y + self.heading)
        return self.box._replace(left=self.x + self.heading)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Drawing(ValueObject):
    """Nodes by id and routes in the order of the edges. The figures are sums over the channels."""

    direction: str
    strategy: str
    nodes: Mapping[Hashable, Node]
    routes: tuple[EdgeRoute, ...]
    layers: tuple[Layer, ...]
    clusters: tuple[Cluster, ...]
    tracks: int
    lower_bound: int
    doglegs: int
    lanes: tuple[Band, ...] = ()
    """The bands along the flow, in their order."""
    stages: tuple[Band, ...] = ()
    """The bands across it."""
    title: str | None = None
    """The heading of our pictures. It lies above all else, and takes no part in the layout."""
    looks: GraphLooks = field(default_factory=GraphLooks)
    _host_writers: Mapping[str, Writer] = field(default_factory=dict, compare=False)
    _aliases: Mapping[EdgeName, int] = field(default_factory=dict, compare=False)
    """Further names under which `route` finds a route, each with its index in `routes`."""
    _given: tuple[Point, ...] = field(default=(), compare=False)
    """The centres as the caller gave them, in the order of `nodes`, if they were moved to fit."""
    _aspect: float | None = field(default=None, compare=False)
    """The stated aspect that it was drawn for, whether or not it meets it."""
    _shifts: tuple[Point, ...] = field(default=(), compare=False)
    """How far a fold has moved each of the `nodes`, so that an edit can undo and repeat it."""
    _record: Any = field(default=None, init=False, compare=False)
    """What the stage remembers, to make a drag cheap. A copy has none, since it may differ."""

    @property
    def optimal(self) -> bool:
        """Whether every channel, with its ports as they now lie, is proved to need its tracks.

        Without layers there are no channels, so only a drawing with no tracks at all is optimal.
        """
        return self.tracks == (self.lower_bound if self.layers else 0)

    @cached_property
    def crossings(self) -> int:
        """The number of points where two visible edges cross that may not share ink."""
        _, paths, sharing = self._ink()
        return count_crossings(paths, sharing.may_share)

    @property
    def bends(self) -> int:
        return sum(max(len(route.points) - 2, 0) for route in self.routes)

    @cached_property
    def junctions(self) -> Mapping[Point, list[int]]:
        """The points where common ink branches, each with the routes that turn there."""
        visible, paths, sharing = self._ink()
        found = junctions(paths, sharing.may_share) if sharing.any else {}
        return {point: [visible[k] for k in turning] for point, turning in found.items()}

    @property
    def formats(self) -> tuple[str, ...]:
        """What `export` can write: JSON, SVG, the host's formats, PNG, PDF and draw.io's."""
        return formats_with(self._host_writers)

    def route(self, source: Hashable, target: Hashable, key: Hashable = None) -> EdgeRoute:
        """The route of an edge, named as networkx names it. Raises KeyError if there is none."""
        return self._by_edge[source, target, key]

    def to_dict(self) -> dict[str, Any]:
        """The drawing as JSON data. Ids that JSON cannot hold become text."""
        from .writing import drawing_document

        return drawing_document(self)

    def to_svg(
        self,
        *,
        jumps: bool | None = None,
        corners: str | None = None,
        theme: str | None = None,
        background: str | None = None,
    ) -> str:
        """A picture: Graphviz's own rendering for a Graphviz graph, otherwise ours.

        With `jumps`, a line hops at each crossing. `corners` is "round", where a branch curves
        into its trunk, or "square", with a dot at each junction. `theme` is "light", "dark" or
        "auto", which follows the reader's browser. `background` is a CSS colour, or "none".
        Options that you omit are taken from the graph's attributes. The defaults are no jumps,
        round corners, and the theme that suits the background.
        """
        svg = self.export("svg", jumps=jumps, corners=corners, theme=theme, background=background)
        return svg.decode()

    def plot(
        self,
        ax: Any = None,
        *,
        jumps: bool = False,
        corners: str = "round",
        theme: str | None = None,
        background: str | None = None,
    ) -> Any:
        """Draw on matplotlib Axes, or on new ones, and return them. Needs the `plot` extra.

        Data coordinates are the drawing's, with y downward. Text and lines scale with them.
        """
        import_extra("matplotlib", "plot", "plotting")
        from ..render.options import PictureOptions
        from ..render.plot import plot

        options = PictureOptions(jumps=jumps, corners=corners, theme=theme, background=background)
        return plot(self, ax, options)

    def export(
        self,
        format: str,
        *,
        jumps: bool | None = None,
        corners: str | None = None,
        theme: str | None = None,
        background: str | None = None,
        scale: float | None = None,
    ) -> bytes:
        """The content of a file in one of `formats`.

        The options are those of `to_svg`, and for a PNG its `scale` in pixels to the unit.
        Graphviz renders its own graphs. For the rest, PNG and PDF need the `plot` extra.
        """
        from ..files.json_syntax import json_text
        from ..render.options import PictureOptions

        check_format(format, self.formats)
        options = PictureOptions(
            jumps=jumps, corners=corners, theme=theme, background=background, scale=scale
        )
        content: str | bytes
        if format == "json":
            content = json_text(self.to_dict())
        elif format not in _PAINTED:
            content = self._host_writers[format](self)
        elif format in self._host_writers:
            content = self._host_writers[format](self, options)
        else:
            from ..render.export import exported

            content = exported(self, format, options)
        return content.encode() if isinstance(content, str) else content

    def save(
        self,
        path: str | os.PathLike[str],
        format: str | None = None,
        *,
        jumps: bool | None = None,
        corners: str | None = None,
        theme: str | None = None,
        background: str | None = None,
        scale: float | None = None,
    ) -> None:
        """Write a file, whole or not at all, by default in the format of its extension."""
        from ..files.output import format_of, write_output

        content = self.export(
            format or format_of(path),
            jumps=jumps,
            corners=corners,
            theme=theme,
            background=background,
            scale=scale,
        )
        write_output(path, content)

    def _repr_svg_(self) -> str:
        return self.to_svg()

    def __repr__(self) -> str:
        size = f"{len(self.nodes)} nodes and {len(self.routes)} edges"
        return f"<Drawing of {size}: tracks={self.tracks}>"

    def __getstate__(self) -> dict[str, Any]:
        """The fields alone, with read-only views, which cannot be pickled, as plain dicts."""
        state = {each.name: getattr(self, each.name) for each in fields(self) if each.init}
        return {name: dict(v) if isinstance(v, Mapping) else v for name, v in state.items()}

    def _recorded(self, record: object) -> "Drawing":
        object.__setattr__(self, "_record", record)
        return self

    def _ink(self) -> tuple[list[int], list[tuple[Point, ...]], Sharing]:
        """The indices of the visible routes, their paths, and which of those may share ink."""
        visible = [k for k, route in enumerate(self.routes) if route.style != "invis"]
        routes = [self.routes[k] for k in visible]
        return visible, [route.points for route in routes], Sharing(routes)

    @cached_property
    def _by_edge(self) -> dict[EdgeName, EdgeRoute]:
        named = [((route.source, route.target, route.key), route) for route in self.routes]
        named += [(name, self.routes[k]) for name, k in self._aliases.items()]
        named += [((t, s, key), route) for (s, t, key), route in named if not route.directed]
        found: dict[EdgeName, EdgeRoute] = {}
        for (source, target, key), route in named:
            found.setdefault((source, target, key), route)
            found.setdefault((source, target, None), route)
        return found


def layers_in(
    layers: Iterable[Sequence[Hashable]], nodes: Mapping[Hashable, Node], direction: str
) -> tuple[Layer, ...]:
    """Each with the range that its nodes cover."""
    found = []
    for names in layers:
        left, top, right, bottom = hull(box_of(nodes[name]) for name in names)
        start, end = (left, right) if Frame(direction).transposed else (top, bottom)
        found.append(Layer(start, end, tuple(names)))
    return tuple(found)


def is_folded(drawing: Drawing) -> bool:
    """Whether some layer lies wholly before the one that it follows."""
    layers = drawing.layers[:: Frame(drawing.direction).sign]
    return any(following.end <= layer.start for layer, following in pairwise(layers))


def formats_with(host_formats: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(["json", "svg", *host_formats, "png", "pdf", "drawio"]))


def check_format(format: str, formats: Sequence[str]) -> None:
    """Refuse a format that is not among those that a graph can have."""
    if format not in formats:
        *most, last = formats
        hint = "; a host's format needs input from that host" if format in HOST_FORMATS else ""
        raise LayeredRoutingError(
            f"this graph can be written as {', '.join(most)} or {last}, not {shown(format)}{hint}"
        )


def bounds(drawing: Drawing) -> Box:
    """The box around all that a drawing shows."""
    boxes = [extent_of(node) for node in drawing.nodes.values()]
    for route in drawing.routes:
        boxes += (
            spanning(route.points).grown(max(route.width - 1, 0) / 2),
            *map(box_of, route.labels),
        )
        boxes += [spanning(head) for head in arrowheads(route) if head]
    for cluster in drawing.clusters:
        stated = cluster.title, *cluster.ports, *cluster.outside_labels
        parts = [part for part in stated if part and part.x is not None]
        boxes += box_of(cluster), *(box_of(part, cluster) for part in parts)
    boxes += (band.box for band in (*drawing.lanes, *drawing.stages))
    return hull(boxes or [Box(0, 0, 0, 0)])


def arrowheads(route: EdgeRoute, narrowing: Iterable[float] = (0, 0)) -> Iterator[list[Point]]:
    """At the source and then at the target, the tip and the two barbs of our arrowhead, if any."""
    size = arrow_for(route.width)
    ends = route.points[:2], route.points[:-3:-1]
    present = [bool(room.length) for room in route.arrowheads]
    for end, drawn, narrowed in zip(ends, present, narrowing):
        if not (drawn and (reach := dist(end[0], end[-1]))):
            yield []
            continue
        (x, y), (far_x, far_y) = end
        dx, dy = (far_x - x) / reach, (far_y - y) / reach
        share = 0.45 if len(route.points) == 2 and all(present) else 0.9
        length, half = min(size.length, share * reach), (size.width - narrowed) / 2
        x, y = x + dx * length, y + dy * length
        yield [end[0], (x + dy * half, y - dx * half), (x - dy * half, y + dx * half)]
