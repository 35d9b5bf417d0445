"""Our part: the positions that make Graphviz draw a graph with right angles."""

import warnings
from collections.abc import Callable
from typing import Any

from ..errors import LayeredRoutingWarning
from ..hosts.graphviz.jobs import Original, Positions
from ..hosts.graphviz.reading import read_original
from ..hosts.graphviz.writing import positions_of
from ..model.settings import Stated
from ..pipeline import solve
from ..runtime.cgraph import Context, take_remarks
from ..runtime.library import Graphviz, Result, is_relevant
from .messages import Messages


class _Here(Graphviz):
    """Graphviz in this process. As in dot, what it complains of but can draw is drawn."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context

    def run(self, task: str, job: Callable[..., Result], *arguments: Any) -> Result:
        return job(self._context, *arguments)


def routed(text: str, context: Context, messages: Messages, picture: bool = False) -> Positions:
    take_remarks()
    with messages.held_back(), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", LayeredRoutingWarning)
        problem, dot = read_original(Original(text, verbatim=True), Stated(), _Here(context))
        positions = positions_of(solve(problem), dot, picture=picture)
    for remark in take_remarks():
        if is_relevant(remark):
            messages.say(remark)
    for warning in caught:
        messages.warn(str(warning.message))
    return positions
