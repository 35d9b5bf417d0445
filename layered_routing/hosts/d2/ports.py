"""Ports for the rows of D2's tables, and for the cells of its grids."""

from collections.abc import Hashable, Mapping
from dataclasses import replace

from ...formats.host_json import member, members
from ...geometry import Frame
from ...model.graph import Cluster, Edge, Node, Port
from ...model.outline import box_of
from .connections import Connection
from .flags import Flags
from .shapes import SCALE


def with_ports(
    connection: Connection,
    edge: Edge,
    nodes: dict[Hashable, Node],
    placed: Mapping[Hashable, Node | Cluster],
    flags: Flags,
) -> Edge:
    """The edge with its ports, which are added to the `nodes`. They face the other end."""
    names, frame = (edge.source, edge.target), Frame(flags.direction)
    ports: list[Hashable] = [None, None]
    for end, (shape, row) in enumerate(zip(connection.ends, connection.rows)):
        if not (node := nodes.get(names[end])):
            continue
        here, there = box_of(placed[names[end]]), box_of(placed[names[1 - end]])
        if shape.name != node.id:
            # In line with the cell, so that its route can run straight.
            holder = next(around for around in shape.lineage() if around.name == node.id)
            x, y = ((a - b) / SCALE for a, b in zip(shape.box.center, holder.body))
            ahead = frame.inward(there.center)[1] > frame.inward(here.center)[1]
            side, height = frame.side_outward("bottom" if ahead else "top"), 0.0
        elif shape.kind == "sql_table" and (row is not None or frame.transposed):
            # An edge to the whole table goes to its heading, where it cannot be taken for a row's.
            height = node.height / (len(members(member(shape.data, "sql_table"), "columns")) + 1)
            x, y = 0, 0 if row is None else (row + 1) * height
            if here.left < there.right and there.left < here.right:
                left = abs(here.left - there.left) + 1 < abs(here.right - there.right)
            else:
                left = there.left < here.left
            side = "left" if left else "right"
        else:
            continue
        x = {"left": 0, "right": node.width}.get(side, x)
        y = {"top": 0, "bottom": node.height}.get(side, y)
        # Edges that look alike share a port, as on a bus.
        ports[end] = x, y, end, (edge.marks, edge.arrows) if flags.buses else connection.index
        if (port := Port(ports[end], x, y, 0, height, side=side)) not in node.ports:
            nodes[node.id] = replace(node, ports=(*node.ports, port))
    return replace(edge, source_port=ports[0], target_port=ports[1])
