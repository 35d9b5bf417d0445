"""The problem of an ELK graph that has no layout."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from ...geometry import Point
from ...model.checks import checked_graph
from ...model.drawing import Drawing, Writer
from ...model.graph import Edge
from ...model.problem import Problem, Unplaced
from ...model.settings import Stated
from .clusters import (
    as_plain,
    constrained_size,
    fitting_of,
    is_plain,
    loose_cluster,
    padded_to_size,
)
from .edges import EdgeReader
from .leaves import Leaf
from .options import amount, option
from .port_order import order_ports, with_ports_gathered
from .settings import DISTANCES, SPACINGS, by_level, spacings
from .tree import ElkEdge, ElkNode, Tree
from .wishes import (
    constrains_layers,
    folding_of,
    follows_edge_order,
    partitions,
    shape_of,
    wishes_of,
)

# Placement wraps no fan with fewer leaves.
_WIDE_FAN = 6
# ELK's own distances, where they differ from ours.
_USUAL = Stated(layer_spacing=20, node_spacing=20, part_spacing=20)


def unplaced_problem(
    tree: Tree,
    directions: Mapping[ElkNode, str],
    reader: EdgeReader,
    caller: Stated,
    stated: Stated,
    writers: Mapping[str, Writer],
) -> Problem:
    """`stated` are the settings that do not depend on who places the nodes."""
    reader.set_label_sides(directions)
    leaves = _leaves(tree, directions, reader.edges, stated | caller)
    movable = {name: leaf for name, leaf in leaves.items() if leaf.reorderable}
    nodes = [reader.completed(leaf.node()) for leaf in leaves.values()]
    nodes = [with_ports_gathered(n, movable[n.id]) if n.id in movable else n for n in nodes]
    clusters = [reader.completed(loose_cluster(shape)) for shape in tree.clusters]
    links = (link for link in tree.links for _ in link.pairs)
    edges = [_weighted(edge, link) for edge, link in zip(reader.edges, links)]

    own = {level: spacings(level, placing=True) | shape_of(level) for level in tree.levels}
    stated = stated | _USUAL | folding_of(tree.root) | by_level(tree, own)
    stated["direction"] = directions[tree.root]
    stated["firm_spacing"] = any(name in lengths for lengths in own.values() for name in DISTANCES)
    if "layer_spacing" in own[tree.root]:
        stated["cluster_gap"] = (stated | caller)["layer_spacing"]  # to ELK, a cluster is a node
    # A caller's `keep_order` means that of the nodes.
    stated["order_by_edges"] = follows_edge_order(tree) and not caller.get("keep_order")
    # ELK draws no buses, but a wide fan can take the shape that is asked for only on one.
    stated["buses"] = bool((stated | caller).get("aspect")) and _has_fan(edges)

    def problem(by_levels: bool) -> Problem:
        fittings, pairs = None, list(zip(tree.clusters, clusters))
        if by_levels:
            fittings = {cluster.id: fitting_of(shape, cluster) for shape, cluster in pairs}
            boxes = [replace(cluster, direction=directions[shape]) for shape, cluster in pairs]
        else:
            boxes = [as_plain(cluster, shape) for shape, cluster in pairs]
        settle = partial(order_ports, movable, reader.completed)
        start = Unplaced(wishes_of(tree, directions), fittings, settle)
        return Problem(checked_graph(nodes, edges, boxes), start, stated, writers=writers)

    least = {shape.id: constrained_size(shape) for shape in tree.clusters}
    sized = any(map(any, least.values()))
    if _needs_levels(tree, directions, own, stated) or (sized and not tree.crossed):
        return problem(by_levels=True)
    at_once = problem(by_levels=False)
    if sized:
        return replace(at_once, revise=partial(_enlarged, at_once, least, problem(by_levels=True)))
    return at_once


def _leaves(
    tree: Tree, directions: Mapping[ElkNode, str], edges: list[Edge], stated: Stated
) -> dict[Hashable, Leaf]:
    ends: dict[Hashable, Counter[str]] = defaultdict(Counter)
    outputs = defaultdict(set)
    for edge in edges:
        outputs[edge.source].add(edge.source_port)
        if edge.source_port is None and not stated.get("merge_ports"):
            ends[edge.source]["out"] += 1
        if edge.target_port is None and not stated.get("merge_ports"):
            ends[edge.target]["in"] += 1
    leaves = {}
    for shape in tree.leaves:
        name, direction = shape.id, directions[shape.parent or shape]
        with shape.located():
            leaves[name] = Leaf(
                shape, direction, ends[name], outputs[name], stated.get("node_size")
            )
    return leaves


def _needs_levels(
    tree: Tree, directions: Mapping[ElkNode, str], own: Mapping[ElkNode, Stated], root: Stated
) -> bool:
    """Whether a cluster asks for something that takes layers of its own."""
    if tree.framed or not all(map(is_plain, tree.clusters)):
        return True
    if tree.clusters and any(map(partitions, tree.levels)):
        return True
    around: dict[str, object] = {setting: default for setting, (_, default) in SPACINGS.items()}
    around.update(root)
    for cluster in tree.clusters:
        if directions[cluster] != directions[tree.root] or constrains_layers(cluster):
            return True
        # Edges that cross borders are ordered well only if all levels are placed at once. So then
        # a cluster takes the root's spacings, unless it states others.
        inside: Mapping[Any, object]
        if tree.crossed:
            inside = {key: value for key, value in own[cluster].items() if key in SPACINGS}
        elif option(cluster.data, "padding"):
            return True
        else:
            inside = root["by_cluster"][cluster.id]
        if any(value != around.get(key) for key, value in inside.items()):
            return True
    return False


def _enlarged(
    problem: Problem, least: Mapping[Hashable, Point], by_levels: Problem, drawing: Drawing
) -> Problem | None:
    """With more padding in the clusters that came out too small. Should that fail, `by_levels`."""
    if not (padded := padded_to_size(least, drawing)):
        return None
    clusters = [
        replace(cluster, padding=padded[cluster.id].padding) if cluster.id in padded else cluster
        for cluster in problem.graph.clusters
    ]
    return replace(
        problem,
        graph=replace(problem.graph, clusters=clusters),
        revise=lambda again: by_levels if padded_to_size(least, again) else None,
    )


def _weighted(edge: Edge, link: ElkEdge) -> Edge:
    with link.located():
        shortness = amount(link.data, "layered.priority.shortness")
    return replace(edge, weight=shortness) if shortness > 1 else edge


def _has_fan(edges: list[Edge]) -> bool:
    ends = [(edge.source, edge.target) for edge in edges]
    degree = Counter(end for pair in ends for end in pair)
    leaves = Counter(hub for a, b in ends for hub, leaf in ((a, b), (b, a)) if degree[leaf] == 1)
    return max(leaves.values(), default=0) >= _WIDE_FAN
