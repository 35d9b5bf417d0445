"""A cluster that has no layout: what it asks of its border, and filling that into the document."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from functools import partial

from ...formats.host_json import members, position
from ...geometry import Point, hull
from ...model.drawing import Drawing
from ...model.fitting import Fitting
from ...model.graph import Cluster
from ...model.outline import box_of, extent_of
from ...model.style import STUB, TITLE_INSET
from .labels import stacked
from .node_labels import (
    LABEL_INSET,
    cell_of,
    cells_of,
    placement_of,
    put_node_labels,
    room_for_labels,
)
from .options import least_size, option, padding, size_constraints
from .ports import loose_ports, put_port, room_for_ports, rows_of
from .settings import port_spacing
from .shapes import cluster_labels, fixes, read_cluster, stated_side
from .tree import ElkNode, parts

_TITLE_PLACEMENT = "INSIDE V_TOP H_LEFT"
# A cluster that is short of its least size by no more than this has it.
_SLACK = 0.01


def loose_cluster(shape: ElkNode) -> Cluster:
    """A cluster whose title has a size, and whose ports have only the places that are fixed."""
    cluster, titles = read_cluster(shape, None), cluster_labels(shape)
    with shape.located():
        loose = {port["id"]: stated_side(port) for port in loose_ports(shape.data)}
        stated = {port["id"]: stated_side(port) for port in members(shape.data, "ports")}
    ports = [
        replace(port, x=None, y=None, side=loose[port.id])
        if port.id in loose
        else replace(port, side=stated[port.id] or port.side)
        for port in cluster.ports
    ]
    title = replace(stacked(titles[:1])[0], x=TITLE_INSET[0], y=TITLE_INSET[1]) if titles else None
    return replace(cluster, ports=ports, title=title, outside_labels=())


def as_plain(cluster: Cluster, shape: ElkNode) -> Cluster:
    """For placing all levels at once: with its padding, and its title where it is to stay."""
    if option(shape.data, "padding"):
        with shape.located():
            left, top, right, bottom = _padding(shape)
        cluster = replace(cluster, padding=(left, top, right, bottom))
    if title := cluster.title:
        # Whatever the cluster's size will be, its title keeps to the same side, or to the middle.
        spare = 4 * TITLE_INSET[0]
        across = cell_of(
            placement_of(cluster_labels(shape)[0], shape.data) or _TITLE_PLACEMENT
        ).across
        title = replace(title, x=TITLE_INSET[0] + across * spare)
        width = title.width + spare + 2 * TITLE_INSET[0]
        cluster = replace(cluster, width=width, height=0, title=title)
    return cluster


def is_plain(shape: ElkNode) -> bool:
    """Whether a cluster has no ports, and at most a title inside its top."""
    placements = [placement_of(label, shape.data) for label in cluster_labels(shape)]
    elsewhere = any(
        word in stated for stated in placements for word in ("OUTSIDE", "BOTTOM", "V_CENTER")
    )
    return not (members(shape.data, "ports") or placements[1:] or elsewhere)


def constrained_size(shape: ElkNode) -> Point:
    """The least size that a cluster's `nodeSize.constraints` allow."""
    node = shape.data
    with shape.located():
        constraints, needs = size_constraints(node), [least_size(node)]
        # ELK makes no room for a label that states no placement.
        if "NODE_LABELS" in constraints:
            cells = cells_of(node).items()
            placed = {cell: own for cell, own in cells if placement_of(own[0], node)}
            needs.append(room_for_labels(placed))
        if "PORTS" in constraints:
            ports = loose_ports(node)
            rows = rows_of(ports, {port["id"]: stated_side(port) for port in ports})
            needs.append(
                room_for_ports(rows, {}, port_spacing(shape), "PORT_LABELS" in constraints)
            )
    return max(width for width, _ in needs), max(height for _, height in needs)


def padded_to_size(least: Mapping[Hashable, Point], drawing: Drawing) -> dict[Hashable, Cluster]:
    """The clusters that are below their `least` size, each with the padding that mends that."""
    boxes = {cluster.id: box_of(cluster) for cluster in drawing.clusters}
    found = {}
    for cluster in drawing.clusters:
        width, height = least[cluster.id]
        dx, dy = max(width - cluster.width, 0) / 2, max(height - cluster.height, 0) / 2
        if max(dx, dy) > _SLACK:
            box = boxes[cluster.id]
            content = hull(
                boxes.get(name) or extent_of(drawing.nodes[name]) for name in cluster.members
            )
            room = (
                content.left - box.left + dx,
                content.top - box.top + dy,
                box.right - content.right + dx,
                box.bottom - content.bottom + dy,
            )
            found[cluster.id] = replace(cluster, padding=room)
    return found


def fitting_of(shape: ElkNode, cluster: Cluster) -> Fitting:
    node, (width, height) = shape.data, constrained_size(shape)
    with shape.located():
        for_labels = room_for_labels(cells_of(node, _TITLE_PLACEMENT), symmetrical=False)
        loose = loose_ports(node)
        rows = rows_of(loose, {port["id"]: stated_side(port) for port in loose})
        ordered = []
        if fixes(node, "FIXED_ORDER"):
            ordered = [port for port in loose if not stated_side(port)]
            ordered += (port for row in rows.values() for port in row)
        labelled = {port["id"]: parts(port, "labels") for port in loose}
        return Fitting(
            _padding(shape),
            (max(width, for_labels[0]), max(height, for_labels[1])),
            cluster.ports,
            ranks={port["id"]: rank for rank, port in enumerate(ordered)},
            port_labels={name: stacked(labels)[0] for name, labels in labelled.items() if labels},
            finish=partial(_finish, shape),
        )


def _padding(shape: ElkNode) -> list[float]:
    """Hosts that know of the labels have made room for them in the padding already."""
    room = dict(zip(("left", "top", "right", "bottom"), padding(shape.data)))
    for (across, down, outside), labels in cells_of(shape.data, _TITLE_PLACEMENT).items():
        whole = stacked(labels)[0]
        if not outside and (down in (0, 1) or across in (0, 1)):
            if down in (0, 1):
                side, breadth = "bottom" if down else "top", whole.height
            else:
                side, breadth = "right" if across else "left", whole.width
            room[side] = max(room[side], breadth + 2 * LABEL_INSET + STUB / 2)
    return list(room.values())


def _finish(shape: ElkNode, cluster: Cluster) -> Cluster:
    """Put a cluster's size into the document, and its ports and labels where they belong."""
    node = shape.data
    node.update(width=cluster.width, height=cluster.height)
    placed = {port.id: port for port in cluster.ports}
    with shape.located():
        for data in parts(node, "ports"):
            put_port(data, placed[data["id"]])
        put_node_labels(node, _TITLE_PLACEMENT)
    read, titles = read_cluster(shape, None), cluster_labels(shape)
    ports = {port.id: port for port in read.ports}
    x, y = position(titles[0]) if titles else (0, 0)
    return replace(
        cluster,
        ports=[replace(ports.get(port.id, port), side=port.side) for port in cluster.ports],
        title=cluster.title and replace(cluster.title, x=x, y=y),
        outside_labels=read.outside_labels,
    )
