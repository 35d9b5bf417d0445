"""Stacks the rows and the tracks along the flow, and closes the clusters around them.

A channel is as high as its tracks need. Where nodes are kept, its tracks share the room there is.

Needs the routed channels. Leaves each row's `shift`, the `levels` of the tracks, and the clusters'
`boxes`.
"""

from collections import defaultdict
from itertools import accumulate, pairwise

from ...geometry import Box
from ...model.anchors import arrows_of
from ...model.hierarchy import ROOT
from ...model.style import CLEARANCE, DOT_RIM, FLOOR, LABEL_STUB, STUB
from ..constraints import LEFT, RIGHT
from ..label_room import berth_along
from ..layout import DOWN, FLANKS, UP, Border, Compound, Layout, Row, RowKind, Turns

_SIDE = {UP: "top", DOWN: "bottom"}
_CAP = {UP: RowKind.OPENING, DOWN: RowKind.CLOSING}
# A layer spacing below the default is a wish for a tight drawing, in which a short stem will do.
_TIGHT, _LEAST_STEM = 30, 2.5


def stack_rows(layout: Layout) -> None:
    _stack_all(layout)
    # Only now is it known where the tracks cross the titles that lie along the flow.
    crossed = [compound for compound in layout.compounds if _is_title_crossed(compound, layout)]
    for compound in crossed:
        compound.title_room = _length(compound)
    if crossed:
        _stack_all(layout)


def _is_title_crossed(compound: Compound, layout: Layout) -> bool:
    """Whether the lines through a left or right border leave no gap for the title along it."""
    if not _length(compound):
        return False
    box, border = layout.boxes[compound.index], compound.borders[FLANKS[compound.title_side or ""]]
    ys = [box.top, box.bottom]
    for k in range(compound.caps[UP].index + 1, compound.caps[DOWN].index + 1):
        for turns in layout.channels[k].routed.turns:
            for (x, track), (next_x, _) in zip(turns[::2], turns[1::2]):
                if min(x, next_x) <= border.x <= max(x, next_x):
                    ys.append(layout.levels[k][track - 1])
    for line in layout.lines.values():
        (start, y), (end, _) = line.points[0], line.points[-1]
        if min(start.x, end.x) < border.x < max(start.x, end.x):
            ys.append(y + line.row.shift)
    ys = sorted(y for y in ys if box.top <= y <= box.bottom)
    return len(ys) > 2 and max(b - a for a, b in pairwise(ys)) < _length(compound)


def _stack_all(layout: Layout) -> None:
    rows = layout.rows
    for row in rows:
        for compound in row.capped:
            row.bottom = max(row.bottom, _cap_height(compound, row))
    # For each channel, the distances from its upper wall over its tracks to its lower wall.
    steps = [_steps(k, layout) for k in range(len(rows) + 1)]
    layers = [row for row in rows if row.vertices]
    if not layers:
        layout.levels = [[]]
        return
    if layout.settings.keep_nodes:
        _fit_outer_channels(steps, layout)
    for upper, lower in pairwise(layers):
        _fit_between(upper, lower, steps, layout)
    _stack(layers[0], steps, layout)
    if layout.settings.equal_layers and not layout.settings.keep_nodes:
        gaps = [(a, b, _middle(b) - _middle(a), _span(a, b)) for a, b in pairwise(layers)]
        pitch = max((distance / span for _, _, distance, span in gaps), default=0)
        for upper, lower, distance, span in gaps:
            _stretch(upper, lower, span * pitch - distance, steps, layout)
        _stack(layers[0], steps, layout)
    _close_clusters(layout)


def _stack(first: Row, steps: list[list[float]], layout: Layout) -> None:
    """The first layer stays where it is, and all else follows from it."""
    rows, layout.levels = layout.rows, []
    y = first.top - sum(map(sum, steps[: first.index + 1]))
    y -= sum(row.bottom - row.top for row in rows[: first.index])
    for k, distances in enumerate(steps):
        passed = list(accumulate(distances, initial=y))[1:]
        y = passed[-1]
        layout.levels.append(passed[:-1])
        if k < len(rows):
            row = rows[k]
            if row.kind is RowKind.CLOSING:
                for compound in row.capped:
                    y = max(y, compound.caps[UP].shift + _length(compound) - row.bottom)
            distances[-1] += y - passed[-1]
            stays = row is first or (row.vertices and layout.settings.keep_nodes)
            row.shift = 0.0 if stays else y - row.top
            y = row.bottom + row.shift


def _middle(layer: Row) -> float:
    return layer.vertices[0].box.center[1] + layer.shift


def _span(upper: Row, lower: Row) -> float:
    """One more than the empty layers between two others."""
    return max(lower.number - upper.number, 1)


def _length(compound: Compound) -> float:
    """What a title along the flow needs."""
    return compound.title_length if compound.title_side in ("left", "right") else 0


def _cap_height(compound: Compound, cap: Row) -> float:
    way = UP if cap.kind is RowKind.OPENING else DOWN
    return compound.band(_SIDE[way]) or (compound.title_room if way == UP else 0)


def _stub(k: int, way: int, layout: Layout) -> tuple[float, float]:
    """From row k to the nearest track on one side of it; and how much of that end labels need."""
    if not 0 <= k < len(layout.rows):
        return 0, 0
    row = layout.rows[k]
    has_tracks = layout.channels[k + 1 if way == DOWN else k].routed.tracks > 0
    if row.kind is RowKind.LABELS:
        return (berth_along(layout) if has_tracks else LABEL_STUB), 0
    stretches = row.sides if row.vertices else row.corridors
    pins = [pin for each in stretches for pin in each.pins if pin.linked(way)]
    labels = max([0, *(pin.end_label for pin in pins)])
    stubs = [pin.stub for pin in pins]
    if has_tracks:
        # A line that turns needs room for its round corner before the arrowhead.
        stubs += (pin.arrow.length + STUB for pin in pins if pin.arrow.length)
        stubs += (pin.stem for pin in pins)
    return max([layout.settings.track_margin, labels, *stubs]), labels


def _steps(k: int, layout: Layout) -> list[float]:
    rows, tracks = layout.rows, layout.channels[k].routed.tracks
    (above, labels_above), (below, labels_below) = _stub(k - 1, DOWN, layout), _stub(k, UP, layout)
    if tracks:
        steps = [above, *[layout.settings.track_spacing] * (tracks - 1), below]
        if not layout.settings.keep_nodes and (padding := _paddings(k, layout)):
            at_border = -1 if rows[k].kind is RowKind.CLOSING else 0
            steps[at_border] += max(max(padding) - sum(steps), 0)
        elif 0 < k < len(rows) and (rows[k - 1].capped or rows[k].capped):
            steps[-1] += max(layout.settings.cluster_gap - sum(steps), 0)
        if layout.settings.buses:
            dotted = _with_junctions(layout.channels[k])
            for track in range(1, tracks):
                steps[track] += DOT_RIM * len(dotted & {track, track + 1})
        if not layout.thick:
            return steps
        strokes = _strokes(layout.channels[k])
        return [step + (a + b) / 2 - 1 for step, (a, b) in zip(steps, pairwise(strokes))]
    if not 0 < k < len(rows):
        return [0]
    if rows[k - 1].vertices and rows[k].vertices:
        return [_straight_height(k, above + below, labels_above + labels_below, layout)]
    labels = labels_above + labels_below
    if padding := _paddings(k, layout):
        # An arrowhead fits inside the border, unless the nodes are held where it cannot.
        overhang = STUB if layout.settings.keep_nodes else CLEARANCE
        return [max(*padding, labels, max(above, below) - overhang, LABEL_STUB)]
    if rows[k - 1].capped or rows[k].capped:
        return [max(above + below - STUB, labels, layout.settings.cluster_gap)]
    # A band of labels may lie beside the arrowheads.
    return [max(max(above, below) - STUB, labels, LABEL_STUB)]


def _straight_height(k: int, usual: float, labels: float, layout: Layout) -> float:
    """Of a channel with no tracks between two layers. A tight layer spacing shortens the stems."""
    spacing = layout.settings.layer_spacing
    if spacing >= _TIGHT or layout.settings.keep_nodes:
        return usual
    edges = (chain.edge for chain, _ in layout.channels[k].starts)
    heads = max((sum(arrow.length for arrow in arrows_of(edge)) for edge in edges), default=0)
    return min(usual, max(spacing, heads + _LEAST_STEM, labels))


def _paddings(k: int, layout: Layout) -> list[float]:
    """How high a channel must be for each cluster that opens above it or closes below it."""
    if not 0 < k < len(layout.rows):
        return []
    return [
        compound.padding[_SIDE[way]] - cap.bottom
        for way, cap in ((UP, layout.rows[k - 1]), (DOWN, layout.rows[k]))
        if cap.kind is _CAP[way]
        for compound in cap.capped
    ]


def _with_junctions(channel: Turns) -> set[int]:
    """The tracks on which a trunk branches. Their dots take room, as a wide stroke does."""
    found: set[int] = set()
    for (chain, at), turns in zip(channel.starts, channel.routed.turns):
        (a, leaving), (b, arriving) = chain.visits[at : at + 2]
        if len(a.linked(leaving)) > 1 or len(b.linked(-arriving)) > 1:
            found.update(track for _, track in turns)
    return found


def _strokes(channel: Turns) -> list[float]:
    """The width of the widest line on each track, with a thin one before and after."""
    strokes = [1.0] * (channel.routed.tracks + 2)
    for (chain, _), turns in zip(channel.starts, channel.routed.turns):
        if chain.edge.width > 1:
            for _, track in turns:
                strokes[track] = max(strokes[track], chain.edge.width)
    return strokes


def _fit_outer_channels(steps: list[list[float]], layout: Layout) -> None:
    """Tracks outside the layers stay within the limits, or where the waypoints had theirs."""
    rows, limits = layout.rows, layout.limits
    ys = [layout.frame.inward(point)[1] for edge in layout.edges for point in edge.waypoints]
    ys = [limits.top + STUB / 2, limits.bottom - STUB / 2] if limits else ys
    if ys:
        for k, room in ((0, rows[0].top - min(ys)), (-1, max(ys) - rows[-1].bottom)):
            needed = sum(steps[k])
            if rows[k].vertices and (0 if limits else needed / 2) < room < needed:
                steps[k] = [distance * room / needed for distance in steps[k]]


def _fit_between(upper: Row, lower: Row, steps: list[list[float]], layout: Layout) -> None:
    """Stretch or squeeze the channels between two layers."""
    settings, rows = layout.settings, layout.rows
    channels = range(upper.index + 1, lower.index + 1)
    filled = sum(row.bottom - row.top for row in rows[upper.index + 1 : lower.index])
    needed = sum(sum(steps[k]) for k in channels)
    room = max(needed, settings.layer_spacing * _span(upper, lower) - filled)
    if settings.keep_nodes:
        room = lower.top - upper.bottom - filled
        tracks = sum(layout.channels[k].routed.tracks for k in channels)
        if tracks and room / (tracks + 1) < settings.track_spacing / 2:
            layout.tight = True
    _stretch(upper, lower, room - needed, steps, layout)


def _stretch(upper: Row, lower: Row, more: float, steps: list[list[float]], layout: Layout) -> None:
    """Share out `more` room, or less, between two layers. The padding of clusters stays."""
    rows, channels = layout.rows, range(upper.index + 1, lower.index + 1)
    if more < 0 and layout.settings.firm_spacing:
        more += _shorten_stems([steps[k] for k in channels], -more, layout)
    needed = sum(sum(steps[k]) for k in channels)
    outside = [
        k
        for k in channels
        if rows[k - 1].kind is not RowKind.OPENING and rows[k].kind is not RowKind.CLOSING
    ]
    extra = more / sum(len(steps[k]) for k in outside)
    for k in outside:
        if extra >= 0:
            steps[k] = [d + extra for d in steps[k]]
        else:
            steps[k] = _squeezed(steps[k], (needed + more) / needed)


def _shorten_stems(channels: list[list[float]], missing: float, layout: Layout) -> float:
    """Take up to the `missing` room from the margins that exceed the stated one, and return it."""
    least, gained = max(layout.settings.track_margin, STUB), 0.0
    for distances in (own for own in channels if len(own) > 1):
        for end in (0, -1):
            cut = min(max(distances[end] - least, 0), missing - gained)
            distances[end] -= cut
            gained += cut
    return gained


def _squeezed(distances: list[float], share: float) -> list[float]:
    """The margins give way before the tracks come too close to tell apart."""
    scaled = [distance * share for distance in distances]
    margins, inner = scaled[0] + scaled[-1], [max(d, FLOOR) for d in scaled[1:-1]]
    if not inner or (left := sum(scaled) - sum(inner)) < FLOOR:
        return scaled
    return [scaled[0] * left / margins, *inner, scaled[-1] * left / margins]


def _close_clusters(layout: Layout) -> None:
    """A cluster shares the rows of its borders with others, but is no higher than it must be."""
    if not layout.compounds:
        return
    margin = layout.settings.track_margin
    padded: dict[int, list[float]] = defaultdict(list)
    lines, heads = _lines_within(layout), _arrowhead_bases(layout)
    for vertex in layout.vertices.values():
        padded[vertex.owner] += (y + vertex.row.shift for y in vertex.extent[1::2])
    boxes = {}
    for index in reversed(layout.graph.hierarchy.outside_in):
        compound = layout.compounds[index]
        ends = []
        for way in (UP, DOWN):
            cap, side = compound.caps[way], _SIDE[way]
            limit = way * ((cap.top if way == UP else cap.bottom) + cap.shift)
            end = max(way * y for y in padded[index]) + compound.padding[side]
            for y in heads[index]:
                end = max(end, way * y + CLEARANCE)
            for y in lines[index]:
                end = max(end, way * y + margin + compound.band(side))
            ends.append(way * (limit if compound.title_room else min(end, limit)))
        if (missing := _length(compound) - (ends[1] - ends[0])) > 0:
            ends[0] = max(ends[0] - missing / 2, compound.caps[UP].shift)
            ends[1] = min(ends[0] + _length(compound), _end(compound.caps[DOWN]))
            ends[0] = ends[1] - _length(compound)
        boxes[index] = Box(compound.borders[LEFT].x, ends[0], compound.borders[RIGHT].x, ends[1])
        padded[compound.parent] += ends
        if lines[index]:
            lines[compound.parent] += min(lines[index]), max(lines[index])
    layout.boxes = [boxes[index] for index in range(len(boxes))]


def _end(row: Row) -> float:
    return row.bottom + row.shift


def _arrowhead_bases(layout: Layout) -> dict[int, list[float]]:
    """For each cluster, the y's at which the arrowheads at the top and bottom of nodes begin."""
    found: dict[int, list[float]] = defaultdict(list)
    if not layout.settings.keep_nodes:
        for row in layout.rows:
            for pin in (pin for side in row.sides for pin in side.pins if pin.arrow.length):
                way = DOWN if pin.linked(DOWN) else UP
                tip = (pin.level or 0) + row.shift
                found[pin.stretch.owner].append(tip + way * pin.arrow.length)
    return found


def _lines_within(layout: Layout) -> dict[int, list[float]]:
    """For each cluster, the y's that its tracks, labels and loops reach."""
    found: dict[int, list[float]] = defaultdict(list)
    for k, ((starts, routed), levels) in enumerate(zip(layout.channels, layout.levels)):
        for (chain, at), turns in zip(starts, routed.turns):
            for pin, _ in chain.visits[at : at + 2]:
                owner = pin.stretch.owner
                # A track beyond a cluster's top or bottom border lies in its parent.
                if owner != ROOT and (compound := layout.compounds[owner]):
                    inside = compound.caps[UP].index < k <= compound.caps[DOWN].index
                    owner = owner if inside else compound.parent
                found[owner] += (levels[track - 1] for _, track in turns)
    for chain in layout.chains:
        if chain.labelled:
            corridor = chain.labelled.stretch
            found[corridor.owner] += corridor.row.top + corridor.row.shift, _end(corridor.row)
        for end, other in ((0, 1), (-1, -2)):
            (pin, _), (beside, _) = chain.visits[end], chain.visits[other]
            if pin.reach != (0, 0) and pin.level is not None:
                way = DOWN if pin.links[1] else UP
                row = pin.stretch.row
                edge = row.shift + (row.bottom if way == DOWN else row.top)
                found[pin.stretch.owner].append(edge + way * (pin.end_label - STUB / 2))
            if pin.stretch.row.capped and pin.stretch.owner == beside.stretch.owner:
                found[pin.stretch.owner] += pin.stretch.row.shift, _end(pin.stretch.row)
    for e, line in layout.lines.items():
        if isinstance(border := line.points[0][0].base, Border):
            found[border.compound.index] += (y + line.row.shift for _, y in line.points)
        if line.label and (size := layout.label_size(layout.edges[e])):
            y = line.label[1] + line.row.shift
            found[line.label[0].owner] += y - size[1] / 2, y + size[1] / 2
    return found
