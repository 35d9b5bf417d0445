"""What the strategies' results on one input prove together."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import inf

from ..channel.plan import Strategy
from ..support.values import length
from .scores import ERROR, NOT_PROVED, OUT_OF_TIME, PROVED, Score

# The solver stops a little early if its next step might overrun the limit.
_SHARE_OF_LIMIT = 0.9


def judged(
    scores: Sequence[Score], strategies: Mapping[str, Strategy], time_limit: float | None
) -> list[Score]:
    """The scores on one input, each with the best bound that any of them found, and its status."""
    results = [score.result for score in scores if score.result]
    # A bound holds for its result's ports and number of doglegs. One that another result
    # undercuts is no bound for the input.
    fewest = min((result.tracks for result in results), default=0)
    bound = max((r.lower_bound for r in results if r.lower_bound <= fewest), default=None)
    allowed = inf if time_limit is None else _SHARE_OF_LIMIT * length(time_limit, "time_limit")

    def status(score: Score) -> str:
        if score.result is None:
            return ERROR
        if score.result.optimal or score.tracks == bound:
            return PROVED
        if strategies[score.strategy] == "exact" and (score.seconds or 0) >= allowed:
            return OUT_OF_TIME
        return NOT_PROVED

    return [replace(score, lower_bound=bound, status=status(score)) for score in scores]
