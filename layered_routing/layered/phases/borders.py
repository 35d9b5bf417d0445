"""Puts the clusters into the rows, and divides the rows into corridors.

A cluster gets a row for its top and one for its bottom border, and a left and a right border in
the rows between, after Sander, "Layout of Compound Directed Graphs" (1996). Each corridor then
lies in exactly one cluster, and a channel can lie within one.

Needs the layers. Leaves the `compounds`, their rows, and the bodies and corridors of every row.
"""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence

from ...geometry import Box, hull
from ...model.bordering import bordered_rows
from ...model.dummy_count import check_dummy_count
from ...model.graph import SIDES
from ...model.hierarchy import ROOT
from ...model.outline import box_of, padded, padding_of, title_band
from ...model.style import CLEARANCE, PADDING, TITLE_INSET
from ..constraints import LEFT, RIGHT
from ..layout import DOWN, UP, Body, Border, Compound, Layout, Row, RowKind, Vertex


def add_borders(layout: Layout) -> None:
    if layout.graph.clusters:
        spans = _add_compounds(layout)
        _add_caps(layout, spans)
    # The number of rows is known now, and nothing has been put into each of them yet.
    rows = {name: vertex.row.index for name, vertex in layout.vertices.items()}
    check_dummy_count(layout.graph, rows, waypoints=not layout.layering.ways)
    if layout.graph.clusters:
        _order_bodies(layout, rows)
    for row in layout.rows:
        row.divide(layout.limits)


def _add_compounds(layout: Layout) -> dict[int, tuple[int, int]]:
    """Returns the first and the last layer of each cluster."""
    hierarchy = layout.graph.hierarchy
    held: dict[int, list[tuple[Box, int, int]]] = defaultdict(list)
    for vertex in layout.vertices.values():
        at = vertex.row.index
        held[vertex.owner].append((vertex.extent.moved(0, -vertex.offset), at, at))
    compounds, spans = {}, {}
    for k in reversed(hierarchy.outside_in):
        boxes, firsts, lasts = zip(*held[k])
        compounds[k], box = _compound(k, hull(boxes), layout)
        spans[k] = min(firsts), max(lasts)
        held[hierarchy.parent[k]].append((box, *spans[k]))
    layout.compounds = [compounds[k] for k in range(len(compounds))]
    return spans


def _compound(index: int, content: Box, layout: Layout) -> tuple[Compound, Box]:
    cluster, frame = layout.graph.clusters[index], layout.frame
    compound = Compound(index, cluster, layout.graph.hierarchy.parent[index], {})
    if title := cluster.title:
        side, compound.title_band = title_band(cluster)
        compound.title_side = frame.side_inward(side)
        compound.title_length = title.width + 2 * min(TITLE_INSET[0], max(title.x, CLEARANCE))
    given = frame.box_inward(box_of(cluster))
    if cluster.padding and layout.aligning:
        compound.padding = {frame.side_inward(s): room for s, room in padding_of(cluster).items()}
    else:
        compound.padding = _measured_padding(compound, given, content, layout.aligning)
    box = padded(content, compound.padding)
    box = box._replace(left=min(given.left, box.left), right=max(given.right, box.right))
    compound.borders = {
        LEFT: Border(compound, LEFT, box.left),
        RIGHT: Border(compound, RIGHT, box.right),
    }
    return compound, box


def _measured_padding(
    compound: Compound, given: Box, content: Box, aligning: bool
) -> dict[str, float]:
    """The padding that a cluster has, or where it has none to speak of, ours."""
    found = {}
    for side in SIDES:
        outward = 1 if side in ("right", "bottom") else -1
        padding = outward * (getattr(given, side) - getattr(content, side))
        band = compound.band(side)
        # Its title or a label may have made it wide on one side.
        if aligning and side in ("left", "right"):
            other = "left" if side == "right" else "right"
            opposite = outward * (getattr(content, other) - getattr(given, other))
            padding = min(padding, opposite - compound.band(other) + band, band + 2 * PADDING)
        found[side] = padding if padding >= band + CLEARANCE else band + PADDING
    return found


def _add_caps(layout: Layout, spans: dict[int, tuple[int, int]]) -> None:
    """Clusters that begin at one layer share a row, unless one holds the other."""
    caps: dict[tuple[int, int], list[Row]] = defaultdict(list)
    for end, (way, kind) in enumerate(((UP, RowKind.OPENING), (DOWN, RowKind.CLOSING))):
        nesting: dict[int, int] = defaultdict(int)
        for k in reversed(layout.graph.hierarchy.outside_in):
            compound, rows = layout.compounds[k], caps[spans[k][end], way]
            if nesting[k] == len(rows):
                rows.append(Row(kind, follows=-way))
            row = compound.caps[way] = rows[nesting[k]]
            row.capped.append(compound)
            if compound.parent != ROOT and spans[compound.parent][end] == spans[k][end]:
                nesting[compound.parent] = max(nesting[compound.parent], nesting[k] + 1)
    layout.set_rows(
        [
            row
            for index, layer in enumerate(layout.rows)
            for row in (*reversed(caps[index, UP]), layer, *caps[index, DOWN])
        ]
    )


def _bordered_rows(layout: Layout, rows: Mapping[Hashable, int]) -> Mapping[int, Sequence[int]]:
    spans = {
        compound.index: range(compound.caps[UP].index, compound.caps[DOWN].index + 1)
        for compound in layout.compounds
    }
    if not layout.layering.estimated:
        return spans  # a caller's lines may run anywhere
    edges = ((edge.source, edge.target) for edge in layout.edges)
    return bordered_rows(layout.graph.hierarchy, spans, rows, edges)


def _order_bodies(layout: Layout, rows: Mapping[Hashable, int]) -> None:
    """Siblings go by their centres, so they have one order in all rows, even where they overlap."""
    present: list[dict[int, list[Vertex | Compound]]] = [defaultdict(list) for _ in layout.rows]
    for vertex in layout.vertices.values():
        present[vertex.row.index][vertex.owner].append(vertex)
    hierarchy = layout.graph.hierarchy
    bordered = {k: set(own) for k, own in _bordered_rows(layout, rows).items()}
    for compound in layout.compounds:
        for index in bordered[compound.index]:
            outer = compound.parent
            while outer != ROOT and index not in bordered[outer]:
                outer = hierarchy.parent[outer]
            present[index][outer].append(compound)

    def centre(child: Vertex | Compound) -> float:
        if isinstance(child, Vertex):
            return child.x
        return (child.borders[LEFT].x + child.borders[RIGHT].x) / 2

    for row, children in zip(layout.rows, present):
        row.bodies = []
        waiting: list[Body | Compound] = [*sorted(children[ROOT], key=centre)]
        waiting.reverse()
        while waiting:
            if isinstance(child := waiting.pop(), Compound):
                inside = sorted(children[child.index], key=centre)
                waiting += (child.borders[RIGHT], *reversed(inside), child.borders[LEFT])
            else:
                row.bodies.append(child)
        row.vertices = [body for body in row.bodies if isinstance(body, Vertex)]
