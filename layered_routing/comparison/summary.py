"""A comparison in a few rows: one for each group of inputs and each strategy."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import asdict, astuple, dataclass, fields
from typing import Any

from ..errors import LayeredRoutingError
from ..files.output import csv_text
from ..support.values import printable, shown
from .scores import OUT_OF_TIME, OWN, PROVED, Trial, comparable, name_of, scores_of, with_own
from .tables import aligned, latex_text

_EVERYTHING = "all"
_NAMES = "group", "strategy"
_FIGURES = "inputs", "tracks", "excess_percent", "wins", "ties", "losses", "proved", "seconds"
_SETBACKS = "out_of_time", "errors"


@dataclass(frozen=True, kw_only=True)
class SummaryRow:
    """One strategy's figures on one group. Those that do not apply are None.

    As in the totals, the figures leave out the inputs on which any strategy failed. `errors`
    counts this strategy's own failures.
    """

    group: str
    strategy: str
    inputs: int
    tracks: int | None = None
    excess: int | None = None
    """The tracks beyond the best known: the fewest that any strategy needed for each input."""
    excess_percent: float | None = None
    """The same, as a share of the sum of the best known."""
    wins: int | None = None
    """The inputs on which it needs fewer tracks than the first strategy."""
    ties: int | None = None
    losses: int | None = None
    proved: int | None = None
    seconds: float | None = None
    out_of_time: int = 0
    errors: int = 0


@dataclass(frozen=True, repr=False)
class Summary:
    """`rows` has the groups in the order of their first inputs. ``str()`` gives a short table."""

    first: str
    """The strategy against which wins, ties and losses are counted."""
    rows: tuple[SummaryRow, ...]

    def to_dicts(self) -> list[dict[str, Any]]:
        return [asdict(row) for row in self.rows]

    def to_csv(self) -> str:
        return csv_text([[each.name for each in fields(SummaryRow)], *map(astuple, self.rows)])

    def to_latex(self) -> str:
        """A ``tabular`` for the booktabs package, set tight so that it fits a page."""
        columns = self._columns()
        alignments = "".join("l" if column in _NAMES else "r" for column in columns)
        before, after = columns.index("wins"), len(columns) - columns.index("losses") - 1
        versus = rf"\multicolumn{{3}}{{c}}{{vs.\ {latex_text(self.first)}}}"
        banner = [""] * before + [versus] + [""] * after
        lines = [
            r"% Needs \usepackage{booktabs}.",
            r"{\small\setlength{\tabcolsep}{3pt}%",
            r"\begin{tabular}{" + alignments + "}",
            r"\toprule",
            _latex_row(banner),
            rf"\cmidrule(lr){{{before + 1}-{before + 3}}}",
            _latex_row([_heading(column) for column in columns]),
        ]
        group = None
        for row in self.rows:
            if row.group != group:
                lines.append(r"\midrule")
                group = row.group
            lines.append(_latex_row([latex_text(_cell(row, column)) for column in columns]))
        return "\n".join([*lines, r"\bottomrule", r"\end{tabular}}", ""])

    def __str__(self) -> str:
        columns = self._columns()
        table = [[_heading(column) for column in columns]]
        table += ([_cell(row, column) for column in columns] for row in self.rows)
        lines = aligned(table, [column not in _NAMES for column in columns])
        first = printable(self.first)
        lines.append(f"Excess: over the best known. Wins, ties and losses: against {first}.")
        if any(row.errors for row in self.rows):
            lines.append("An input with an error is left out for every strategy that has figures.")
        return "\n".join(lines)

    def __repr__(self) -> str:
        return str(self)

    def _columns(self) -> list[str]:
        """The columns of a table for people. Those that would say nothing are left out."""
        columns = ["strategy", *_FIGURES]
        if any(row.group != _EVERYTHING for row in self.rows):
            columns.insert(0, "group")
        return columns + [name for name in _SETBACKS if any(getattr(r, name) for r in self.rows)]


def summarize(
    strategies: Sequence[str], trials: Sequence[Trial], by: Callable[[str], object] | None
) -> Summary:
    if not (by is None or callable(by)):
        raise LayeredRoutingError(
            f"by must be a function from an input's name to its group, not {shown(by)}"
        )
    groups: dict[str, list[Trial]] = defaultdict(list)
    for trial in trials:
        group = _EVERYTHING if by is None else _group_name(by(name_of(trial)))
        groups[group].append(trial)
    rows = [
        _row(group, strategy, strategies[0], members)
        for group, members in groups.items()
        for strategy in with_own(strategies, members)
    ]
    return Summary(strategies[0], tuple(rows))


def _group_name(group: object) -> str:
    return " ".join(map(str, group)) if isinstance(group, tuple | list) else str(group)


def _row(group: str, strategy: str, first: str, trials: Sequence[Trial]) -> SummaryRow:
    errors = sum(1 for score in scores_of(strategy, trials) if score.error)
    counted = [trial for trial in comparable(trials) if strategy in trial]
    if not counted:
        return SummaryRow(group=group, strategy=strategy, inputs=0, errors=errors)
    scores = scores_of(strategy, counted)
    statuses = [score.status for score in scores]
    tracks = _tracks(strategy, counted)
    best = sum(map(_best_known, counted))
    excess = sum(tracks) - best
    wins = ties = losses = None
    if first in counted[0]:
        margins = [theirs - own for own, theirs in zip(tracks, _tracks(first, counted))]
        wins = len([margin for margin in margins if margin > 0])
        ties = margins.count(0)
        losses = len(margins) - wins - ties
    ours = strategy != OWN
    return SummaryRow(
        group=group,
        strategy=strategy,
        inputs=len(counted),
        tracks=sum(tracks),
        excess=excess,
        excess_percent=_percent(excess, best),
        wins=wins,
        ties=ties,
        losses=losses,
        proved=statuses.count(PROVED) if ours else None,
        seconds=round(sum(score.seconds or 0 for score in scores), 6) if ours else None,
        out_of_time=statuses.count(OUT_OF_TIME),
        errors=errors,
    )


def _tracks(strategy: str, trials: Sequence[Trial]) -> list[int]:
    return [score.tracks or 0 for score in scores_of(strategy, trials)]


def _best_known(trial: Trial) -> int:
    """An input's own routes are counted in another way, so they set no record against ours."""
    ours = [score for score in trial.values() if score.strategy != OWN]
    return min(score.tracks or 0 for score in ours or trial.values())


def _percent(part: int, whole: int) -> float | None:
    if not whole:
        return None if part else 0.0
    return round(100 * part / whole, 6)


def _heading(column: str) -> str:
    return column.removesuffix("_percent").replace("_", " ")


def _cell(row: SummaryRow, column: str) -> str:
    value = getattr(row, column)
    if value is None:
        return "-"
    if column == "excess_percent":
        # Only a strategy that is never beaten may show a zero.
        return "<0.01%" if 0 < value < 0.01 else f"{value:.2f}%"
    return f"{value:.3f}" if column == "seconds" else str(value)


def _latex_row(cells: Sequence[str]) -> str:
    return " & ".join(cells) + r" \\"
