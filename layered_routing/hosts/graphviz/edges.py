"""One edge of a layout, and our edge for it."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import partial

from ...buses import Marks
from ...formats.dot_text import line_style
from ...model.graph import Cluster, Edge, Label
from ...model.outline import box_of
from ...support.limits import MAX_MINLEN
from .labels import end_label_offset
from .layout import DotJson, Item
from .splines import Spline, stroke_width, up_to

# Stands for 0, since our weights are positive.
_LEAST_WEIGHT = 0.001


class DotEdge:
    """An edge of the layout, with what the stage does not carry but Graphviz needs back.

    `clusters` are its `ltail` and its `lhead`, where they count.
    """

    def __init__(
        self,
        item: Item,
        ends: tuple[int, int],
        spline: Spline,
        labels: dict[str, Label],
        clusters: list[Cluster | None],
    ) -> None:
        self.item, self.ends, self.spline = item, ends, spline
        self.labels, self.clusters = labels, clusters
        self.width = stroke_width(item)
        self.marks = self._marks()

    @property
    def middle_labels(self) -> dict[str, Label]:
        """Its `label` and its `xlabel`, which go one above the other."""
        return {kind: self.labels[kind] for kind in ("label", "xlabel") if kind in self.labels}

    def _marks(self) -> Marks:
        """What tells edges apart, beyond their first colour, their plain style and their width."""
        item = self.item
        styles = {word.strip() for word in item["style"].split(",")} - {"", "solid"}
        tail, head = (
            (item[shape] or "normal", item.number("arrowsize", 1), item["fillcolor"])
            if arrow.length
            else None
            for shape, arrow in zip(("arrowtail", "arrowhead"), self.spline.arrows)
        )
        stripes = item["color"] if ":" in item["color"] else ""
        return Marks((stripes, frozenset(styles)), (tail, head))

    def as_edge(
        self,
        ends: Sequence[Hashable],
        ports: Sequence[Hashable],
        key: Hashable,
        layout: DotJson,
        *,
        with_way: bool,
    ) -> Edge:
        """`with_way`, it follows dot's spline."""
        item = self.item
        way = self.spline.points if with_way else []
        tail_cluster, head_cluster = self.clusters
        if way and head_cluster:
            way = up_to(way, box_of(head_cluster))
        if way and tail_cluster:
            way = up_to(way[::-1], box_of(tail_cluster))[::-1]
        edge = partial(
            Edge,
            *ends,
            key=key,
            waypoints=tuple(way),
            directed=layout.directed,
            minlen=min(int(item.number("minlen", 1)), MAX_MINLEN),
            weight=item.number("weight", 1, _LEAST_WEIGHT),
        )
        if item.invisible:
            return edge(style="invis", arrows=(0, 0))
        tail, head = self.spline.arrows
        return edge(
            source_port=ports[0],
            target_port=ports[1],
            color=item.color("_draw_", "c"),
            style=line_style(item["style"]),
            label=_stacked([*self.middle_labels.values()]),
            source_label=self.labels.get("taillabel"),
            target_label=self.labels.get("headlabel"),
            end_label_offset=end_label_offset(item, layout.direction),
            arrows=(tail.length, head.length),
            arrow_widths=(tail.width, head.width),
            source_arrow=bool(tail.length),
            marks=self.marks,
            width=self.width,
        )


def _stacked(labels: list[Label]) -> Label | None:
    if len(labels) < 2:
        return labels[0] if labels else None
    first, second = labels
    return replace(first, width=max(first.width, second.width), height=first.height + second.height)
