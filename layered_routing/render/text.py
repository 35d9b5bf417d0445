"""Setting labels in their boxes, and warning of those that become too small to read."""

from collections.abc import Callable
from typing import Any

from ..errors import warn
from ..geometry import Box, Point
from ..geometry.text import LINE_HEIGHT, fitted, is_tiny, lines, text_size
from ..support.values import shown
from .canvas import Surface, pixels
from .coloring import TextColors

TextRoom = Callable[[float], float]
"""The width that there is for text of some height."""


def room_in(width: float, height: float) -> TextRoom:
    def room(text_height: float) -> float:
        # The sides of a box are differences of coordinates, and may have lost a last digit.
        return width + 1e-6 if text_height <= height + 1e-6 else 0

    return room


class Typesetter:
    """Every surface gets the same lines, since they are wrapped by our estimate of their width."""

    def __init__(self, surface: Surface) -> None:
        self._surface = surface
        self._tiny: list[tuple[float, str]] = []

    def in_box(
        self,
        parent: Any,
        text: str,
        box: Box,
        size: float,
        colors: TextColors,
        kind: str,
        upward: bool = False,
    ) -> None:
        """`kind` is the text's class."""
        if upward:
            parent = self._surface.turned(parent, box.center)
            room = room_in(box.height, box.width)
        else:
            room = room_in(box.width, box.height)
        self.centered(parent, text, box.center, room, size, colors, kind)

    def centered(
        self,
        parent: Any,
        text: str,
        center: Point,
        room: TextRoom,
        size: float,
        colors: TextColors,
        kind: str,
    ) -> None:
        block, fitting = fitted(text, size, room)
        if is_tiny(fitting, size) and text.strip():
            self._tiny.append((fitting, text))
        rows = lines(block)
        # matplotlib knows its font, in which some letters may be wider than we estimate.
        available = room(fitting * LINE_HEIGHT * len(rows))
        if 0 < available < (width := self._surface.text_width(block, fitting)):
            fitting = max(fitting * available / width, size / 4)
        if colors.backing and text.strip():
            (x, y), (width, height) = center, text_size(block, fitting)
            box = Box(x - width / 2, y - height / 2, x + width / 2, y + height / 2)
            self._surface.rect(parent, box.grown(1), class_="backing", rx=2, fill=colors.backing)
        look = {"class_": kind, "fill": colors.letters}
        for k, row in enumerate(rows):
            # Not every renderer honours dominant-baseline, so the baseline is placed here.
            baseline = center[1] + fitting * (LINE_HEIGHT * (k - (len(rows) - 1) / 2) + 0.35)
            at = center[0], baseline
            self._surface.text(
                parent, row, at, font_size=pixels(fitting), text_anchor="middle", **look
            )

    def warn_of_tiny_text(self) -> None:
        if self._tiny:
            size, text = min(self._tiny)
            others = f" (and {len(self._tiny) - 1:,} more)" if self._tiny[1:] else ""
            warn(
                f"the label {shown(text)}{others} does not fit its box and shrinks to a font "
                f"size of {size:.1f}; state a larger size or none, or shorten the label"
            )
