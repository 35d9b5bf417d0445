"""Makes room for the edge labels that found none beside their edges.

A channel with such labels gets a row of its own, where a labelled dummy node is as wide as its
label, as in Gansner, Koutsofios, North and Vo, "A Technique for Drawing Directed Graphs" (1993).

Needs whole chains. Leaves those rows, and the `labelled` pin of each such chain.
"""

from bisect import bisect
from itertools import pairwise
from math import inf

from ...model.style import LABEL_STUB, STUB
from ..layout import DOWN, Chain, Layout, Row, RowKind, Stretch, Visit


def add_label_rows(layout: Layout) -> None:
    bands: dict[int, Row] = {}
    chosen: dict[Chain, int] = {}
    wanting = [chain for chain in layout.chains if (chain.index, "label") in layout.room.labels]
    for chain in sorted(wanting, key=lambda chain: len(chain.visits)):
        _, height = layout.label_size(chain.edge) or (0, 0)
        options = [
            (
                start[1] != end[1],
                _is_padding(_channel(start), layout),
                _channel(start) not in bands,
                abs(2 * k + 2 - len(chain.visits)),
                k,
            )
            for k, (start, end) in enumerate(pairwise(chain.visits))
            if _room(_channel(start), layout) >= height
        ]
        if options:
            chosen[chain] = min(options)[-1]
            channel = _channel(chain.visits[chosen[chain]])
            if channel not in bands:
                bands[channel] = row = Row(RowKind.LABELS)
                row.bodies = [*layout.rows[channel - 1].fences(DOWN)] if channel else []
                row.divide(layout.limits)
            bands[channel].bottom = max(bands[channel].bottom, height)
    if not bands:
        return

    fences: dict[tuple[Row, int], list[float]] = {}

    def corridor(band: Row, visit: Visit) -> Stretch:
        """The one that lies between the same borders as a pin that faces the band."""
        pin, way = visit
        row = pin.stretch.row
        if (row, way) not in fences:
            onward = set(row.fences(way))
            fences[row, way] = [k for k, body in enumerate(row.bodies) if body in onward]
        if not fences[row, way]:
            return band.corridors[0]
        body = pin.stretch.left
        return band.corridors[bisect(fences[row, way], row.bodies.index(body)) if body else 0]

    for chain in layout.chains:
        visits = chain.visits[:1]
        for k, (start, end) in enumerate(pairwise(chain.visits)):
            carries, u_turn = chosen.get(chain) == k, start[1] != end[1]
            if (band := bands.get(_channel(start))) and (carries or not u_turn):
                ends = [start, (end[0], -end[1])]
                if u_turn:
                    passes = [(corridor(band, ends[0]), *start), (corridor(band, ends[1]), *end)]
                else:
                    lower = ends[start[1] == DOWN]
                    passes = [(corridor(band, lower), lower[0], start[1])]
                added = [(own.add(pin.wish), way) for own, pin, way in passes]
                visits += added
                if carries:
                    chain.labelled = added[0][0]
            visits.append(end)
        chain.visits = visits
    rows = [[bands[k]] if k in bands else [] for k in range(len(layout.rows) + 1)]
    for before, row in zip(rows, layout.rows):
        before.append(row)
    layout.set_rows([row for group in rows for row in group])


def _channel(visit: Visit) -> int:
    """The channel that an edge enters after this visit."""
    return visit[0].stretch.row.index + (visit[1] == DOWN)


def _is_padding(channel: int, layout: Layout) -> bool:
    """Whether a channel lies just inside the top or bottom border of a cluster."""
    rows = layout.rows
    opened = channel > 0 and rows[channel - 1].kind is RowKind.OPENING
    return opened or (channel < len(rows) and rows[channel].kind is RowKind.CLOSING)


def _room(channel: int, layout: Layout) -> float:
    """The height that a channel can spare."""
    if not layout.options.keep_nodes:
        return inf
    if 0 < channel < len(layout.rows):
        return layout.rows[channel].top - layout.rows[channel - 1].bottom - STUB - LABEL_STUB
    return -inf if layout.limits else inf
