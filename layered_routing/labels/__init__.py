"""Places for text, for both routers: the labels of `edges`, and the `titles` of clusters."""

from .edges import TEXT_AIR, LabelPlacer, Wanted, missing_labels, same_text
from .titles import slide_titles

__all__ = ["TEXT_AIR", "LabelPlacer", "Wanted", "missing_labels", "same_text", "slide_titles"]
