"""Several strategies on the same channels and graphs, beside the routes that those bring."""

from .instances import random_channel
from .run import compare
from .scores import Comparison, Score

__all__ = ["Comparison", "Score", "compare", "random_channel"]
