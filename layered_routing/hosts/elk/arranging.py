"""An ELK graph that has no layout: filling in the sizes, ports and labels as ELK would."""

from collections import Counter, defaultdict
from collections.abc import Container, Hashable, Mapping
from dataclasses import replace
from functools import partial

from ...formats.host_json import Data, has_position, members, position, size
from ...formats.parts import fitting_size
from ...geometry import Frame, Point
from ...geometry.frame import NORMALS
from ...model.checks import checked_graph, checked_nodes
from ...model.fitting import Fitting
from ...model.graph import Cluster, Edge, Node, Port
from ...model.problem import Problem, Unplaced
from ...model.settings import Size, Stated
from ...model.style import STUB, TITLE_INSET
from .edges import EdgeReader
from .labels import put_labels, stacked, text_of
from .options import amount, option, padding, vector
from .settings import LAYER_CONSTRAINT
from .shapes import cluster_labels, fixes, read_cluster, read_node, stated_side
from .tree import ElkEdge, ElkNode, Tree, parts
from .wishes import shape_of, wishes_of

# ELK's own distances between a label and its node, and between a label and its port.
_NODE_LABEL_GAP, _PORT_LABEL_GAP = 5, 1
_TITLE_PLACEMENT = "INSIDE V_TOP H_LEFT"
# Placement wraps no fan with fewer leaves.
_WIDE_FAN = 6


def unplaced_problem(
    tree: Tree,
    directions: Mapping[ElkNode, str],
    reader: EdgeReader,
    caller: Stated,
    stated: Stated,
) -> Problem:
    """`stated` are the settings of the routes that the file states."""
    merged = bool(stated.get("merge_ports") or caller.get("merge_ports"))
    reader.set_label_sides(directions)
    free_ends: dict[Hashable, Counter[str]] = defaultdict(Counter)
    outputs = defaultdict(set)
    for edge in reader.edges:
        outputs[edge.source].add(edge.source_port)
        if edge.source_port is None and not merged:
            free_ends[edge.source]["out"] += 1
        if edge.target_port is None and not merged:
            free_ends[edge.target]["in"] += 1
    for leaf in tree.leaves:
        direction = directions[leaf.parent or leaf]
        with leaf.located():
            _arrange_node(
                leaf.data, free_ends[leaf.id], outputs[leaf.id], direction, caller.get("node_size")
            )
    nodes = [reader.completed(read_node(leaf)) for leaf in tree.leaves]
    direction = directions[tree.root]
    clusters = [reader.completed(_loose_cluster(shape)) for shape in tree.clusters]
    links = (link for link in tree.links for _ in link.pairs)
    edges = [_weighted(edge, link) for edge, link in zip(reader.edges, links)]
    by_levels = _needs_levels(tree, directions)
    wishes = wishes_of(tree, directions, by_levels)
    stated = stated | shape_of(tree) | Stated(direction=direction)
    # ELK draws no buses, but a wide fan can take the shape that is asked for only on one.
    stated["buses"] = bool((stated | caller).get("aspect")) and _has_fan(edges)
    for k, shape in enumerate(tree.clusters):
        if by_levels:
            clusters[k] = replace(clusters[k], direction=directions[shape])
        elif option(shape.data, "padding"):
            left, top, right, bottom = _fitting(shape).padding or ()
            clusters[k] = replace(clusters[k], padding=(left, top, right, bottom))
    fittings = None
    if by_levels:
        fittings = {
            cluster.id: replace(_fitting(shape), ports=cluster.ports)
            for shape, cluster in zip(tree.clusters, clusters)
        }
    return Problem(checked_graph(nodes, edges, clusters), Unplaced(wishes, fittings), stated)


def _needs_levels(tree: Tree, directions: Mapping[ElkNode, str]) -> bool:
    flow = directions[tree.root]
    if tree.framed or not all(directions[c] == flow and _is_plain(c) for c in tree.clusters):
        return True
    # Edges that cross borders are ordered well only if all levels are placed at once.
    return not tree.crossed and any(map(_has_own_layout, tree.clusters))


def _weighted(edge: Edge, link: ElkEdge) -> Edge:
    with link.located():
        shortness = amount(link.data, "layered.priority.shortness")
    return replace(edge, weight=shortness) if shortness > 1 else edge


def _has_fan(edges: list[Edge]) -> bool:
    ends = [(edge.source, edge.target) for edge in edges]
    degree = Counter(end for pair in ends for end in pair)
    leaves = Counter(hub for a, b in ends for hub, leaf in ((a, b), (b, a)) if degree[leaf] == 1)
    return max(leaves.values(), default=0) >= _WIDE_FAN


def _loose_cluster(shape: ElkNode) -> Cluster:
    """A cluster whose title has a size, and whose ports have only the places that are fixed."""
    cluster, titles = read_cluster(shape, None), cluster_labels(shape)
    with shape.located():
        loose = {port["id"]: stated_side(port) for port in _loose_ports(shape.data)}
        stated = {port["id"]: stated_side(port) for port in members(shape.data, "ports")}
    ports = [
        replace(port, x=None, y=None, side=loose[port.id])
        if port.id in loose
        else replace(port, side=stated[port.id] or port.side)
        for port in cluster.ports
    ]
    title = replace(stacked(titles[:1])[0], x=TITLE_INSET[0], y=TITLE_INSET[1]) if titles else None
    return replace(cluster, ports=ports, title=title, outside_labels=())


def _is_plain(shape: ElkNode) -> bool:
    """Whether a cluster has no ports, and at most a title inside its top."""
    placements = [_placement(label, shape.data) for label in cluster_labels(shape)]
    elsewhere = any(
        word in stated for stated in placements for word in ("OUTSIDE", "BOTTOM", "V_CENTER")
    )
    return not (members(shape.data, "ports") or placements[1:] or elsewhere)


def _has_own_layout(cluster: ElkNode) -> bool:
    constrained = any(option(child.data, LAYER_CONSTRAINT) for child in cluster.children)
    return bool(constrained or option(cluster.data, "padding") or any(_least_size(cluster.data)))


def _fitting(shape: ElkNode) -> Fitting:
    node = shape.data
    with shape.located():
        room, least = padding(node), _least_size(node)
        for placement, labels in _label_groups(node, _TITLE_PLACEMENT).items():
            whole = stacked(labels)[0]
            least = max(least[0], whole.width + 2 * _NODE_LABEL_GAP), least[1]
            if "OUTSIDE" in placement:
                continue
            across, down = _alignment(placement)
            side, breadth = (2 + down, whole.height) if down else (1 + across, whole.width)
            if across or down:
                # Hosts that know of the title have made room for it in the padding already.
                room[side] = max(room[side], breadth + 2 * _NODE_LABEL_GAP + STUB / 2)
        loose = _loose_ports(node)
        sides = {port["id"]: stated_side(port) for port in loose}
        ordered = _in_reading_order(loose, sides) if fixes(node, "FIXED_ORDER") else []
        labelled = {port["id"]: parts(port, "labels") for port in loose}
        return Fitting(
            room,
            least,
            ranks={port["id"]: rank for rank, port in enumerate(ordered)},
            port_labels={name: stacked(labels)[0] for name, labels in labelled.items() if labels},
            finish=partial(_finish, shape),
        )


def _finish(shape: ElkNode, cluster: Cluster) -> Cluster:
    """Put a cluster's size into the document, and its ports and labels where they belong."""
    node = shape.data
    node.update(width=cluster.width, height=cluster.height)
    with shape.located():
        _put_ports(parts(node, "ports"), {port.id: port for port in cluster.ports})
        _put_node_labels(node, _TITLE_PLACEMENT, _NODE_LABEL_GAP)
    read, titles = read_cluster(shape, None), cluster_labels(shape)
    ports = {port.id: port for port in read.ports}
    x, y = position(titles[0]) if titles else (0, 0)
    return replace(
        cluster,
        ports=[replace(ports.get(port.id, port), side=port.side) for port in cluster.ports],
        title=cluster.title and replace(cluster.title, x=x, y=y),
        outside_labels=read.outside_labels,
    )


def _arrange_node(
    node: Data,
    ends: Counter[str],
    outputs: Container[Hashable],
    direction: str,
    node_size: Size | None,
) -> None:
    """Fill in the node's size, and where its ports and labels lie.

    `ends` counts the edges that leave and enter it without a port. Edges leave at `outputs`.
    """
    facing = Frame(direction).side_outward
    loose = _loose_ports(node)
    sides = {
        port["id"]: stated_side(port) or facing("bottom" if port["id"] in outputs else "top")
        for port in loose
    }
    labels = parts(node, "labels")
    inside = [label for label in labels if "OUTSIDE" not in _placement(label, node)]
    text = "\n".join(map(text_of, inside)) if labels else str(node["id"])
    busiest = max([0, *ends.values(), *Counter(sides.values()).values()])
    usual = node_size or fitting_size(text, "box", busiest, direction)
    node["width"], node["height"] = map(max, size(node, usual), _least_size(node))
    if "PORTS" in option(node, "nodeSize.constraints"):
        needed = fitting_size("", "box", busiest, direction)
        node["width"], node["height"] = map(max, size(node), needed)
    if inside and "NODE_LABELS" in option(node, "nodeSize.constraints"):
        whole, margins = stacked(inside)[0], 2 * _NODE_LABEL_GAP
        needed = whole.width + margins, whole.height + margins
        node["width"], node["height"] = map(max, size(node), needed)

    ports = [
        Port(port["id"], None, None, *size(port), side=sides[port["id"]])
        for port in _in_reading_order(loose, sides)
    ]
    (spread,) = checked_nodes([Node(node["id"], 0, 0, *size(node), ports=ports)]).values()
    _put_ports(loose, {port.id: port for port in spread.ports})
    _put_node_labels(node)


def _least_size(node: Data) -> Point:
    constrained = "MINIMUM_SIZE" in option(node, "nodeSize.constraints")
    return (constrained and vector(node, "nodeSize.minimum")) or (0, 0)


def _loose_ports(node: Data) -> list[Data]:
    """The ports that are ours to place, by their index."""
    fixed = fixes(node, "FIXED_RATIO")
    loose = [port for port in parts(node, "ports") if not (fixed and has_position(port))]
    return sorted(loose, key=lambda port: amount(port, "port.index"))


def _in_reading_order(ports: list[Data], sides: Mapping[Hashable, str | None]) -> list[Data]:
    """ELK counts ports clockwise, the stage from the left and from the top."""
    backward = [port for port in ports if sides[port["id"]] in ("bottom", "left")]
    return [port for port in ports if sides[port["id"]] not in ("bottom", "left")] + backward[::-1]


def _put_ports(ports: list[Data], placed: Mapping[Hashable, Port]) -> None:
    """Set the ports where they are `placed` on the border, or as far off it as they ask."""
    for data in ports:
        port = placed[data["id"]]
        offset, (dx, dy) = amount(data, "port.borderOffset"), NORMALS[str(port.side)]
        data.update(x=(port.x or 0) + dx * offset, y=(port.y or 0) + dy * offset)
        if labels := parts(data, "labels"):
            whole = stacked(labels)[0]
            x = -whole.width - _PORT_LABEL_GAP if dx < 0 else port.width + _PORT_LABEL_GAP
            y = -whole.height - _PORT_LABEL_GAP if dy < 0 else port.height + _PORT_LABEL_GAP
            put_labels(labels, x, y)


def _label_groups(node: Data, usual: str) -> dict[str, list[Data]]:
    """The labels that are ours to place, by their placement."""
    groups: dict[str, list[Data]] = {}
    for label in parts(node, "labels"):
        placement = _placement(label, node) or usual
        if placement or not has_position(label):
            groups.setdefault(placement, []).append(label)
    return groups


def _put_node_labels(node: Data, usual: str = "", inset: float = 0) -> None:
    width, height = size(node)
    for placement, group in _label_groups(node, usual).items():
        whole, (across, down) = stacked(group)[0], _alignment(placement)
        x, y = (width - whole.width) * (across + 1) / 2, (height - whole.height) * (down + 1) / 2
        if "OUTSIDE" not in placement:
            x, y = x - across * inset, y - down * inset
        elif down:
            y += down * (whole.height + _NODE_LABEL_GAP)
        else:
            x += across * (whole.width + _NODE_LABEL_GAP)
        put_labels(group, x, y)


def _placement(label: Data, node: Data) -> str:
    return option(label, "nodeLabels.placement") or option(node, "nodeLabels.placement")


def _alignment(placement: str) -> tuple[int, int]:
    """A placement such as ``[H_LEFT, V_TOP, OUTSIDE]`` as -1, 0 or 1, across and down."""
    across = ("H_RIGHT" in placement) - ("H_LEFT" in placement)
    return across, ("V_BOTTOM" in placement) - ("V_TOP" in placement)
