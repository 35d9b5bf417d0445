"""Setting labels in their boxes, and warning of those that become too small to read."""

from collections.abc import Callable
from typing import Any

from ..errors import warn
from ..geometry import Box, Point
from ..geometry.text import LINE_HEIGHT, fitted, is_tiny, lines
from ..support.values import shown
from .canvas import Surface, pixels


class Typesetter:
    """Every surface gets the same lines, since they are wrapped by our estimate of their width."""

    def __init__(self, surface: Surface) -> None:
        self._surface = surface
        self._tiny: list[tuple[float, str]] = []

    def in_box(self, parent: Any, text: str, box: Box, size: float, **look: object) -> None:
        def room(height: float) -> float:
            # The sides of a box are differences of coordinates, and may have lost a last digit.
            return box.width + 1e-6 if height <= box.height + 1e-6 else 0

        self.centered(parent, text, box.center, room, size, **look)

    def centered(
        self,
        parent: Any,
        text: str,
        center: Point,
        room: Callable[[float], float],
        size: float,
        **look: object,
    ) -> None:
        """`room` gives the width that there is for text of some height."""
        block, fitting = fitted(text, size, room)
        if is_tiny(fitting, size) and text.strip():
            self._tiny.append((fitting, text))
        rows = lines(block)
        # matplotlib knows its font, in which some letters may be wider than we estimate.
        available = room(fitting * LINE_HEIGHT * len(rows))
        if 0 < available < (width := self._surface.text_width(block, fitting)):
            fitting = max(fitting * available / width, size / 4)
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
