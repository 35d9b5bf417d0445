"""Places for text, for both routers: `space` for the labels of edges, `titles` for clusters."""

from .space import LabelSpace, missing_labels, place_labels
from .titles import slide_titles

__all__ = ["LabelSpace", "missing_labels", "place_labels", "slide_titles"]
