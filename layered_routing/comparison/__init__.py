"""Several strategies on the same channels and graphs, beside the routes that those bring."""

from .instances import random_channel
from .result import Comparison
from .run import compare
from .scores import Score
from .summary import Summary, SummaryRow

__all__ = ["Comparison", "Score", "Summary", "SummaryRow", "compare", "random_channel"]
