"""How much room text takes, estimated without a font file, and how it wraps."""

import re
from collections.abc import Callable
from functools import lru_cache
from math import ceil, sqrt
from unicodedata import category, east_asian_width, normalize

FONT_SIZE = 13
EDGE_FONT_SIZE = 11
LINE_HEIGHT = 1.25
# Smaller text cannot be read in print.
_LEAST_FONT_SIZE = 8
# In ems, the shortest pieces into which a word is cut.
_LEAST_CUT = 4
# In ems, the longest line of a label whose width nobody has stated.
USUAL_LINE = 14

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
# Chinese and Japanese break between any two letters, but not before a closing mark.
_IDEOGRAPH = "[\u2e80-\u9fff\uf900-\ufaff\uff00-\uff60]"
_WORD_END = rf"(?<= )(?! )|(?<={_IDEOGRAPH})(?![ 、。，．！？：；）」』ー\u3099\u309a])"
# Where a piece that is too long breaks, by preference: words, a path's parts, humps, and letters.
_BREAKS = _WORD_END, r"(?<=[-_/\\.,:;=&])(?=[^\W\d])", "(?<=[a-z])(?=[A-Z])", "(?=[^ ])"


def lines(text: str) -> list[str]:
    return text.splitlines() or [""]


def text_size(text: str, font_size: float) -> tuple[float, float]:
    """The width and height of `text`, which may have several lines.

    >>> text_size("caf\\u00e9", 10) == text_size("cafe\\u0301", 10)
    True
    """
    return font_size * _ems(text), font_size * LINE_HEIGHT * len(lines(text))


@lru_cache(maxsize=4096)
def _ems(text: str) -> float:
    return max(sum(map(_advance, row)) for row in lines(normalize("NFC", text)))


@lru_cache(maxsize=4096)
def _advance(letter: str) -> float:
    if letter in _ADVANCES:
        return _ADVANCES[letter]
    if category(letter) in ("Mn", "Me", "Cf"):
        return 0
    if east_asian_width(letter) in "WF":
        return 1.05
    if letter.isupper():
        return 0.75
    return 0.58 if letter.isascii() else 0.68


def edge_label_size(text: str, font_size: float | None = None) -> tuple[float, float]:
    width, height = text_size(text, font_size or EDGE_FONT_SIZE)
    return ceil(width), ceil(height)


def wrapped(text: str, ems: float, cut_words: bool = False) -> str:
    """`text` in as few lines as `ems` allows, and those of even length. Its own breaks stay.

    A word that is too long breaks at its punctuation, or with `cut_words` anywhere.

    >>> wrapped("Send the invoice to the customer", 13).splitlines()
    ['Send the invoice', 'to the customer']
    """
    return "\n".join(row for line in lines(text) for row in _wrapped_line(line, ems, cut_words))


def _wrapped_line(line: str, ems: float, cut_words: bool) -> list[str]:
    if _ems(line) <= ems:
        return [line]
    pieces = [line]
    for breaks in _BREAKS if cut_words else _BREAKS[:-1]:
        pieces = [
            part
            for piece in pieces
            for part in (re.split(breaks, piece) if _ems(piece.rstrip()) > ems else [piece])
        ]
    measured = [(piece, _ems(piece.rstrip()), _ems(piece)) for piece in pieces]

    def filled(limit: float) -> list[str]:
        rows, used = [""], 0.0
        for piece, visible, advance in measured:
            if used and visible and used + visible > limit:
                rows.append("")
                used = 0
            rows[-1] += piece
            used += advance
        return [row.rstrip() for row in rows]

    # Bisect for the narrowest limit that needs no further line.
    count, low, high = len(filled(ems)), 0.0, ems
    for _ in range(8):
        middle = (low + high) / 2
        low, high = (low, middle) if len(filled(middle)) <= count else (middle, high)
    return filled(high)


def usually_wrapped(text: str, ems: float = USUAL_LINE) -> str:
    """`text` wrapped at about `ems`. Long words and long paragraphs get longer lines."""
    if (width := _ems(text)) <= ems:
        return text
    longest_word = max(_ems(word.strip()) for word in re.split(f"\n|{_WORD_END}", text))
    return wrapped(text, max(ems, min(longest_word, 2 * USUAL_LINE), sqrt(width * ems / 4)))


def is_tiny(size: float, wanted: float) -> bool:
    """Whether text that was `wanted` at one size has shrunk so far that its author should know."""
    return size < max(min(wanted, _LEAST_FONT_SIZE), 0.6 * wanted)


def fitted(text: str, size: float, room: Callable[[float], float]) -> tuple[str, float]:
    """`text` wrapped to fit, and its font size. `room` gives the width for text of some height.

    Text shrinks a little before its words are cut, and to a quarter if nothing else helps.
    """
    if text_size(text, size)[0] <= room(size * LINE_HEIGHT * len(lines(text))):
        return text, size
    sizes = [size * percent / 100 for percent in range(100, 24, -5)]
    slightly = [smaller for smaller in sizes if not is_tiny(smaller, size)]
    attempts = [(each, False) for each in slightly] + [(each, True) for each in sizes]
    length = sum(map(_ems, text.split()))
    for each, cut_words in attempts:
        count = len(lines(text))
        # More lines leave less width in a round or pointed shape, which may take yet more lines.
        while (ems := room(each * LINE_HEIGHT * count) / each) > 0:
            if length > ems * count:
                count += 1 if count < 20 else count // 10
                continue
            rows = wrapped(text, ems, cut_words and ems >= _LEAST_CUT)
            if _ems(rows) > ems + 1e-9:
                break
            if len(lines(rows)) <= count:
                return rows, each
            count = len(lines(rows))
    return wrapped(text, max(room(0) / sizes[-1], _LEAST_CUT), True), sizes[-1]
