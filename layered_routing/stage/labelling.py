"""The step that gives a place to each label that has none yet."""

from ..labels import LabelPlacer, missing_labels
from .draft import Draft


def place_labels(draft: Draft) -> None:
    wanted = missing_labels(draft.obstacles, range(len(draft.graph.edges)))
    LabelPlacer(draft.obstacles, draft.options).place_all(wanted)
    draft.commit()
