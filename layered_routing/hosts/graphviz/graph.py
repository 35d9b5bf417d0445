"""From Graphviz's JSON to our graph."""

from collections import Counter
from collections.abc import Hashable, Iterator
from dataclasses import replace
from functools import cached_property

from ...errors import located
from ...formats.dot_text import line_style
from ...geometry import Box, Frame
from ...model.bus import SOURCE, TARGET
from ...model.checks import Graph, checked_graph
from ...model.copying import edited
from ...model.graph import Cluster, Edge, Label, Node, Port
from ...model.layering import Layering
from ...model.outline import box_of
from ...model.settings import Stated
from ...model.sharing import is_one_way
from ...model.style import PITCH
from ...support.values import shown
from .clusters import read_clusters, top_level_apart
from .edges import DotEdge
from .fields import is_divided, is_record, port_names
from .labels import KINDS, label_text, read_label
from .layout import DotJson, Item
from .ports import DotEnd, Ports
from .shapes import can_grow, can_scale, overflow_of, shape_of
from .sides import RankNeighbours
from .splines import ARROW_LOOKS, Spline, read_spline

_PORT_ATTRIBUTES = ("tailport", "headport", "sametail", "samehead", "tailclip", "headclip")


class DotGraph:
    """A layout, with the `graph` and the `stated` settings that it amounts to.

    If the positions are `ours` to choose, the layout has only sizes and `ranks`. Those that it does
    have may be `anywhere`, and not in ranks, if they are the author's.
    """

    def __init__(
        self,
        layout: DotJson,
        *,
        keep: bool,
        ours: bool,
        anywhere: bool = False,
        buses: bool | None = None,
    ) -> None:
        self.buses = layout.graph.flag("buses", True) if buses is None else buses
        self.layout, self.keep, self._ours = layout, keep, ours
        self.notes: list[str] = []
        """What dot would have warned of, had it routed the edges."""
        nodes = [*map(self._node, layout.nodes)]
        self.clusters = read_clusters(layout, nodes)
        self._splines: dict[Hashable, Spline] = {}
        self.lanes: dict[int, Cluster] = {}
        """The clusters that are lanes, and so no longer among `clusters`."""
        if layout.graph.flag("lanes"):
            self.lanes, self.clusters = top_level_apart(self.clusters)
        self.links = list(self._links(nodes))
        direction = layout.direction or "down"
        if anywhere and nodes and not layout.direction:
            from ...model.sketch import flow_direction

            bare = [Edge(nodes[tail].id, nodes[head].id) for tail, head in layout.ends]
            direction = flow_direction(lambda _: nodes, bare, None, keep=True)
        frame = Frame(direction)
        self._frame, self._bare = frame, nodes
        boxes = [frame.box_inward(box_of(node)) for node in nodes]
        if ours:
            self.ranks = [int(item["_rank"]) for item in layout.nodes]
            boxes = [_in_rank(box, rank) for box, rank in zip(boxes, self.ranks)]
        else:
            from .ranks import read_ranks

            self.ranks = read_ranks(layout, boxes, frame)
        ports, names = self._ports(nodes, RankNeighbours(boxes), final=not ours)
        edges, self.aliases = self._edges(nodes, names)
        nodes = [
            edited(
                node,
                layer=None if keep else rank,
                ports=its_ports,
                grows=all(port.side is None for port in its_ports) and can_grow(item, frame),
                outside_labels=_room_for_text(node, item, frame) if ours else node.outside_labels,
            )
            for node, item, rank, its_ports in zip(nodes, layout.nodes, self.ranks, ports)
        ]
        self.scalable = {
            node.id for node, item in zip(nodes, layout.nodes) if _is_scalable(node, item)
        }
        equally = "equally" in layout.graph["ranksep"]
        self.stated = Stated(direction=direction, empty_layers=True, equal_layers=equally)
        if not layout.graph.flag("buses", True):
            self.stated["buses"] = False
        if layout.ranksep is not None and not keep:
            self.stated["layer_spacing"] = layout.ranksep
        divided = frozenset(item.name for item in layout.nodes if is_divided(item, frame))
        self.graph = replace(checked_graph(nodes, edges, self.clusters.values()), divided=divided)

    def settled(self, placed: Graph, layering: Layering) -> Graph:
        """The graph once it is placed, which settles the sides of its ports."""
        nodes, edges = list(placed.nodes.values()), list(placed.edges)
        if any(node.ports for node in nodes):
            boxes = [self._frame.box_inward(box_of(node)) for node in nodes]
            layer = layering.layer_of()
            boxes = [_in_rank(box, layer[node.id]) for box, node in zip(boxes, nodes)]
            # Fields lie where Graphviz has them, but compass points follow a node that has grown.
            outlines = [
                node if node.id in self.scalable else bare for node, bare in zip(nodes, self._bare)
            ]
            ports, names = self._ports(outlines, RankNeighbours(boxes), final=True)
            for k, (node, its_ports) in enumerate(zip(nodes, ports)):
                grows = node.grows and not any(port.side for port in its_ports)
                nodes[k] = edited(node, ports=tuple(its_ports), grows=grows)
            for e, (source_port, target_port) in enumerate(names):
                edges[e] = edited(edges[e], source_port=source_port, target_port=target_port)
        met = {end for edge in edges if edge.style != "invis" for end in (edge.source, edge.target)}
        for k, node in enumerate(nodes):
            if node.style == "invis" and node.id not in met:
                nodes[k] = _shrunk(node)
        return replace(placed, nodes={node.id: node for node in nodes}, edges=edges)

    def _node(self, item: Item) -> Node:
        with located(f"node {shown(item.name)}"):
            box, names = item.node_box(), {"G": self.layout.graph.name, "N": item.name}
            beside = read_label(item, "xlabel", names) if item["xlp"] else None
            return Node(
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
                color=item.color("_draw_", "c"),
                fillcolor=item.color("_draw_", "C") if "filled" in item["style"] else None,
                style=line_style(item["style"]),
                penwidth=item.number("penwidth", 1),
                group=item["group"] or None,
                fontcolor=item.color("_ldraw_", "c") if item["fontcolor"] else None,
            )

    def _links(self, nodes: list[Node]) -> Iterator[DotEdge]:
        layout = self.layout
        arrow = "->" if layout.directed else "--"
        named: dict[str, tuple[Cluster, set[Hashable]]] = {}
        if layout.graph.flag("compound"):
            for place, cluster in self.clusters.items():
                named.setdefault(layout.subgraphs[place].name, (cluster, set(cluster.members)))

        unseen = {item.name for item in layout.nodes if item.invisible}

        def cut(name: str, own: str, other: str, loop: bool) -> Cluster | None:
            cluster, members = named.get(name, (None, set()))
            # dot refuses to cut an edge that stays inside. But an invisible node only stands in
            # for its cluster, and a line that ended there would float.
            if own in members and (other not in members or own in unseen or loop):
                return cluster
            if name and layout.graph.flag("compound"):
                cause = "holds both ends" if own in members else f"does not hold {shown(own)}"
                if not cluster:
                    is_lane = any(layout.subgraphs[place].name == name for place in self.lanes)
                    cause = "is a lane" if is_lane else "is no cluster"
                self.notes.append(
                    f"the edge between {shown(own)} and {shown(other)} cannot end on "
                    f"{shown(name)}, which {cause}"
                )
            return None

        for index, (item, ends) in enumerate(zip(layout.edges, layout.ends)):
            tail, head = layout.nodes[ends[0]].name, layout.nodes[ends[1]].name
            names = {"G": layout.graph.name, "T": tail, "H": head, "E": tail + arrow + head}
            with located(f"edge {index}"):
                stated = filter(item.has, KINDS)
                labels = {kind: text for kind in stated if (text := read_label(item, kind, names))}
                spline = self._spline(item, nodes[ends[0]], nodes[ends[1]])
            loop = tail == head and item["ltail"] == item["lhead"]
            clusters = [cut(item["ltail"], tail, head, loop), cut(item["lhead"], head, tail, loop)]
            yield DotEdge(item, ends, spline, labels, clusters)

    def _spline(self, item: Item, tail: Node, head: Node) -> Spline:
        if not self._ours:
            return read_spline(item, self.layout.directed, box_of(tail), box_of(head))
        # All edges were drawn in one place, so those that look alike need one reading.
        looks = tuple(map(item.data.get, ARROW_LOOKS))
        if looks not in self._splines:
            spline = read_spline(item, self.layout.directed, box_of(tail), box_of(head))
            self._splines[looks] = spline
        return self._splines[looks]

    def _ports(
        self, nodes: list[Node], neighbours: RankNeighbours, final: bool
    ) -> tuple[list[list[Port]], list[list[Hashable]]]:
        """The ports of each node, and the names of those at the two ends of each edge.

        Until the positions are `final`, a port that may lie on either flank is left free.
        """
        items = self.layout.nodes
        ports = [Ports(item, node, self._frame, self._ours) for item, node in zip(items, nodes)]
        undecided: set[int] = set()
        # For each node, its ends by edge and role.
        asked: list[dict[tuple[int, int], DotEnd]] = [{} for _ in nodes]
        for k in self._ported:
            link = self.links[k]
            tail, head = link.ends
            ends = [self._end(k, role, neighbours) for role in (SOURCE, TARGET)]
            either_hand = (ports[node].is_either_hand(end) for node, end in zip(link.ends, ends))
            if not any(link.clusters) and all(either_hand):
                hands = neighbours.hands(tail, head)
                ends = [end._replace(wishes=[side, *end.wishes]) for end, side in zip(ends, hands)]
                if not final:
                    undecided.add(k)
            for role in (SOURCE, TARGET):
                if not link.clusters[role]:
                    asked[link.ends[role]][k, role] = ends[role]
        made = []
        names: list[list[Hashable]] = [[None, None] for _ in self.links]
        for own, wanted in zip(ports, asked):
            by_name = {}
            met = own.meet(list(wanted.values())) if wanted else []
            for (k, role), port in zip(wanted, met):
                if port:
                    by_name[port.id] = Port(port.id) if k in undecided else port
                    names[k][role] = port.id
            made.append([*by_name.values(), *own.guards])
        return made, names

    @cached_property
    def _names_ports(self) -> bool:
        return any(link.item["tailport"] or link.item["headport"] for link in self.links)

    @cached_property
    def _ported(self) -> list[int]:
        """The edges that may get a port. The stage chooses the ends of all others."""
        # Edges meet a point at its middle, and a table that has ports at its heading.
        guiding = {
            place
            for place, item in enumerate(self.layout.nodes)
            if item["shape"] == "point" or (self._names_ports and port_names(item))
        }
        return [
            k
            for k, link in enumerate(self.links)
            if any(map(link.item.has, _PORT_ATTRIBUTES)) or not guiding.isdisjoint(link.ends)
            if not link.item.invisible
        ]

    def _end(self, k: int, role: int, neighbours: RankNeighbours) -> DotEnd:
        link = self.links[k]
        item, points = link.item, link.spline.points
        if role == SOURCE:
            which, at = "tail", 0
            own, other = link.ends
        else:
            which, at = "head", -1
            other, own = link.ends
        return DotEnd(
            which=which,
            written=item[f"{which}port"],
            group=item[f"same{which}"],
            clipped=item.flag(f"{which}clip", True),
            tip=points[at] if points else None,
            wishes=neighbours.facing(own, other),
            loop=own == other,
            look=self._looks[k],
            bus=self._bus(k) if self._names_ports else None,
            toward=neighbours.across(other) - neighbours.across(own),
        )

    def _bus(self, k: int) -> Hashable:
        """What must agree for an edge to share a port that we add."""
        link = self.links[k]
        if not self.buses or link.labels or not is_one_way(link.spline.arrows):
            return k
        return link.item["color"], link.width, link.marks

    @cached_property
    def _looks(self) -> list[Hashable]:
        """For each edge, what must agree for it to share a side of a point node with another."""
        looks, seen = [], Counter[Hashable]()
        for k, link in enumerate(self.links):
            item = link.item
            look: Hashable = item["color"], item.number("penwidth", 1), link.marks
            if all(self.layout.nodes[end]["shape"] == "point" for end in link.ends):
                # Between two points, parallel edges would be one line, and undirected ones a net.
                seen[link.ends] += 1
                look = (look, seen[link.ends]) if is_one_way(link.spline.arrows) else k
            looks.append(look)
        return looks

    def _edges(
        self, nodes: list[Node], ports: list[list[Hashable]]
    ) -> tuple[list[Edge], dict[tuple[Hashable, Hashable, Hashable], int]]:
        """The edges, and the names that the author gave to those which end on a cluster."""
        written = [tuple(nodes[end].id for end in link.ends) for link in self.links]
        true = [
            tuple(cluster.id if cluster else name for name, cluster in zip(names, link.clusters))
            for names, link in zip(written, self.links)
        ]
        edges, aliases = [], {}
        keys, written_keys = self._keys(true), self._keys(written)
        for k, (link, key, alias) in enumerate(zip(self.links, keys, written_keys)):
            aliases[written[k][0], written[k][1], alias] = k
            edges.append(link.as_edge(true[k], ports[k], key, self.layout, with_way=not self._ours))
        return edges, aliases if true != written else {}

    def _keys(self, pairs: list[tuple[Hashable, ...]]) -> Iterator[Hashable]:
        parallel, seen = Counter(pairs), Counter[Hashable]()
        for link, pair in zip(self.links, pairs):
            yield link.item["_key"] or (seen[pair] if parallel[pair] > 1 else None)
            seen[pair] += 1


def _is_scalable(node: Node, item: Item) -> bool:
    """Whether a node may be enlarged in both directions, together with its ports."""
    if not any(port.side for port in node.ports):
        return can_scale(item)
    if item["shape"] == "point" or port_names(item) or is_record(item):
        return False
    return can_scale(item) or all(can_grow(item, Frame(flow)) for flow in ("down", "right"))


def _in_rank(box: Box, rank: float) -> Box:
    """Only the order of the ranks matters to `RankNeighbours`, not the distances between them."""
    return box.moved(0, 2 * rank - box.center[1])


def _room_for_text(node: Node, item: Item, frame: Frame) -> list[Label]:
    """A node's xlabel, at the top left as in dot; and a blank label over text that overflows."""
    labels = []
    for label in node.outside_labels:
        # It lies beside the node, as far as that leaves the middle of the side free for an edge.
        x, y = -label.width, -label.height
        if frame.transposed:
            x = min(x + node.width / 2 - PITCH, 0)
        else:
            y = min(y + node.height / 2 - PITCH, 0)
        labels.append(replace(label, x=x, y=y))
    if text := overflow_of(item):
        labels.append(Label("", text.width, text.height, text.left - node.x, text.top - node.y))
    return labels


def _shrunk(node: Node) -> Node:
    """A node that nobody sees has done its work once there is room for it."""
    x, y = box_of(node).center
    return Node(node.id, x - 0.5, y - 0.5, 1, 1, label=node.label, layer=node.layer, style="invis")
