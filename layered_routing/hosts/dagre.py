"""graphlib's JSON after ``dagre.layout``, in and out.

Nodes, clusters and edge labels are given by their centres. All coordinates are absolute, and y
grows downward.
"""

from collections.abc import Container, Hashable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from ..errors import LayeredRoutingError, located, warn
from ..files.json_syntax import json_text
from ..files.numbers import as_length, as_number
from ..formats.attributes import as_amount
from ..formats.host_json import (
    Data,
    copied,
    fit_canvas,
    has_position,
    is_laid_out,
    member,
    members,
    point_data,
    position,
    size,
)
from ..formats.parts import fitting_size
from ..geometry import Frame, hull
from ..model.checks import checked_graph
from ..model.drawing import Drawing
from ..model.fields import checked_minlen
from ..model.fitting import Fitting
from ..model.graph import SHAPES, Cluster, Edge, Label, Node
from ..model.outline import box_of
from ..model.problem import LaidOut, Problem, Unplaced
from ..model.settings import Size, Stated
from ..model.style import PADDING
from ..model.wishes import Wishes
from ..support.limits import MAX_DEPTH, TOO_DEEP, check_edge_count
from ..support.values import choice, json_id, shown

_DIRECTIONS = {"TB": "down", "BT": "up", "LR": "right", "RL": "left", "TD": "down"}
_LABEL_SIDES = {"l": "left", "c": "on", "r": "right"}
# What our placement cannot follow, each with the value that asks for nothing special.
_NOT_FOLLOWED = {"align": None, "ranker": "network-simplex", "acyclicer": None}
_ALIGNMENTS = {"top": -1, "bottom": 1}
# dagre's defaults.
_SEPARATIONS = {"ranksep": 50, "nodesep": 50, "edgesep": 20}


def is_dagre(document: Any) -> bool:
    if not isinstance(document, dict) or not isinstance(nodes := document.get("nodes"), list):
        return False
    if not nodes:
        return isinstance(document.get("options"), dict)
    return isinstance(nodes[0], dict) and "v" in nodes[0] and "id" not in nodes[0]


def read_dagre(root: Data, caller: Stated) -> Problem:
    """The graph as dagre laid it out. Without positions, or in another direction, we place it.

    The document is ours to change, and to keep for writing.
    """
    values, parents, groups = _hierarchy(root)
    leaves = {name: value for name, value in values.items() if name not in groups}
    directed = member(root, "options").get("directed") is not False
    check_edge_count(len(members(root, "edges")))

    graph = root["value"] = member(root, "value")
    flow = _direction(graph) or "down"
    direction = caller.get("direction", flow)
    if direction != flow:
        graph[_key(graph, "rankdir")] = next(k for k, v in _DIRECTIONS.items() if v == direction)
    has_layout = is_laid_out(leaves)

    edges, gaps = [], set()
    for index, entry in enumerate(members(root, "edges")):
        with located(f"edge {index}"):
            edge = _edge(entry, values, directed)
            side, gap = _label_place(member(entry, "value"), Frame(direction))
        edges.append(replace(edge, label_side=side))
        gaps.add(gap)

    nodes, clusters = {}, []
    for name, value in leaves.items():
        with located(f"node {shown(name)}"):
            nodes[name] = _node(name, value, caller.get("node_size"), direction, has_layout)
    for name, value in values.items():
        with located(f"node {shown(name)}"):
            if name in groups:
                inside = [nodes[leaf] for leaf in groups[name] if leaf in nodes]
                clusters.append(_cluster(name, value, inside, parents.get(name)))

    stated = _spacings(graph, sorted(gap for gap in gaps if gap is not None))
    stated["direction"] = direction
    if has_layout and (direction == flow or caller.get("keep_nodes")):
        writer = partial(_write, root, [*nodes.values()], bool(caller.get("keep_nodes")))
        checked = checked_graph(nodes.values(), edges, clusters)
        return Problem(checked, LaidOut(), stated, writers={"dagre": writer})

    wishes = _wishes(graph, nodes)
    stated["node_spacing"] = stated["part_spacing"] = _separation(graph, "nodesep")
    fittings = None
    if any(cluster.direction not in (None, direction) for cluster in clusters):
        fittings = {cluster.id: Fitting() for cluster in clusters}
    checked = checked_graph(nodes.values(), edges, clusters)
    writer = partial(_write, root, None, False)
    return Problem(checked, Unplaced(wishes, fittings), stated, writers={"dagre": writer})


def _name(entry: Data, key: str) -> str:
    """graphlib turns every id into text."""
    return str(json_id(entry.get(key), f'"{key}"'))


def _key(value: Data, name: str) -> str:
    """dagre takes an attribute's name in any case, and of several spellings the last."""
    return next((key for key in reversed(value) if str(key).lower() == name), name)


def _stated(value: Data, name: str) -> Any:
    return value.get(_key(value, name))


def _size(value: Data, default: tuple[float, float] = (0, 0)) -> tuple[float, float]:
    return size({name: _stated(value, name) for name in ("width", "height")}, default)


def _direction(value: Data) -> str | None:
    stated = _stated(value, "rankdir")
    return _DIRECTIONS[choice(str(stated).upper(), "rankdir", _DIRECTIONS)] if stated else None


def _spacings(graph: Data, label_gaps: Sequence[float]) -> Stated:
    """Those that bear on the routes. `label_gaps` ascend."""
    found = Stated(
        layer_spacing=_separation(graph, "ranksep"),
        line_spacing=_separation(graph, "edgesep"),
        empty_layers=True,
    )
    if label_gaps:
        found["label_gap"] = label_gaps[-1]
    if len(label_gaps) > 1:
        warn(f"labeloffset differs between edges; {label_gaps[-1]:g} is used for all")
    return found


def _separation(graph: Data, name: str) -> float:
    stated = _stated(graph, name)
    return _SEPARATIONS[name] if stated is None else as_length(stated, name)


def _wishes(graph: Data, nodes: Iterable[Hashable]) -> Wishes:
    """What the graph asks of placement. A warning names what only dagre itself can follow."""
    ignored = [n for n, usual in _NOT_FOLLOWED.items() if _stated(graph, n) not in (None, usual)]
    if ignored:
        warn(f"we place this graph, and do not follow dagre's {', '.join(ignored)}")
    way = _ALIGNMENTS.get(str(_stated(graph, "rankalign")))
    return Wishes(alignment=dict.fromkeys(nodes, way) if way else {})


def _hierarchy(
    root: Data,
) -> tuple[dict[Hashable, Data], dict[Hashable, Hashable], dict[Hashable, list[Hashable]]]:
    """Each node's attributes, its parent, and for each parent all nodes below it."""
    values: dict[Hashable, Data] = {}
    parents: dict[Hashable, Hashable] = {}
    for index, entry in enumerate(members(root, "nodes")):
        with located(f"nodes[{index}]"):
            name = _name(entry, "v")
            if name in values:
                raise LayeredRoutingError(f"duplicate node id {shown(name)}")
            values[name] = member(entry, "value")
            if entry.get("parent") is not None:
                parents[name] = _name(entry, "parent")
    groups: dict[Hashable, list[Hashable]] = {}
    for child in parents:
        above = [child]
        with located(f"node {shown(child)}"):
            while (parent := parents.get(above[-1])) is not None:
                if parent not in values:
                    raise LayeredRoutingError(f"lies in the unknown node {shown(parent)}")
                if parent in above:
                    raise LayeredRoutingError(f"its parent {shown(parent)} lies inside itself")
                if len(above) > MAX_DEPTH:
                    raise LayeredRoutingError(TOO_DEEP)
                above.append(parent)
                groups.setdefault(parent, []).append(child)
    return values, parents, groups


def _text(value: Data) -> str | None:
    label = value.get("label")
    return str(label) if isinstance(label, str | int | float) else None


def _box(value: Data, extent: tuple[float, float]) -> tuple[float, float, float, float]:
    (x, y), (width, height) = position(value), extent
    return x - width / 2, y - height / 2, width, height


def _node(
    name: Hashable, value: Data, node_size: Size | None, direction: str, placed: bool
) -> Node:
    shape = value["shape"] if value.get("shape") in SHAPES else "box"
    text = _text(value)
    # dagre lays out a node of no size as a point, and leaves no more room than that.
    usual = (0, 0) if placed else fitting_size(text or str(name), shape, 0, direction)
    grows = not (placed or node_size or any(_size(value)))
    box = _box(value, _size(value, node_size or usual))
    return Node(name, *box, label=text, shape=shape, grows=grows)


def _cluster(name: Hashable, value: Data, inside: Sequence[Node], parent: Hashable) -> Cluster:
    """A cluster with no position of its own is drawn around its nodes."""
    around = hull(map(box_of, inside)).grown(PADDING)
    box = (*around[:2], around.width, around.height)
    if has_position(value):
        # A cluster's size is a result, which dagre writes in lower case.
        box = _box(value, size(value, _size(value)))
    held = [node.id for node in inside]
    return Cluster(name, *box, held, _text(value), direction=_direction(value), parent=parent)


def _edge(entry: Data, nodes: Container[Hashable], directed: bool) -> Edge:
    source, target = _name(entry, "v"), _name(entry, "w")
    for end, name in (("source", source), ("target", target)):
        if name not in nodes:
            raise LayeredRoutingError(f"the {end} is the unknown node {shown(name)}")
    value = member(entry, "value")
    minlen = _stated(value, "minlen")
    return Edge(
        source,
        target,
        key=None if entry.get("name") is None else _name(entry, "name"),
        waypoints=[position(point) for point in members(value, "points")],
        label=Label(_text(value) or "", *_size(value)) if all(_size(value)) else _text(value),
        directed=directed,
        weight=as_amount(_stated(value, "weight"), 1) or 1,
        minlen=1 if minlen is None else checked_minlen(as_number(minlen, "minlen")),
    )


def _label_place(value: Data, frame: Frame) -> tuple[str | None, float | None]:
    """The side of an edge's label and its distance from the line, where they are stated."""
    side = _LABEL_SIDES.get(str(_stated(value, "labelpos")).lower())
    if (stated := _stated(value, "labeloffset")) is None:
        return side, None
    if (offset := as_number(stated, "labeloffset")) >= 0:
        return side, offset
    # A negative offset draws the label back over its line, and then out on the other side.
    beyond = -offset - _size(value)[1 if frame.transposed else 0]
    if side == "on" or beyond < 0:
        return "on", None
    return "right" if side == "left" else "left", beyond


def _write(document: Data, before: Sequence[Node] | None, held: bool, drawing: Drawing) -> str:
    root = copied(document)
    graph = root["value"]
    with located("the graph's value"):
        margins = [as_length(_stated(graph, k) or 0, k) for k in ("marginx", "marginy")]
        shift, canvas = fit_canvas(drawing, before, size(graph), margins * 2, held)
    graph["width"], graph["height"] = canvas

    boxes: dict[Hashable, Node | Cluster] = {cluster.id: cluster for cluster in drawing.clusters}
    boxes.update(drawing.nodes)
    for entry in members(root, "nodes"):
        if item := boxes.get(_name(entry, "v")):
            value = member(entry, "value")
            for name, length in (("width", item.width), ("height", item.height)):
                value |= {_key(value, name): length, name: length}
            entry["value"] = value | point_data(box_of(item).center, shift)
    for entry, route in zip(members(root, "edges"), drawing.routes):
        value = member(entry, "value") | {"points": [point_data(p, shift) for p in route.points]}
        entry["value"] = value | (
            point_data(box_of(route.label).center, shift) if route.label else {}
        )
    return json_text(root)
