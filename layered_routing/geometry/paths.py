"""Plane geometry of right-angled paths, for channels and whole drawings alike."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise, starmap
from math import dist
from operator import sub
from typing import Any, NamedTuple

from ..support.ordered import sorted_list

Point = tuple[float, float]
MayShare = Callable[[int, int], bool]

# Coordinates this close are one coordinate.
NOISE = 1e-6


def clamp(x: float, low: float, high: float) -> float:
    return low if x < low else high if x > high else x


def path_length(points: Iterable[Point]) -> float:
    return sum(starmap(dist, pairwise(points)))


def merge_noise(values: Iterable[float]) -> dict[float, float]:
    """For each value that is only noise above a smaller one, that smaller one."""
    ordered = sorted(values)
    merged: dict[float, float] = {}
    if min(filter(None, map(sub, ordered[1:], ordered)), default=1) > NOISE:
        return merged
    for a, b in [(a, b) for a, b in pairwise(ordered) if 0 < b - a <= NOISE]:
        anchor = merged.get(a, a)
        # Input that is tiny throughout keeps its detail.
        if b - anchor <= NOISE * min(1, max(-ordered[0], ordered[-1])):
            merged[b] = anchor
    return merged


def corners(points: Iterable[Point]) -> list[Point]:
    """`points` without repeats and without those in the middle of a straight stretch."""
    kept: list[Point] = []
    for point in points:
        if kept and kept[-1] == point:
            continue
        if len(kept) > 1:
            (ax, ay), (bx, by), (cx, cy) = kept[-2], kept[-1], point
            if (ax == bx == cx and (ay < by) == (by < cy)) or (
                ay == by == cy and (ax < bx) == (bx < cx)
            ):
                kept.pop()
        kept.append(point)
    return kept


class Piece(NamedTuple):
    """A segment of path number `edge`: from `low` to `high` along the line at `at`."""

    at: float
    low: float
    high: float
    edge: int


class Run(NamedTuple):
    """An unbroken stretch of ink along one line."""

    at: float
    low: float
    high: float
    pieces: list[Piece]


def runs(paths: Sequence[Sequence[Point]]) -> tuple[list[Run], list[Run]]:
    """The horizontal and the vertical runs, each sorted."""
    flat, upright = [], []
    for edge, path in enumerate(paths):
        for (x0, y0), (x1, y1) in pairwise(path):
            if y0 == y1:
                flat.append(Piece(y0, min(x0, x1), max(x0, x1), edge))
            else:
                upright.append(Piece(x0, min(y0, y1), max(y0, y1), edge))
    return _joined(flat), _joined(upright)


def _joined(pieces: list[Piece]) -> list[Run]:
    joined: list[Run] = []
    for piece in sorted(pieces):
        if joined and (run := joined[-1]).at == piece.at and piece.low <= run.high:
            run.pieces.append(piece)
            joined[-1] = Run(run.at, run.low, max(run.high, piece.high), run.pieces)
        else:
            joined.append(Run(piece.at, piece.low, piece.high, [piece]))
    return joined


def _crossed(flat: Run, upright: Run, may_share: MayShare) -> bool:
    """Whether two edges that must stay apart both pass straight through where the runs meet."""
    # A trunk has a piece for each of its edges, so it is searched only as far as need be.
    branch, trunk = (flat, upright) if len(flat.pieces) < len(upright.pieces) else (upright, flat)
    few = [p.edge for p in branch.pieces if p.low < trunk.at < p.high]
    many = (p.edge for p in trunk.pieces if p.low < branch.at < p.high)
    return bool(few) and any(e != f and not may_share(e, f) for e in many for f in few)


def junctions(paths: Sequence[Sequence[Point]], may_share: MayShare) -> dict[Point, list[int]]:
    """The points where common ink branches, each with the paths that turn there.

    A point that is also a crossing is left out: a dot there would join edges that do not meet.
    """
    flat, upright = runs(paths)
    flat_starts, upright_starts = ([run[:2] for run in family] for family in (flat, upright))
    turning: dict[Point, list[int]] = {}
    for edge, path in enumerate(paths):
        for point in path[1:-1]:
            turning.setdefault(point, []).append(edge)
    found = {}
    for (x, y), edges in turning.items():
        row = flat[bisect_right(flat_starts, (y, x)) - 1]
        column = upright[bisect_right(upright_starts, (x, y)) - 1]
        row_passes, column_passes = row.low < x < row.high, column.low < y < column.high
        if row_passes and column_passes and _crossed(row, column, may_share):
            continue
        if row_passes or column_passes:
            found[x, y] = edges
    return found


def count_crossings(paths: Sequence[Sequence[Point]], may_share: MayShare | None) -> int:
    """The points where two paths cross that may not share ink.

    With None, no paths share ink and none crosses itself, and the count takes O(n log n).
    """
    if may_share:
        return sum(_crossed(row, column, may_share) for row, column in crossing_runs(paths))
    flat, upright = runs(paths)
    return sum(
        rows.bisect((column.high, -1)) - rows.bisect((column.low, len(flat)))
        for column, rows in _sweep(flat, upright)
    )


def crossing_runs(paths: Sequence[Sequence[Point]]) -> Iterator[tuple[Run, Run]]:
    """The horizontal and the vertical run at each point where both go on to either side."""
    flat, upright = runs(paths)
    for column, rows in _sweep(flat, upright):
        for _, i in rows.irange((column.low, len(flat)), (column.high, -1)):
            yield flat[i], column


def _sweep(flat: list[Run], upright: list[Run]) -> Iterator[tuple[Run, Any]]:
    """Each vertical run with the ``(y, index)`` of the horizontal runs that span its column."""
    closing, asking, opening = range(3)
    steps = [(run.at, asking, i) for i, run in enumerate(upright)]
    steps += [(run.low, opening, i) for i, run in enumerate(flat)]
    steps += [(run.high, closing, i) for i, run in enumerate(flat)]
    rows = sorted_list(len(flat))
    for _, kind, i in sorted(steps):
        if kind == asking:
            yield upright[i], rows
        elif kind == opening:
            rows.add((flat[i].at, i))
        else:
            rows.remove((flat[i].at, i))
