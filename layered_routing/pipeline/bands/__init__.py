"""Lanes and stages, before the placement and after the routing.

`steps` turns a pool into wishes, and gives the bands their boxes in the finished drawing. `seams`
finds the places where one band can end and the next begin, `parting` opens the drawing there if a
band needs more room, and `titles` shapes the headings.
"""

from .steps import framed, with_wishes

__all__ = ["framed", "with_wishes"]
