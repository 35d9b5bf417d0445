"""Places for text, for both routers: the labels of `edges`, and the `titles` of clusters."""

from .edges import LabelPlacer, Wanted, missing_labels
from .titles import slide_titles

__all__ = ["LabelPlacer", "Wanted", "missing_labels", "slide_titles"]
