"""Having dot arrange the author's graph, and arrange it again for the buses that it will have."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ...errors import LayeredRoutingError
from ...geometry import Frame, hull
from ...model.checks import Graph, checked_graph
from ...model.graph import Cluster, Edge, Node
from ...model.hierarchy import ROOT
from ...model.outline import box_of, extent_of, resized
from ...model.style import PADDING, POINTS_PER_INCH
from ...placement.placed import PlacedGraph
from ...runtime import cgraph
from ...runtime.library import Graphviz
from .jobs import NOTED, Original, prepared
from .layout import Item, Layout, parse_dot_json
from .placement import Placement

_NODESEP = 0.25


def place(
    original: Original, keep: bool, graphviz: Graphviz, buses: bool | None = None
) -> Placement:
    """`buses` overrides what the graph says."""
    placement, again = _draft(original, keep, graphviz, buses)
    if again and _spaces_a_rank(placement):
        placement, again = _draft(original, keep, graphviz, False)
    for note in placement.notes:
        graphviz.warn(note)
    if again:
        placement.graph = _for_buses(placement, graphviz)
    if placement.layout.graph.flag("concentrate") and _wants_buses(placement.layout.graph, buses):
        from .opposites import with_opposites_joined

        placement.graph = with_opposites_joined(placement.graph)
    return placement


def _draft(
    original: Original, keep: bool, graphviz: Graphviz, buses: bool | None
) -> tuple[Placement, bool]:
    text, given, again = graphviz.run("read the graph", lay_out, original, keep, buses)
    try:
        document = parse_dot_json(text.decode("utf-8", "surrogateescape"))
    except LayeredRoutingError:
        raise LayeredRoutingError("a size is not finite, so Graphviz's layout is not") from None
    document |= {name: document.get(f"_{name}", "") for name in NOTED}
    return Placement(Layout(document), keep=keep, ours=not given, anywhere=given), again


def _spaces_a_rank(placement: Placement) -> bool:
    """Whether `minlen` holds two nodes of one rank apart, which a second layout would not."""
    nodes = placement.graph.nodes
    return any(
        tail != head and nodes[tail].layer == nodes[head].layer and item.number("minlen", 1) >= 2
        for item, (tail, head), *_ in placement.links
    )


def lay_out(
    context: cgraph.Context, original: Original, keep: bool, buses: bool | None
) -> tuple[bytes, bool, bool]:
    """dot's JSON; whether it keeps the author's positions; and whether it is only a first draft."""
    graph, given = prepared(context, original, keep)
    again = not keep and _wants_buses(Item({"buses": graph["buses"]}), buses) and _has_fans(graph)
    if again and not _has_ports(graph):
        # The ranks, the order and the sizes will do, and they take a third of the time.
        graph.update({"nslimit": "0", "splines": "line"})
    return context.render(graph, "json"), given, again


def _wants_buses(graph: Item, asked: bool | None) -> bool:
    return graph.flag("buses", True) if asked is None else asked


def _has_fans(graph: cgraph.Graph) -> bool:
    """Whether there may be buses, and the author has left dot free to order the nodes for them."""
    free: Counter[tuple[int, str]] = Counter()
    for ends, edges in graph.edges.items():
        for end, port in zip(ends, ("tailport", "headport")):
            free[end, port] += not all(edge[port] for edge in edges)
    return max(free.values(), default=0) > 2 and not any(p["ordering"] for p in graph.parts())


def _has_ports(graph: cgraph.Graph) -> bool:
    """The sides of ports and points are chosen by where dot has put the other nodes."""
    edges = (edge for own in graph.edges.values() for edge in own)
    ported = any(edge["tailport"] or edge["headport"] for edge in edges)
    return ported or any(node["shape"] == "point" for node in graph.nodes)


def _for_buses(placement: Placement, graphviz: Graphviz) -> PlacedGraph:
    from ...placement.ordering import ordered

    placed, frame = placement.graph, Frame(placement.graph.direction)
    graph = checked_graph(placed.nodes, placed.edges, placed.clusters)
    layer = {rank: k for k, rank in enumerate(sorted({node.layer or 0 for node in placed.nodes}))}
    nodes, edges = ordered(
        graph,
        {node.id: layer[node.layer or 0] for node in placed.nodes},
        frame,
        graphviz,
        node_gap=placement.layout.graph.number("nodesep", _NODESEP) * POINTS_PER_INCH,
        buses=True,
        ties=[
            Edge(*(placed.nodes[end].id for end in link.ends))
            for link in placement.links
            if any(link.clusters)
        ],
        shuffle=not any(
            port.side and frame.side_inward(port.side) in ("left", "right")
            for node in graph.nodes.values()
            for port in node.ports
        ),
    )
    return replace(placed, nodes=nodes, edges=edges, clusters=_followed(graph, nodes, frame))


def _followed(graph: Graph, moved: Sequence[Node], frame: Frame) -> list[Cluster]:
    """The clusters around nodes that have `moved` across the flow, with the margins they had."""
    clusters, nodes = list(graph.clusters), {node.id: node for node in moved}
    for k, names in graph.hierarchy.inside_out(nodes).items():
        if k == ROOT:
            break
        children = graph.hierarchy.children[k]
        old, new = (
            frame.box_inward(
                hull([*(extent_of(own[n]) for n in names), *(box_of(boxed[c]) for c in children)])
            )
            for own, boxed in ((graph.nodes, graph.clusters), (nodes, clusters))
        )
        box, title = frame.box_inward(box_of(clusters[k])), clusters[k].title
        # Lines and a wide title take room too, so the margin is the least that there was.
        margin = min(
            old.left - box.left, box.right - old.right, old.top - box.top, box.bottom - old.bottom
        )
        margin = max(margin, 0)
        left, right = new.left - margin, new.right + margin
        if title and frame.transposed:
            lower = 2 * title.y + title.height > clusters[k].height
            band = title.height + PADDING / 2
            left, right = left - band * (not lower), right + band * lower
        elif title:
            more = max(title.width + PADDING - (right - left), 0) / 2
            left, right = left - more, right + more
        clusters[k] = resized(clusters[k], frame.box_outward(box._replace(left=left, right=right)))
    return clusters
