"""What a draft starts from. A new drawing has a plain `Start`, and an edit has a subclass."""

from collections.abc import Sequence
from typing import NamedTuple

from ..layered import Routed
from ..model.checks import Graph
from ..model.drawing import Drawing, EdgeRoute
from ..model.settings import Settings
from ..rules import Finding, findings
from .draft import Draft
from .result import drawing_of


class Record(NamedTuple):
    """The stage's input, and its last draft with the flaws that it had."""

    given: Graph
    settings: Settings
    graph: Graph
    routes: Sequence[EdgeRoute]
    flaws: Sequence[Finding]
    verdict: Sequence[Finding]
    """What `verify` finds in the result."""


class Start:
    def __init__(self, routed: Routed, settings: Settings) -> None:
        self.draft = Draft(routed, settings)

    def judge(self) -> tuple[list[Finding], list[Finding]]:
        """The draft's flaws, and those of them that are old and have no part in the edit."""
        return findings(drawing_of(self.draft)), []

    def finished(self, drawing: Drawing) -> Drawing:
        """The result, with what it keeps of the previous drawing besides routes."""
        return drawing
