"""The figures of a comparison, and the forms in which they are written."""

from dataclasses import dataclass, field
from typing import Any

from ..channel.routing import Routing
from ..files.output import csv_text
from ..model.drawing import Drawing
from ..support.values import printable

OWN = "file"
"""In place of a strategy's name, for the routes that an input brings."""

_SUMMED = ("tracks", "lower_bound", "crossings", "doglegs", "seconds", "bends", "edges", "nodes")
_FIGURES = (*_SUMMED[:2], "gap", *_SUMMED[2:])
_COLUMNS = ("name", "strategy", *_FIGURES, "error")
_UNKNOWN_FOR_OWN = ("lower_bound", "gap", "seconds")


@dataclass(frozen=True)
class Score:
    """One strategy's figures on one input. `lower_bound` is the best that any strategy proved.

    `edges` and `nodes` are the input's size; a channel has None for `nodes`. If the strategy raised
    an exception, `error` describes it, and the figures that need a result are None. In a total,
    `inputs` names the inputs that it covers.

    The strategy "file" stands for the input's own routes. They may meet the nodes in other places
    than ours, so our bound does not hold for them: their `lower_bound` is 0, like their `seconds`.
    """

    name: str
    strategy: str
    tracks: int | None
    lower_bound: int | None
    crossings: int | None
    doglegs: int | None
    seconds: float | None
    result: Routing | Drawing | None = field(default=None, repr=False, compare=False)
    bends: int | None = 0
    edges: int | None = None
    nodes: int | None = None
    error: str | None = None
    inputs: tuple[str, ...] = ()

    @property
    def gap(self) -> int | None:
        return None if self.tracks is None else self.tracks - (self.lower_bound or 0)


@dataclass(frozen=True)
class Comparison:
    """`rows` has, for each input, a score for each strategy and then any for its own routes.

    ``str()`` gives them as a table.
    """

    strategies: tuple[str, ...]
    rows: tuple[Score, ...]

    @property
    def totals(self) -> dict[str, Score]:
        """The sums by strategy; also for "file", if every input brings routes.

        So that they can be compared, all leave out an input on which any strategy failed. A
        strategy that failed on every input has no figures, and costs the others nothing.
        """
        all_own = self.rows and all(rows[-1].strategy == OWN for rows in self._by_input())
        names = (*self.strategies, OWN) if all_own else self.strategies
        return {name: self._total(name, rows) for name, rows in self._covered(names).items()}

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": "layered-routing/comparison",
            "version": 1,
            "rows": [_cells(row, _COLUMNS) for row in self.rows],
            "totals": {
                name: _cells(row, _FIGURES) | {"inputs": list(row.inputs)}
                for name, row in self.totals.items()
            },
        }

    def to_csv(self, totals: bool = True) -> str:
        """The rows, and then the `totals`, whose last column says which inputs they `cover`."""
        table = [[*_COLUMNS], *([*_cells(row, _COLUMNS).values()] for row in self.rows)]
        if totals:
            table = [[*table[0], "covers"], *([*row, None] for row in table[1:])]
            for row in self.totals.values():
                table.append([*_cells(row, _COLUMNS).values(), self._coverage(row)])
        return csv_text(table)

    def to_svg(self) -> str:
        """The results side by side: a row for each input, a column for each strategy."""
        from ..render.comparison import comparison_svg

        return comparison_svg(
            [[(row.name, row.result) for row in rows if row.result] for rows in self._by_input()]
        )

    def to_chart(self) -> str:
        """An SVG figure, one column wide, of how far each strategy lies above the lower bound.

        It shows the inputs that the totals cover.
        """
        from ..render.chart import chart_svg

        excess = {
            name: [100 * (row.gap or 0) / (row.lower_bound or 1) for row in rows]
            for name, rows in self._covered(self.strategies).items()
        }
        return chart_svg(excess, len(self._by_input()))

    def __str__(self) -> str:
        totals = self.totals.values()
        unused = [n for n in ("nodes", "error") if all(getattr(r, n) is None for r in self.rows)]
        columns = tuple(name for name in _COLUMNS if name not in unused)
        table = [[name.replace("_", " ") for name in columns]]
        table += ([_cell_text(row, name) for name in columns] for row in (*self.rows, *totals))
        widths = [max(map(len, column)) for column in zip(*table)]
        aligners = [str.rjust if name in _FIGURES else str.ljust for name in columns]
        lines = [
            "  ".join(align(cell, w) for align, cell, w in zip(aligners, row, widths)).rstrip()
            for row in table
        ]
        lines.insert(len(self.rows) + 1, "-" * len(lines[0]))
        if any(row.error for row in self.rows):
            widest = max(totals, key=lambda row: len(row.inputs))
            lines.append(printable(f"The totals cover {self._coverage(widest)}."))
        return "\n".join(lines)

    def _by_input(self) -> list[list[Score]]:
        groups: list[list[Score]] = []
        for row in self.rows:
            if not groups or row.strategy in self.strategies[:1]:
                groups.append([])
            groups[-1].append(row)
        return groups

    def _covered(self, names: tuple[str, ...]) -> dict[str, list[Score]]:
        """Each strategy's rows that count towards its total."""
        working = {row.strategy for row in self.rows if not row.error}
        covered: dict[str, list[Score]] = {name: [] for name in names}
        for rows in self._by_input():
            if not any(row.error and row.strategy in working for row in rows):
                for row in rows:
                    if row.strategy in covered and not row.error:
                        covered[row.strategy].append(row)
        return covered

    def _coverage(self, total: Score) -> str:
        names, covered = [rows[0].name for rows in self._by_input()], set(total.inputs)
        missing = ", ".join(name for name in names if name not in covered)
        share = f"{len(total.inputs)} of {len(names)} inputs"
        return f"{share}, without {missing}" if missing and covered else share

    def _total(self, strategy: str, rows: list[Score]) -> Score:
        sums: dict[str, Any] = {}
        for name in _SUMMED:
            values = [getattr(row, name) for row in rows if getattr(row, name) is not None]
            sums[name] = sum(values) if values or not self.rows else None
        return Score("total", strategy, **sums, inputs=tuple(row.name for row in rows))


def _cells(row: Score, columns: tuple[str, ...]) -> dict[str, Any]:
    seconds = row.seconds and round(row.seconds, 6)
    return {name: getattr(row, name) for name in columns} | {"seconds": seconds}


def _cell_text(row: Score, column: str) -> str:
    value = getattr(row, column)
    if value is None or (row.strategy == OWN and column in _UNKNOWN_FOR_OWN):
        return "" if column == "error" else "-"
    return f"{value:.4f}" if column == "seconds" else printable(str(value))
