"""The one way from a problem to its drawing. Every command and front door goes through it.

`steps` lists the steps. `positions` gives the nodes their places, by whichever means the input
calls for, and `levels` does so for clusters that have layers of their own. `stretching` moves
them apart to fill a box, and `bands` draws lanes and stages around them.
"""

from .steps import solve

__all__ = ["solve"]
