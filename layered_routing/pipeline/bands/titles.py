"""The titles of bands: how they wrap, and whether those of flat bands read upward."""

from collections.abc import Sequence
from math import ceil

from ...geometry.text import USUAL_LINE, lines, text_size, usually_wrapped, wrapped
from ...model.graph import Label
from ...model.pool import Group
from ...model.style import TITLE_INSET

# In ems, the line for which a band is widened before its title wraps. Upward text gets less.
_LEAST_LINE, _LEAST_TURNED_LINE = 10, 7
_MOST_TURNED_LINES = 2


def shaped_titles(
    groups: Sequence[Group],
    font_size: float,
    widths: Sequence[float],
    *,
    upright: bool,
    may_turn: bool,
    held: bool,
) -> list[Label | None]:
    """The size on the page of each title. Unless they are `held`, bands outgrow their `widths`."""

    def along(text: str, width: float, least: float) -> str:
        """Wrapped to lie along a heading."""
        ems = (width - 2 * TITLE_INSET[0]) / font_size
        if held:
            return wrapped(text, max(ems, 1), cut_words=True)
        return usually_wrapped(text, max(ems, least))

    texts = {
        k: group.title
        for k, group in enumerate(groups)
        if isinstance(group.title, str) and group.title.strip()
    }
    least = _LEAST_LINE if upright else _LEAST_TURNED_LINE
    rows = {k: along(text, widths[k], least) for k, text in texts.items()}
    turned = not upright and may_turn
    if any(len(lines(text)) > _MOST_TURNED_LINES for text in rows.values()):
        turned = False
    if not (upright or turned):
        rows = {k: usually_wrapped(text, USUAL_LINE) for k, text in texts.items()}

    titles = [group.title if isinstance(group.title, Label) else None for group in groups]
    for k, text in rows.items():
        width, height = map(ceil, text_size(text, font_size))
        # A single letter is easier to read as it stands, and takes no more room.
        if turned and width > height:
            width, height = height, width
        titles[k] = Label(text, width, height)
    return titles
