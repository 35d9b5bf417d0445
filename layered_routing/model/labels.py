"""What makes an edge the plain owner of its label, for the routers and the judge."""

from ..geometry import Box
from .graph import Label

# Any other line keeps this much further from a label's letters than the label's own line does.
CLEARLY = 4.5
# The blank above and below the letters in a label's box, and how much those two may differ.
_AIR, _UNEVEN_AIR = 3.5, 2


def same_text(label: Label, other: Label | None) -> bool:
    """Whether two labels read the same, so that one can stand for both. Empty ones never do."""
    if not (other and label.text and label.text == other.text):
        return False
    return abs(label.width - other.width) + abs(label.height - other.height) < 1


def letters(label: Box) -> Box:
    """What shows of a label: its box without the blank above and below."""
    air = min(_AIR, label.height / 4)
    return label._replace(top=label.top + air, bottom=label.bottom - air)


def berth(gap: float, *, own_upright: bool, other_upright: bool) -> float:
    """From a label's box to any other line, if its own line lies `gap` from that box.

    A line above or below the box looks further away, because the letters do not fill its height.

    >>> [berth(4, own_upright=own, other_upright=True) for own in (True, False)]
    [8.5, 12.0]
    """
    if not gap:
        return CLEARLY
    if own_upright:
        return gap + CLEARLY
    return gap + CLEARLY + (_AIR if other_upright else _UNEVEN_AIR)
