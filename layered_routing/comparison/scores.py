"""The figures of a comparison, and the forms in which they are written."""

from dataclasses import dataclass, field
from typing import Any

from ..channel.routing import Routing
from ..files.output import csv_text
from ..model.drawing import Drawing
from ..support.values import printable

OWN = "file"
"""In place of a strategy's name, for the routes that an input brings."""

_FIGURES = ("tracks", "lower_bound", "gap", "crossings", "doglegs", "seconds", "bends")
_COLUMNS = ("name", "strategy", *_FIGURES)
_UNKNOWN_FOR_OWN = ("lower_bound", "gap", "seconds")


@dataclass(frozen=True)
class Score:
    """One strategy's figures on one input. `lower_bound` is the best that any strategy proved.

    The strategy "file" stands for the input's own routes. They may meet the nodes in other places
    than ours, so our bound does not hold for them: their `lower_bound` is 0, like their `seconds`.
    """

    name: str
    strategy: str
    tracks: int
    lower_bound: int
    crossings: int
    doglegs: int
    seconds: float
    result: Routing | Drawing | None = field(default=None, repr=False, compare=False)
    bends: int = 0

    @property
    def gap(self) -> int:
        return self.tracks - self.lower_bound


def score_of(name: str, label: str, result: Routing | Drawing, bound: int, seconds: float) -> Score:
    bends = sum(max(len(route.points) - 2, 0) for route in result.routes)
    figures = result.tracks, bound, result.crossings, result.doglegs
    return Score(name, label, *figures, seconds, result, bends)


@dataclass(frozen=True)
class Comparison:
    """`rows` has, for each input, a score for each strategy and then any for its own routes.

    ``str()`` gives them as a table.
    """

    strategies: tuple[str, ...]
    rows: tuple[Score, ...]

    @property
    def totals(self) -> dict[str, Score]:
        """The sums by strategy; also for "file", if every input brings routes."""

        def total(strategy: str) -> Score:
            rows = [row for row in self.rows if row.strategy == strategy]
            sums: dict[str, Any] = {
                name: sum(getattr(row, name) for row in rows) for name in _FIGURES if name != "gap"
            }
            return Score("total", strategy, **sums)

        all_own = self.rows and all(rows[-1].strategy == OWN for rows in self._by_input())
        return {name: total(name) for name in (*self.strategies, *([OWN] if all_own else []))}

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": "layered-routing/comparison",
            "version": 1,
            "rows": [_cells(row, _COLUMNS) for row in self.rows],
            "totals": {name: _cells(row, _FIGURES) for name, row in self.totals.items()},
        }

    def to_csv(self) -> str:
        rows = *self.rows, *self.totals.values()
        return csv_text([_COLUMNS, *(_cells(row, _COLUMNS).values() for row in rows)])

    def to_svg(self) -> str:
        """The results side by side: a row for each input, a column for each strategy."""
        from ..render.comparison import comparison_svg

        return comparison_svg(
            [[(row.name, row.result) for row in rows if row.result] for rows in self._by_input()]
        )

    def __str__(self) -> str:
        table = [[name.replace("_", " ") for name in _COLUMNS]]
        for row in (*self.rows, *self.totals.values()):
            cells = _cells(row, _COLUMNS) | {"seconds": f"{row.seconds:.4f}"}
            if row.strategy == OWN:
                cells |= dict.fromkeys(_UNKNOWN_FOR_OWN, "-")
            table.append([printable(str(cell)) for cell in cells.values()])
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

    def _by_input(self) -> list[list[Score]]:
        groups: list[list[Score]] = []
        for row in self.rows:
            if not groups or row.strategy in self.strategies[:1]:
                groups.append([])
            groups[-1].append(row)
        return groups


def _cells(row: Score, columns: tuple[str, ...]) -> dict[str, Any]:
    return {name: getattr(row, name) for name in columns} | {"seconds": round(row.seconds, 6)}
