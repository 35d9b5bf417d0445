"""One strategy's figures on one input, and which of them may be added up."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from ..channel.routing import Routing
from ..model.drawing import Drawing

OWN = "file"
"""In place of a strategy's name, for the routes that an input brings."""

PROVED, NOT_PROVED, OUT_OF_TIME, ERROR = "proved", "not proved", "out of time", "error"


@dataclass(frozen=True)
class Score:
    """One strategy's figures on one input. `lower_bound` is the best that any strategy proved.

    `edges` and `nodes` are the input's size; a channel has None for `nodes`. If the strategy raised
    an exception, `error` describes it, and the figures that need a result are None. In a total,
    `inputs` names the inputs that it covers.

    `status` is "proved" if some strategy proved that so many tracks are needed; otherwise
    "not proved", "out of time" or "error". A total has none.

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
    status: str | None = None

    @property
    def gap(self) -> int | None:
        return None if self.tracks is None else self.tracks - (self.lower_bound or 0)


Trial = dict[str, Score]
"""The scores on one input, by strategy."""


def trials_of(rows: Iterable[Score]) -> list[Trial]:
    """The rows by input. Two inputs may have one name, so a repeated strategy starts the next."""
    trials: list[Trial] = []
    for row in rows:
        if not trials or row.strategy in trials[-1]:
            trials.append({})
        trials[-1][row.strategy] = row
    return trials


def name_of(trial: Trial) -> str:
    return next(iter(trial.values())).name


def comparable(trials: Sequence[Trial]) -> list[Trial]:
    """The trials over which sums can be compared: those in which no strategy failed.

    A strategy that failed in all of them is left out instead, and costs the others nothing.
    """
    working = {row.strategy for trial in trials for row in trial.values() if not row.error}
    kept = []
    for trial in trials:
        rows = [row for row in trial.values() if row.strategy in working]
        if rows and not any(row.error for row in rows):
            kept.append({row.strategy: row for row in rows})
    return kept


def scores_of(strategy: str, trials: Iterable[Trial]) -> list[Score]:
    return [trial[strategy] for trial in trials if strategy in trial]


def with_own(strategies: Sequence[str], trials: Sequence[Trial]) -> list[str]:
    """The strategies, and then "file" if every input brings routes."""
    if trials and all(OWN in trial for trial in trials):
        return [*strategies, OWN]
    return list(strategies)
