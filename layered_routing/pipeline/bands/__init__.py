"""Lanes and stages, before the placement and after the routing.

`steps` turns a pool into wishes, and gives the bands their boxes in the finished drawing. `seams`
finds where one band can end and the next begin, and `borders` chooses the lines there, after
`parting` has opened the drawing for any band that needs more room. `titles` shapes the headings.
"""

from .steps import can_be_parted, framed, with_wishes

__all__ = ["can_be_parted", "framed", "with_wishes"]
