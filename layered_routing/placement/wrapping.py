"""Wrapping a fan of many leaves into rows on one bus, as in an organisation chart.

The trunk runs down the middle of a grid, or beside its one column, and each row hangs from a branch
of its own. Nodes with no edges in a cluster are wrapped in the same way, without the trunk.
"""

from collections import Counter, defaultdict
from collections.abc import Container, Hashable, Iterable, Iterator
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from ..buses import Layers
from ..buses.ends import look, port_at
from ..model.bus import SOURCE, TARGET
from ..model.checks import Graph
from ..model.hierarchy import ROOT
from .parts import Part
from .room import Room
from .skeleton import Contact, Segment, Skeleton

# Two leaves read better side by side, however wide they are.
_LEAST_LEAVES = 3


class LeafFan(NamedTuple):
    """Leaves in their written order, and their edges. `way` is 1 if they lie after their hub."""

    leaves: list[Hashable]
    edges: list[int]
    way: int


class Grid(NamedTuple):
    fan: LeafFan
    rows: list[list[Hashable]]
    """From the hub outward."""

    def layers(self, layers: Layers) -> dict[Hashable, int]:
        return {
            name: layers[name] + self.fan.way * k for k, row in enumerate(self.rows) for name in row
        }


def fans_of(
    graph: Graph, part: Part, layers: Layers, fixed: Container[Hashable], buses: bool
) -> Iterator[LeafFan]:
    """Those that could be wrapped. The `fixed` nodes must keep their layers."""
    tree = graph.hierarchy
    degree = Counter(name for link in part.links for name in link[1:])
    ordered = {e for edge_order in part.edge_orders for e in edge_order.edges}
    edge_of = {name: link for link in part.links for name in link[1:]}
    groups: dict[Hashable, LeafFan] = {}
    for name in part.nodes:
        holder = tree.holder(name)
        if degree[name] > 1 or name in fixed or graph.nodes[name].group is not None:
            continue
        if not degree[name]:
            if holder != ROOT:
                groups.setdefault((holder, layers[name]), LeafFan([], [], 1)).leaves.append(name)
            continue
        e, source, target = edge_of[name]
        edge = graph.edges[e]
        role, hub = (SOURCE, source) if name == target else (TARGET, target)
        port, way = port_at(edge, role), layers[name] - layers[hub]
        plain = port_at(edge, 1 - role) is None and edge.style != "invis" and e not in ordered
        within = tree.holder(hub) in (ROOT, *tree.around(holder))
        if buses and port is not None and plain and within and abs(way) == 1:
            fan = groups.setdefault((hub, port, look(edge), holder, way), LeafFan([], [], way))
            fan.leaves.append(name)
            fan.edges.append(e)
    return (fan for fan in groups.values() if len(fan.leaves) >= _LEAST_LEAVES)


def row_width(names: list[Hashable], room: Room, gap: float) -> float:
    return sum(room.widths[name] + gap for name in names)


def wrap(fan: LeafFan, count: int, sign: int, symmetric: bool) -> Grid:
    """A grid of at most `count` rows, which reads like a page if the flow has that `sign`."""
    columns = ceil(len(fan.leaves) / count)
    if symmetric and fan.edges and columns > 1:
        columns += columns % 2
    rows = [fan.leaves[k : k + columns] for k in range(0, len(fan.leaves), columns)]
    return Grid(fan, rows[:: fan.way * sign] if fan.edges else rows[::sign])


def add_grid(skeleton: Skeleton, grid: Grid) -> None:
    """Give all rows one shape: columns of equal widths, with unseen points where one is empty."""
    rows = [[skeleton.number[name] for name in row] for row in grid.rows]
    holder, widths = skeleton.holder[rows[0][0]], defaultdict[int, float](float)
    for row in rows:
        for column, v in enumerate(row):
            widths[column] = max(widths[column], skeleton.width[v])
    for row in rows:
        while len(row) < len(widths):
            row.append(skeleton.add_point(skeleton.layer[row[0]], holder))
        for column, v in enumerate(row):
            skeleton.width[v] = widths[column]
    unseen = [row[0] for row in rows]
    if grid.fan.edges:
        furthest = grid.fan.edges[grid.fan.leaves.index(grid.rows[-1][0])]
        trunk = sorted(skeleton.points(furthest), key=lambda v: grid.fan.way * skeleton.layer[v])
        trunk.append(skeleton.add_point(skeleton.layer[rows[-1][0]], holder))
        for row, point in zip(rows, trunk):
            row.insert(len(row) // 2, point)
        unseen = trunk[-2:]
    for upper, lower in pairwise(sorted(unseen, key=skeleton.layer.__getitem__)):
        skeleton.add_segment(
            ("grid", upper), Segment(Contact(upper), Contact(lower), 1, visible=False)
        )
    skeleton.rows += rows
    skeleton.grids.append(grid.fan.leaves)


def add_margin(skeleton: Skeleton, names: Iterable[Hashable]) -> None:
    """Join the first nodes of some rows by an unseen line, to keep them on one side of all else."""
    firsts: dict[int, int] = {}
    for v in sorted(map(skeleton.number.__getitem__, names)):
        firsts.setdefault(skeleton.layer[v], v)
    for layer, upper in firsts.items():
        if (lower := firsts.get(layer + 1)) is not None:
            segment = Segment(Contact(upper), Contact(lower), 0, visible=False)
            skeleton.add_segment(("margin", upper), segment)
