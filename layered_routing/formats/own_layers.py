"""Reading a caller's own layers, and the paths of its edges through them."""

from collections.abc import Hashable, Mapping, Sequence
from itertools import pairwise
from typing import Any

from ..errors import LayeredRoutingError, located
from ..geometry import NOISE, Frame
from ..model.checks import Graph, checked_graph
from ..model.problem import InLayers, Problem
from ..model.settings import Size, Stated, checked_size
from ..support.limits import MAX_EDGES
from ..support.values import items, number, shown
from .parts import edges_of, nodes_of
from .programs import program_record


def read_own_layers(layers: Any, edges: Any, sizes: Any, caller: Stated) -> Problem:
    rows, centres = _rows(layers)
    layer_of = {name: k for k, row in enumerate(rows) for name in row}
    paths, attributes = [], []
    for index, edge in enumerate(items(edges, "edges", MAX_EDGES)):
        with located(f"edge {index}"):
            path = items(edge, "an edge", MAX_EDGES)
            attributes.append(path.pop() if path and isinstance(path[-1], Mapping) else {})
            _check_path(path, layer_of)
        paths.append(path)
    dummies = _dummy_nodes(paths)

    stated_sizes = _sizes(sizes, layer_of)
    nodes: dict[Hashable, dict[str, float]] = {}
    for name in layer_of:
        if name not in dummies:
            nodes[name] = dict(zip(("width", "height"), stated_sizes.get(name, ())))
    links = [(path[0], path[-1], own) for path, own in zip(paths, attributes)]
    record = program_record(nodes, links, True)
    own_edges, direction = edges_of(record), caller.get("direction", "down")
    joined = bool(caller.get("merge_ports"))
    graph = checked_graph(
        nodes_of(record, own_edges, caller.get("node_size"), direction, joined), own_edges
    )
    if centres is not None:
        _check_apart(rows, centres, graph, Frame(direction))
    ways = {e: path[1:-1] for e, path in enumerate(paths) if len(path) > 2}
    stated = Stated(direction=direction, align=centres is None)
    return Problem(graph, InLayers(rows, ways, centres), stated)


def _rows(layers: Any) -> tuple[list[list[Hashable]], dict[Hashable, float] | None]:
    """The ids of each layer in their order, and their centres if the layers state them."""
    rows: list[list[Hashable]] = []
    centres: dict[Hashable, float] = {}
    layer_of: dict[Hashable, int] = {}
    for k, layer in enumerate(items(layers, "layers", MAX_EDGES)):
        with located(f"layer {k}"):
            if isinstance(layer, set | frozenset):
                raise LayeredRoutingError("a set has no order; give a list, or a dict of centres")
            row = items(list(layer) if isinstance(layer, Mapping) else layer, "a layer", MAX_EDGES)
            for name in row:
                if not _is_id(name):
                    raise LayeredRoutingError(f"{shown(name)} cannot be an id")
                if name in layer_of:
                    raise LayeredRoutingError(f"{shown(name)} is already in layer {layer_of[name]}")
                layer_of[name] = k
                if isinstance(layer, Mapping):
                    centres[name] = number(layer[name], f"the centre of {shown(name)}")
            if 0 < len(centres) < len(layer_of):
                raise LayeredRoutingError("give centres in all layers or in none")
        rows.append(sorted(row, key=centres.__getitem__) if centres else row)
    return rows, centres or None


def _is_id(name: object) -> bool:
    try:
        hash(name)
    except TypeError:
        return False
    return name is not None


def _check_path(path: Sequence[Hashable], layer_of: Mapping[Hashable, int]) -> None:
    if len(path) < 2:
        raise LayeredRoutingError(f"needs a source and a target, but has {shown(path)}")
    for k, name in enumerate(path):
        if not _is_id(name) or name not in layer_of:
            may_be_label = isinstance(name, str) and 2 <= k == len(path) - 1
            hint = f"; a label is written {{'label': {shown(name)}}}" if may_be_label else ""
            raise LayeredRoutingError(f"unknown id {shown(name)}: it is in no layer{hint}")
    steps = [layer_of[b] - layer_of[a] for a, b in pairwise(path)]
    for (a, b), step in zip(pairwise(path), steps):
        where = f"from {shown(a)} in layer {layer_of[a]} to {shown(b)} in layer {layer_of[b]}"
        if abs(step) > 1:
            raise LayeredRoutingError(f"skips a layer {where}; it needs a dummy node in each")
        if len(steps) > 1 and (step == 0 or step != steps[0]):
            raise LayeredRoutingError(
                f"does not go on {where}; dummy nodes belong in the layers between the two ends"
            )


def _dummy_nodes(paths: Sequence[Sequence[Hashable]]) -> dict[Hashable, int]:
    """Each with the index of its edge."""
    found: dict[Hashable, int] = {}
    for e, path in enumerate(paths):
        for name in path[1:-1]:
            if found.setdefault(name, e) != e:
                raise LayeredRoutingError(
                    f"the dummy node {shown(name)} is in two paths: edges {found[name]} and {e}"
                )
    for e, path in enumerate(paths):
        for name in (path[0], path[-1]):
            if name in found:
                raise LayeredRoutingError(
                    f"{shown(name)} is a dummy node of edge {found[name]}, but an end of edge {e}"
                )
    return found


def _sizes(sizes: Any, known: Mapping[Hashable, int]) -> dict[Hashable, Size]:
    if sizes is None:
        return {}
    if not isinstance(sizes, Mapping):
        raise LayeredRoutingError(f"sizes must map ids to (width, height), not {shown(sizes)}")
    found = {}
    for name, size in sizes.items():
        if name not in known:
            raise LayeredRoutingError(f"sizes: unknown id {shown(name)}: it is in no layer")
        with located(f"node {shown(name)}"):
            found[name] = checked_size(size, "its size")
    return found


def _check_apart(
    rows: Sequence[Sequence[Hashable]],
    centres: Mapping[Hashable, float],
    graph: Graph,
    frame: Frame,
) -> None:
    """Two nodes may touch, but a line needs some room."""

    def breadth(name: Hashable) -> float:
        return frame.size_inward(graph.nodes[name])[0] if name in graph.nodes else 0

    for k, row in enumerate(rows):
        for a, b in pairwise(row):
            needed, distance = (breadth(a) + breadth(b)) / 2, centres[b] - centres[a]
            least = -NOISE if a in graph.nodes and b in graph.nodes else NOISE
            if distance - needed < least:
                wanted = f"{needed:g}" if least < 0 else f"more than {needed:g}"
                raise LayeredRoutingError(
                    f"{shown(a)} and {shown(b)} overlap in layer {k}: their centres are "
                    f"{distance:g} apart, and must be {wanted}"
                )
