"""The result of a comparison, and the forms in which it is written."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ..errors import LayeredRoutingError, import_extra
from ..files.output import csv_text, format_of, write_output
from ..support.values import printable, shown
from .scores import OWN, Score, comparable, name_of, scores_of, trials_of, with_own
from .summary import Summary, summarize
from .tables import aligned

if TYPE_CHECKING:
    from ..render.chart import Chart

_SUMMED = ("tracks", "lower_bound", "crossings", "doglegs", "seconds", "bends", "edges", "nodes")
_FIGURES = (*_SUMMED[:2], "gap", *_SUMMED[2:])
_COLUMNS = ("name", "strategy", *_FIGURES, "error", "status")
# Programs read CSV by position, so a new column goes last.
_COLUMNS_WITH_TOTALS = ("name", "strategy", *_FIGURES, "error", "covers", "status")
_UNKNOWN_FOR_OWN = ("lower_bound", "gap", "seconds")
# About a screenful.
_MOST_PRINTED_ROWS = 40


@dataclass(frozen=True, repr=False)
class Comparison:
    """`rows` has, for each input, a score for each strategy and then any for its own routes.

    ``str()`` gives them as a table or, if there are more than 40, gives the summary.
    """

    strategies: tuple[str, ...]
    rows: tuple[Score, ...]

    @property
    def totals(self) -> dict[str, Score]:
        """The sums by strategy; also for "file", if every input brings routes.

        So that they can be compared, all leave out an input on which any strategy failed. A
        strategy that failed on every input has no figures, and costs the others nothing.
        """
        trials = trials_of(self.rows)
        counted = comparable(trials)
        return {
            name: self._total(name, scores_of(name, counted))
            for name in with_own(self.strategies, trials)
        }

    def summary(self, by: Callable[[str], object] | None = None) -> Summary:
        """A row for each group and strategy. `by` gives the group for an input's name.

        Without `by`, the inputs are one group.
        """
        return summarize(self.strategies, trials_of(self.rows), by)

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
        """The rows, and then the `totals`, with a column that says which inputs each `covers`."""
        columns = _COLUMNS_WITH_TOTALS if totals else _COLUMNS
        records = [_cells(row, _COLUMNS) for row in self.rows]
        if totals:
            for total in self.totals.values():
                records.append(_cells(total, _COLUMNS) | {"covers": self._coverage(total)})
        return csv_text([columns, *([record.get(c) for c in columns] for record in records)])

    def to_text(self) -> str:
        """All the rows and the totals as a table, however many there are."""
        totals = self.totals.values()
        unused = [n for n in ("nodes", "error") if all(getattr(r, n) is None for r in self.rows)]
        columns = [name for name in _COLUMNS if name not in unused]
        table = [[name.replace("_", " ") for name in columns]]
        table += ([_cell_text(row, name) for name in columns] for row in (*self.rows, *totals))
        lines = aligned(table, [name in _FIGURES for name in columns])
        lines.insert(len(self.rows) + 1, "-" * len(lines[0]))
        if any(row.error for row in self.rows):
            widest = max(totals, key=lambda row: len(row.inputs))
            lines.append(printable(f"The totals cover {self._coverage(widest)}."))
        return "\n".join(lines)

    def to_svg(self) -> str:
        """The results side by side: a row for each input, a column for each strategy."""
        from ..render.comparison import comparison_svg

        return comparison_svg(
            [
                [(row.name, row.result) for row in trial.values() if row.result]
                for trial in trials_of(self.rows)
            ]
        )

    def to_chart(self) -> str:
        """An SVG figure, one column wide, of how far each strategy lies above the best bound.

        It shows the inputs that the totals cover.
        """
        return self._chart().to_svg()

    def save_chart(self, path: str | os.PathLike[str]) -> None:
        """Write the chart as SVG, PDF or PNG, by the extension. The last two need `plot`."""
        format, chart = chart_format(path), self._chart()
        write_output(path, chart.to_svg() if format == "svg" else chart.export(format))

    def __str__(self) -> str:
        if len(self.rows) <= _MOST_PRINTED_ROWS:
            return self.to_text()
        return f"{self.summary()}\nThis sums up {len(self.rows):,} rows; the CSV has them all."

    def __repr__(self) -> str:
        return f"<Comparison of {shown(self.strategies)}: {len(self.rows)} rows>"

    def _chart(self) -> "Chart":
        from ..render.chart import Chart

        trials = trials_of(self.rows)
        counted = comparable(trials)
        excess = {
            name: [100 * (s.gap or 0) / (s.lower_bound or 1) for s in scores_of(name, counted)]
            for name in self.strategies
        }
        return Chart(excess, len(trials))

    def _coverage(self, total: Score) -> str:
        names, covered = [name_of(trial) for trial in trials_of(self.rows)], set(total.inputs)
        missing = ", ".join(name for name in names if name not in covered)
        share = f"{len(total.inputs)} of {len(names)} inputs"
        return f"{share}, without {missing}" if missing and covered else share

    def _total(self, strategy: str, rows: list[Score]) -> Score:
        sums: dict[str, Any] = {}
        for name in _SUMMED:
            values = [getattr(row, name) for row in rows if getattr(row, name) is not None]
            sums[name] = sum(values) if values or not self.rows else None
        return Score("total", strategy, **sums, inputs=tuple(row.name for row in rows))


def chart_format(path: str | os.PathLike[str]) -> str:
    """The format of a chart at `path`. Refuses one that we cannot write here."""
    format = format_of(path) or "svg"
    if format not in ("svg", "pdf", "png"):
        raise LayeredRoutingError(
            f"{os.fspath(path)}: a chart is written as svg, pdf or png, not {shown(format)}"
        )
    if format != "svg":
        import_extra("matplotlib", "plot", f"writing {format.upper()}")
    return format


def _cells(row: Score, columns: Sequence[str]) -> dict[str, Any]:
    cells = {name: getattr(row, name) for name in columns}
    if row.seconds is not None:
        cells["seconds"] = round(row.seconds, 6)
    return cells


def _cell_text(row: Score, column: str) -> str:
    value = getattr(row, column)
    if column not in _FIGURES:
        return value or ""
    if value is None or (row.strategy == OWN and column in _UNKNOWN_FOR_OWN):
        return "-"
    return f"{value:.4f}" if column == "seconds" else str(value)
