"""Running several strategies on the same channels and graphs."""

import os
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from numbers import Number
from typing import Any

from .channel.plan import Strategy, strategy_name
from .channel.route import route_channel
from .channel.routing import Routing
from .errors import LayeredRoutingError, located
from .files import csv_text, read_source
from .formats.channel_file import is_channel, is_channel_document, read_channel
from .graphs import checked_request, draw, place
from .model.drawing import Drawing
from .support.limits import MAX_EDGES
from .support.values import items, printable

_FIGURES = ("tracks", "lower_bound", "gap", "crossings", "doglegs", "seconds")
_COLUMNS = ("name", "strategy", *_FIGURES)
_DOCUMENT_KEYS = ("edges", "nodes", "links", "children", "objects")


@dataclass(frozen=True)
class Score:
    """One strategy's figures on one input. `lower_bound` is the best that any strategy proved."""

    name: str
    strategy: str
    tracks: int
    lower_bound: int
    crossings: int
    doglegs: int
    seconds: float
    result: Routing | Drawing | None = field(default=None, repr=False, compare=False)

    @property
    def gap(self) -> int:
        return self.tracks - self.lower_bound


@dataclass(frozen=True)
class Comparison:
    """`rows` has a score for each input and strategy; ``str()`` gives them as a table."""

    strategies: tuple[str, ...]
    rows: tuple[Score, ...]

    @property
    def totals(self) -> dict[str, Score]:
        def total(strategy: str) -> Score:
            rows = [row for row in self.rows if row.strategy == strategy]
            sums: dict[str, Any] = {
                name: sum(getattr(row, name) for row in rows) for name in _FIGURES
            }
            del sums["gap"]
            return Score("total", strategy, **sums)

        return {strategy: total(strategy) for strategy in self.strategies}

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": "layered-routing/comparison",
            "version": 1,
            "rows": [dict(zip(_COLUMNS, _cells(row))) for row in self.rows],
            "totals": {
                name: dict(zip(_FIGURES, _cells(row)[2:])) for name, row in self.totals.items()
            },
        }

    def to_csv(self) -> str:
        return csv_text([_COLUMNS, *map(_cells, (*self.rows, *self.totals.values()))])

    def to_svg(self) -> str:
        """The results side by side: a row for each input, a column for each strategy."""
        from .render.comparison import comparison_svg

        titled = [(row.name, row.result) for row in self.rows if row.result]
        count = len(self.strategies)
        return comparison_svg([titled[k : k + count] for k in range(0, len(titled), count)])

    def __str__(self) -> str:
        table = [[name.replace("_", " ") for name in _COLUMNS]]
        for row in (*self.rows, *self.totals.values()):
            *cells, seconds = _cells(row)
            table.append([*(printable(str(cell)) for cell in cells), f"{seconds:.4f}"])
        widths = [max(map(len, column)) for column in zip(*table)]
        lines = [
            "  ".join(
                cell.rjust(w) if k > 1 else cell.ljust(w)
                for k, (cell, w) in enumerate(zip(row, widths))
            )
            for row in table
        ]
        lines.insert(len(self.rows) + 1, "-" * len(lines[0]))
        return "\n".join(lines)


def _cells(row: Score) -> list[Any]:
    return [*(getattr(row, name) for name in _COLUMNS[:-1]), round(row.seconds, 6)]


def compare(
    inputs: Any,
    strategies: Sequence[Strategy] = ("greedy", "compact"),
    *,
    clearance: float | None = None,
    time_limit: float | None = None,
    direction: str | None = None,
    node_size: tuple[float, float] | None = None,
    as_graphs: bool = False,
    progress: Callable[[int, int, str], None] | None = None,
) -> Comparison:
    """Route each input with each strategy.

    `inputs` is a channel, a graph or a path; or a list of those; or a dict of them by name. A graph
    is placed once, outside the timing. Edges mostly between numbers count as a channel, unless
    `as_graphs`. `progress` is told how many inputs are done, of how many, and which is next.

    >>> totals = compare([(0, 10), (30, 20)]).totals
    >>> totals["greedy"].tracks, totals["compact"].tracks
    (2, 1)
    """
    named = _by_name(
        [strategies] if isinstance(strategies, str) or callable(strategies) else strategies
    )
    request = checked_request(direction, node_size)
    listed = list(_named_inputs(inputs))
    rows = []
    for done, (name, given) in enumerate(listed):
        if progress:
            progress(done, len(listed), name)
        if isinstance(given, str | os.PathLike):
            given = read_source(given)
            channel = read_channel(given) if not as_graphs and is_channel(given) else None
            edges, own = (channel.edges, channel.clearance) if channel else (None, None)
        else:
            edges, own = _edges(given), None
        run: Callable[..., Routing | Drawing]
        if edges is None:
            run = partial(draw, place(given, request), clearance=clearance)
        else:
            run = partial(
                route_channel, edges, clearance=own or 0 if clearance is None else clearance
            )
        timed = {}
        for label, strategy in named.items():
            start = time.perf_counter()
            with located(name):
                timed[label] = (
                    run(strategy=strategy, time_limit=time_limit),
                    time.perf_counter() - start,
                )
        bound = max(result.lower_bound for result, _ in timed.values())
        rows += [
            Score(
                name, label, result.tracks, bound, result.crossings, result.doglegs, seconds, result
            )
            for label, (result, seconds) in timed.items()
        ]
    return Comparison(tuple(named), tuple(rows))


def _by_name(strategies: Iterable[Strategy]) -> dict[str, Strategy]:
    named: dict[str, Strategy] = {}
    for strategy in items(strategies, "strategies", MAX_EDGES):
        name = strategy_name(strategy)
        while named.get(name, strategy) != strategy:
            name += "'"
        named[name] = strategy
    if not named:
        raise LayeredRoutingError("strategies must name at least one strategy")
    return named


def _named_inputs(inputs: Any) -> Iterator[tuple[str, Any]]:
    if isinstance(inputs, dict) and not any(
        isinstance(inputs.get(key), list) for key in _DOCUMENT_KEYS
    ):
        yield from ((str(name), given) for name, given in inputs.items())
        return
    many = isinstance(inputs, list | tuple | Iterator)
    listed = list(inputs) if many else [inputs]
    for index, given in enumerate([listed] if listed and _is_edge(listed[0]) else listed):
        yield os.fspath(given) if isinstance(given, str | os.PathLike) else f"input {index}", given


def _is_edge(item: Any) -> bool:
    if isinstance(item, Mapping):
        return "source" in item
    return isinstance(item, list | tuple) and bool(item) and isinstance(item[0], Number)


def _edges(given: Any) -> Any:
    """The edges of a channel, or None for a graph."""
    if isinstance(given, dict):
        return given.get("edges") if is_channel_document(given) else None
    return given if isinstance(given, list | tuple) or hasattr(given, "__array__") else None
