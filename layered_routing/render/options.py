"""What a caller may ask of a picture."""

from dataclasses import dataclass

from ..errors import LayeredRoutingError
from ..geometry import Box
from ..model.style import CORNERS, THEMES
from ..support.values import choice, length, shown
from .colors import valid
from .palette import Palette, palette_for

# Cairo, which paints for Graphviz, makes no longer image; the pixels take half a gigabyte.
_LONGEST_SIDE, _MOST_PIXELS = 32_767, 128_000_000


@dataclass(frozen=True, kw_only=True)
class PictureOptions:
    """The keywords of `Drawing.export`, checked. None leaves an option to the graph, or to us."""

    jumps: bool | None = None
    corners: str | None = None
    theme: str | None = None
    background: str | None = None
    scale: float | None = None

    def __post_init__(self) -> None:
        if self.corners is not None:
            choice(self.corners, "corners", CORNERS)
        if self.theme is not None:
            choice(self.theme, "theme", THEMES)
        if self.background is not None and not valid(self.background):
            raise LayeredRoutingError(
                f"background must be a CSS colour or none, not {shown(self.background)}"
            )
        if self.scale is not None:
            object.__setattr__(self, "scale", length(self.scale, "scale", positive=True))

    def palette(self, bgcolor: str | None = None) -> Palette:
        """The colours for a graph with this `bgcolor`. Those of "auto" are its light ones."""
        return palette_for(self.theme, valid(self.background) or valid(bgcolor))

    def check_scale(self, area: Box) -> None:
        """Refuse a `scale` at which a PNG of this area would be too large."""
        if self.scale is None:
            return
        width, height = area.width * self.scale, area.height * self.scale
        if max(width, height) > _LONGEST_SIDE or width * height > _MOST_PIXELS:
            raise LayeredRoutingError(
                f"at scale {self.scale:g} the PNG would have {width:,.0f} by {height:,.0f} pixels; "
                f"the limits are {_LONGEST_SIDE:,} a side and {_MOST_PIXELS:,} in all"
            )
