"""A drawing as JSON data. `document` reads it back."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from ..support.values import jsonable, with_plain_zeros
from .drawing import USUAL_HEADS, Band, Drawing, EdgeRoute
from .graph import BOX_LOOKS, EDGE_LOOKS, Cluster, Label, Node, Port
from .heads import head_box, heading
from .hierarchy import ROOT
from .nesting import Nesting
from .outline import box_of

Data = dict[str, Any]
Name = str | int | float
Names = dict[Hashable, Name]

ENDS = ("source", "target")


def drawing_document(drawing: Drawing) -> Data:
    tree = Nesting(drawing.clusters, drawing.nodes)
    # Nodes and clusters have one set of names, so that an end or a member means one thing.
    listed = stored_ids([*drawing.nodes, *(cluster.id for cluster in drawing.clusters)])
    of_clusters = listed[len(drawing.nodes) :]
    names = dict(zip(drawing.nodes, listed)) | {c: of_clusters[k] for c, k in tree.index.items()}
    owners = _with_all_ports(drawing, tree)
    ports = {name: _port_names(owner.ports) for name, owner in owners.items()}

    def cluster_data(k: int, cluster: Cluster) -> Data:
        data = _frame(cluster, of_clusters[k]) | _stated(cluster, "direction")
        data["members"] = [names[node] for node in tree.nodes[k]]
        data["members"] += [of_clusters[inner] for inner in tree.below(k)]
        if tree.parent[k] != ROOT:
            data["parent"] = of_clusters[tree.parent[k]]
        if cluster.title:
            data["title"] = _label(cluster.title, cluster)
        return data | _ports(owners[cluster.id] if tree.index.get(cluster.id) == k else cluster)

    document = {
        "format": "layered-routing/drawing",
        "version": 1,
        **_stated(drawing, "title"),
        **_changed(drawing.looks, bgcolor=None, fontcolor=None, fontsize=None),
        "direction": drawing.direction,
        "strategy": drawing.strategy,
        "tracks": drawing.tracks,
        "lower_bound": drawing.lower_bound,
        "optimal": drawing.optimal,
        "doglegs": drawing.doglegs,
        "nodes": [
            _node(node, names[name]) | _ports(owners[name]) for name, node in drawing.nodes.items()
        ],
        "edges": [_edge(route, names, ports) for route in drawing.routes],
        "layers": [
            {"start": layer.start, "end": layer.end, "nodes": [names[node] for node in layer.nodes]}
            for layer in drawing.layers
        ],
        "clusters": [cluster_data(k, cluster) for k, cluster in enumerate(drawing.clusters)],
        "junctions": [list(point) for point in drawing.junctions],
    }
    for key, bands in (("lanes", drawing.lanes), ("stages", drawing.stages)):
        if bands:
            document[key] = [_band(band, names) for band in bands]
    if drawing._given:
        document["given"] = [list(point) for point in drawing._given]
    if drawing._aspect:
        document["aspect"] = drawing._aspect
    if drawing._shifts:
        document["folded"] = [list(shift) for shift in drawing._shifts]
    return with_plain_zeros(document)


def stored_ids(ids: Sequence[Hashable]) -> list[Name]:
    """A distinct JSON id for each id. The first of those that JSON can hold keeps its own."""
    names = [jsonable(name) for name in ids]
    keeper: dict[Name, int] = {}
    for k, name in enumerate(names):
        if name == ids[k]:
            keeper.setdefault(name, k)
    for k in range(len(names)):
        while keeper.setdefault(names[k], k) != k:
            names[k] = f"{names[k]}'"
    return names


def _port_names(ports: Iterable[Port]) -> Names:
    ids = [port.id for port in ports]
    return dict(zip(ids, stored_ids(ids))) if ids else {}


def _with_all_ports(drawing: Drawing, tree: Nesting) -> dict[Hashable, Node | Cluster]:
    """What edges may end on, with a free port wherever only a route names one."""
    owners: dict[Hashable, Node | Cluster] = {c: drawing.clusters[k] for c, k in tree.index.items()}
    owners |= drawing.nodes
    known = {(name, port.id) for name, owner in owners.items() for port in owner.ports}
    for route in drawing.routes:
        for at, end in (
            (0, (route.source, route.source_port)),
            (-1, (route.target, route.target_port)),
        ):
            if end[1] is not None and end not in known:
                known.add(end)
                owner = owners[end[0]]
                x, y = route.points[at] if route.points else (owner.x, owner.y)
                port = Port(end[1], x - owner.x, y - owner.y)
                owners[end[0]] = replace(owner, ports=(*owner.ports, port))
    return owners


def _box(item: Node | Port | Label | Cluster, parent: Node | Cluster | None = None) -> Data:
    left, top, _, _ = box_of(item, parent)
    return {"x": left, "y": top, "width": item.width, "height": item.height}


def _label(label: Label, parent: Node | Cluster | None = None) -> Data:
    data = {"text": label.text, **_box(label, parent)}
    if label.shared:
        data["shared"] = True
    return data


def _band(band: Band, names: Names) -> Data:
    data: Data = {"id": None if band.id is None else jsonable(band.id)}
    data |= {"x": band.x, "y": band.y, "width": band.width, "height": band.height}
    data |= {"members": [names[node] for node in band.members], "heading": band.heading}
    if title := band.title:
        data["title"] = _label(replace(title, x=band.x + title.x, y=band.y + title.y))
    return data


def _stated(item: object, *fields: str) -> Data:
    return {name: str(value) for name in fields if (value := getattr(item, name)) is not None}


def _changed(item: object, **defaults: object) -> Data:
    """The fields that differ from their defaults."""
    return {name: v for name, usual in defaults.items() if (v := getattr(item, name)) != usual}


def _frame(owner: Node | Cluster, name: Name) -> Data:
    """What nodes and clusters have in common."""
    data = {"id": name, **_box(owner)} | _stated(owner, "label", *BOX_LOOKS)
    if owner.outside_labels:
        data["outside_labels"] = [_label(label, owner) for label in owner.outside_labels]
    return data | _changed(owner, penwidth=1, fontsize=None)


def _node(node: Node, name: Name) -> Data:
    data = _frame(node, name)
    if node.shape != "box":
        data["shape"] = node.shape if isinstance(node.shape, str) else [*map(list, node.shape)]
    return data


def _ports(owner: Node | Cluster) -> Data:
    listed = []
    for port, name in zip(owner.ports, _port_names(owner.ports).values()):
        data = {"id": name, **_box(port, owner)}
        data |= {"side": port.side} if port.side else {"free": True}
        if port.play:
            data["play"] = port.play
        if port.anchor is not None:
            data["anchor"] = [data["x"] + port.anchor[0], data["y"] + port.anchor[1]]
        listed.append(data)
    return {"ports": listed} if listed else {}


def _edge(route: EdgeRoute, names: Names, ports: dict[Hashable, Names]) -> Data:
    data: Data = {
        "source": names[route.source],
        "source_port": ports[route.source].get(route.source_port),
        "target": names[route.target],
        "target_port": ports[route.target].get(route.target_port),
        "points": [list(point) for point in route.points],
    }
    if route.key is not None:
        data["key"] = jsonable(route.key)
    if route.label:
        data["label"] = _label(route.label)
    if route.source_label or route.target_label:
        labels = zip(ENDS, (route.source_label, route.target_label))
        data["end_labels"] = [{"end": end, **_label(label)} for end, label in labels if label]
    if not route.directed:
        data["directed"] = False
    if route.source_arrow:
        data["source_arrow"] = True
    usual = USUAL_HEADS[bool(route.source_arrow), bool(route.directed)]
    if route.points and route.arrowheads != usual:
        data["arrowheads"] = [_head(route, end) for end in (0, 1) if any(route.arrowheads[end])]
    if route.via:
        data["via"] = [list(point) for point in route.via]
    data |= _changed(route, width=1, minlen=1, constraint=True, fontsize=None)
    return data | _stated(route, *EDGE_LOOKS)


def _head(route: EdgeRoute, end: int) -> Data:
    arrow = route.arrowheads[end]
    left, top, _, _ = head_box(route.points, end, arrow)
    width, height = arrow if heading(route.points, end)[0] else arrow[::-1]
    return {"end": ENDS[end], "x": left, "y": top, "width": width, "height": height}
