"""How much room text takes, estimated without a font file."""

from math import ceil
from unicodedata import category, east_asian_width, normalize

FONT_SIZE = 13
EDGE_FONT_SIZE = 11
LINE_HEIGHT = 1.25

# Advances in ems, rounded up from those of Helvetica and its look-alikes.
_ADVANCES = {
    letter: advance
    for letters, advance in (
        ("ijl'|", 0.26),
        (" ftI.,:;!/\\[]", 0.3),
        ('r()-{}"`*', 0.38),
        ("mwMW%@&", 0.95),
    )
    for letter in letters
}


def lines(text: str) -> list[str]:
    return text.splitlines() or [""]


def text_size(text: str, font_size: float) -> tuple[float, float]:
    """The width and height of `text`, which may have several lines.

    >>> text_size("caf\\u00e9", 10) == text_size("cafe\\u0301", 10)
    True
    """
    rows = lines(normalize("NFC", text))
    width = max(sum(map(_advance, row)) for row in rows)
    return font_size * width, font_size * LINE_HEIGHT * len(rows)


def _advance(letter: str) -> float:
    if letter in _ADVANCES:
        return _ADVANCES[letter]
    if category(letter) in ("Mn", "Me", "Cf"):
        return 0
    if east_asian_width(letter) in "WF":
        return 1.05
    return 0.75 if letter.isupper() else 0.58 if letter.isascii() else 0.68


def edge_label_size(text: str) -> tuple[float, float]:
    width, height = text_size(text, EDGE_FONT_SIZE)
    return ceil(width), ceil(height)
