"""From dot's layout to the input of the routing stage."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ...errors import located
from ...geometry import Frame
from ...model.graph import Cluster, Edge, Label, Node
from ...placement.placed import PlacedGraph
from ...support.values import shown
from .labels import KINDS, label_text, read_label
from .layout import Item, Layout, subgraph_id
from .ports import End, Ports
from .shapes import shape_of
from .splines import Spline, read_spline


class Link(NamedTuple):
    """An edge of the layout, with what the stage does not carry but Graphviz needs back."""

    item: Item
    ends: tuple[int, int]
    spline: Spline
    labels: dict[str, Label]

    @property
    def main_label(self) -> str:
        """The kind of label that the stage finds room for."""
        return "label" if "label" in self.labels else "xlabel"

    def end_room(self, frame: Frame) -> tuple[float, float]:
        """How far the edge should run straight at each end, for the arrowhead and label there."""
        labels = self.labels.get("taillabel"), self.labels.get("headlabel")
        tail, head = (
            max(arrow, frame.size_inward(label)[1] if label else 0)
            for arrow, label in zip(self.spline.arrows, labels)
        )
        return tail, head


def read_links(layout: Layout) -> list[Link]:
    links = []
    directed = layout.graph.flag("directed")
    for index, (item, ends) in enumerate(zip(layout.edges, layout.ends)):
        tail, head = (layout.nodes[end].name for end in ends)
        whole = f"{tail}{'->' if directed else '--'}{head}"
        names = {"G": layout.graph.name, "T": tail, "H": head, "E": whole}
        with located(f"edge {index}"):
            labels = {kind: label for kind in KINDS if (label := read_label(item, kind, names))}
            links.append(Link(item, ends, read_spline(item, directed), labels))
    return links


def read_nodes(layout: Layout) -> list[Node]:
    nodes = []
    for item in layout.nodes:
        with located(f"node {shown(item.name)}"):
            box, names = item.node_box(), {"G": layout.graph.name, "N": item.name}
            beside = read_label(item, "xlabel", names) if item["xlp"] else None
            nodes.append(
                Node(
                    item.name,
                    box.left,
                    box.top,
                    round(box.width, 2),
                    round(box.height, 2),
                    label=label_text(item, "label", names),
                    shape=shape_of(item, box),
                    outside_labels=[replace(beside, x=beside.x - box.left, y=beside.y - box.top)]
                    if beside
                    else (),
                )
            )
    return nodes


def placed_graph(
    layout: Layout, nodes: list[Node], links: list[Link], direction: str, keep: bool
) -> PlacedGraph:
    frame = Frame(direction)
    # dot centres the nodes of a rank on one line. Gaps would not do: xlabels reach across them.
    ranks = [frame.inward(item.point(item["pos"], "pos"))[1] for item in layout.nodes]
    ports = [Ports(item, node, frame) for item, node in zip(layout.nodes, nodes)]
    merged = layout.graph.flag("concentrate")
    keys = [
        [
            ports[place].add(end)
            for place, end in zip(link.ends, _ends(link, nodes, ranks if merged else None))
        ]
        for link in links
    ]
    named = [own.named() for own in ports]

    parallel, seen = Counter(link.ends for link in links), Counter[tuple[int, int]]()
    edges = []
    for link, own in zip(links, keys):
        source, target = (named[end][key].id if key else None for end, key in zip(link.ends, own))
        edges.append(
            Edge(
                *(nodes[end].id for end in link.ends),
                key=link.item["_key"] or (seen[link.ends] if parallel[link.ends] > 1 else None),
                source_port=source,
                target_port=target,
                waypoints=link.spline.points,
                label=None if link.item.invisible else link.labels.get(link.main_label),
                style="invis" if link.item.invisible else None,
                directed=layout.graph.flag("directed"),
                arrows=link.end_room(frame),
            )
        )
        seen[link.ends] += 1
    nodes = [
        replace(node, layer=None if keep else rank, ports=[*own.values()])
        for node, rank, own in zip(nodes, ranks, named)
    ]
    return PlacedGraph(nodes, edges, direction, list(_clusters(layout)))


def _ends(link: Link, nodes: list[Node], ranks: list[float] | None) -> Iterator[End]:
    """With `ranks`, edges that run with the flow are concentrated."""
    item, (tail, head), points = link.item, link.ends, link.spline.points
    merged = ranks is not None and ranks[tail] < ranks[head]
    for end, group, other, at in (("tail", "out", head, 0), ("head", "in", tail, -1)):
        yield End(
            written=item[f"{end}port"],
            group=item[f"same{end}"] or (group if merged else ""),
            clipped=item.flag(f"{end}clip", True),
            other=nodes[other],
            tip=points[at] if points else None,
        )


def _clusters(layout: Layout) -> Iterator[Cluster]:
    for item in layout.clusters():
        with located(f"subgraph {shown(item.name)}"):
            box = item.box(item["bb"], "bb")
            members = [member.name for member in layout.members(item)]
            label = label_text(item, "label", {"G": item.name}) or None
        yield Cluster(subgraph_id(item.name), *box[:2], box.width, box.height, members, label)
