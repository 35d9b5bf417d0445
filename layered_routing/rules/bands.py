"""The rules of lanes and stages: they form a pool, hold their members, and keep their headings."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..geometry import Frame, hull
from ..model.drawing import Band, Drawing
from ..model.nesting import Nesting
from ..model.style import NEAR
from .breaches import HEAD_OVERLAP, Breach, Finding
from .parts import Parts, area_of
from .sweep import between, holds, meetings, on_line, overlaps_between, pierces, skirts


def band_findings(drawing: Drawing) -> Iterator[Finding]:
    parts, frame = Parts(drawing.routes, drawing.nodes, ()), Frame(drawing.direction)
    across = 1 if frame.transposed else 0
    yield from _out_of_line(drawing.lanes, across)
    yield from _out_of_line(drawing.stages[:: frame.sign], 1 - across)
    for bands in filter(None, (drawing.lanes, drawing.stages)):
        yield from _misplaced(bands, drawing, parts)
        yield from _outside(bands, parts)
        yield from _at_borders(bands, parts)
        yield from _on_headings([band for band in bands if band.heading], parts)


def _out_of_line(bands: Sequence[Band], axis: int) -> Iterator[Finding]:
    """Each band follows the one before it along an axis, and is just as long."""
    for first, second in pairwise(bands):
        a, b = first.box, second.box
        uneven = max(abs(a[k] - b[k]) for k in (1 - axis, 3 - axis))
        if max(uneven, a[axis + 2] - b[axis]) > HEAD_OVERLAP:
            yield Breach.BANDS_OUT_OF_LINE.found((), (first.id, second.id), between(a, b))


def _misplaced(bands: Sequence[Band], drawing: Drawing, parts: Parts) -> Iterator[Finding]:
    """Nodes, and the clusters of a band's nodes, that are not in it; and nodes of other bands."""
    band_of = {name: band for band in bands for name in band.members}
    held = [(name, parts.nodes[name], band) for band in bands for name in band.members]
    for cluster, names in zip(drawing.clusters, Nesting(drawing.clusters, drawing.nodes).nodes):
        if names and names[0] in band_of:
            held.append((cluster.id, area_of(cluster), band_of[names[0]]))
    for name, box, band in held:
        if not holds(band.body, box, HEAD_OVERLAP):
            yield Breach.OUTSIDE_BAND.found((), (name, band.id), between(box, box))
    names, boxes = list(parts.nodes), list(parts.nodes.values())
    for j, k in overlaps_between(boxes, [band.box for band in bands]):
        if band_of.get(names[j]) is not bands[k]:
            at = between(boxes[j], bands[k].box)
            yield Breach.FOREIGN_BAND.found((), (names[j], bands[k].id), at)


def _outside(bands: Sequence[Band], parts: Parts) -> Iterator[Finding]:
    pool = hull(band.box for band in bands)
    for e in parts.shown:
        for x, y in parts.paths[e]:
            if not holds(pool, (x, y, x, y), HEAD_OVERLAP):
                yield Breach.LEAVES_POOL.found((e,), (), (x, y))
    for tag in parts.tags:
        if not holds(pool, tag.box, HEAD_OVERLAP):
            yield Breach.LEAVES_POOL.found((tag.edge,), (), between(tag.box, tag.box))


def _at_borders(bands: Sequence[Band], parts: Parts) -> Iterator[Finding]:
    boxes = [band.box for band in bands]
    for axis, lines in enumerate(parts.lines):
        for k, met in meetings(lines, boxes, axis, NEAR):
            for line in (line for line in met if skirts(line, boxes[k], axis)):
                at = on_line(line, boxes[k], axis)
                yield Breach.ALONG_BORDER.found((line[3],), (bands[k].id,), at)
    pool = hull(boxes)
    for j, k in overlaps_between([tag.box for tag in parts.tags], boxes):
        tag = parts.tags[j]
        if holds(pool, tag.box, HEAD_OVERLAP) and not holds(boxes[k], tag.box, HEAD_OVERLAP):
            at = between(tag.box, boxes[k])
            yield Breach.LABEL_ON_BORDER.found((tag.edge,), (bands[k].id,), at)


def _on_headings(bands: Sequence[Band], parts: Parts) -> Iterator[Finding]:
    strips = [band.strip for band in bands]
    for axis, lines in enumerate(parts.lines if strips else ()):
        for k, met in meetings(lines, strips, axis):
            for line in (line for line in met if pierces(line, strips[k], axis)):
                at = on_line(line, strips[k], axis)
                yield Breach.THROUGH_TITLE.found((line[3],), (bands[k].id,), at)
    for j, k in overlaps_between([tag.box for tag in parts.tags], strips):
        at = between(parts.tags[j].box, strips[k])
        yield Breach.LABEL_ON_TITLE.found((parts.tags[j].edge,), (bands[k].id,), at)
