"""The colours of the two themes, and how ours give way to those that a user states."""

from dataclasses import dataclass, replace

from ..errors import warn
from ..support.values import shown
from .colors import LINE_CONTRAST, TEXT_CONTRAST, contrast, is_dark, mixed, opacity, over

# From Okabe and Ito's palette, which stays distinct under the common colour blindnesses.
BLUE = "#0072b2"
ORANGE = "#d55e00"
GREEN = "#009e73"
YELLOW = "#e69f00"
PURPLE = "#cc79a7"
SKY = "#56b4e9"
INK = "#27313d"
MUTED = "#6b7685"
FAINT = "#d9dee5"

# With less contrast than this, a line or a letter all but vanishes.
_VANISHING = 1.5
# On a background that a user states, the share of ink in each of the `tints`.
_TINT_SHARES = 0.065, 0.1, 0.135


@dataclass(frozen=True, kw_only=True)
class Palette:
    background: str
    """What is painted behind the picture. It may be translucent or "none"."""
    page: str
    """The opaque colour that a reader is expected to see there."""
    ink: str
    title: str
    muted: str
    faint: str
    edge: str
    node_fill: str
    outline: str
    border: str
    """Of clusters. It is weaker than the edges, so that it is not taken for one."""
    tints: tuple[str, ...]
    """For the outermost clusters, and for deeper ones at even and at odd depths."""
    leftward: str
    rightward: str

    def shade(self, share: float) -> str:
        """The page with a little ink in it."""
        return mixed(self.page, self.ink, share)


LIGHT = Palette(
    background="white",
    page="white",
    ink=INK,
    title="#56606d",
    muted=MUTED,
    faint=FAINT,
    edge="#4d5866",
    node_fill="#eef4fb",
    outline="#41607f",
    border="#b3b8bd",
    tints=("#f9f9f7", "#f2f2ee", "#eaeae5"),
    leftward=ORANGE,
    rightward=BLUE,
)
DARK = Palette(
    background="#16191e",
    page="#16191e",
    ink="#e6eaf0",
    title="#b4bcc8",
    muted="#98a2b0",
    faint="#3a414b",
    # A middle grey, since an edge may also cross a cluster that the user has filled with a pastel.
    edge="#8b95a3",
    node_fill="#1f3044",
    outline="#7ba3cc",
    border="#505863",
    tints=("#232527", "#2c2e30", "#353738"),
    leftward=YELLOW,
    rightward=SKY,
)


def palette_for(theme: str | None, background: str | None) -> Palette:
    """The colours of a theme, "light" or "dark". With no theme, the background decides.

    What lies directly on a stated background must suit that, so there a theme only fills the nodes.
    """
    themed = DARK if theme == "dark" else LIGHT
    if background is None:
        return themed
    if opacity(background) == 0:
        return replace(themed, background="none")
    page = over(background, themed.page)
    suited = DARK if is_dark(page) else LIGHT
    ink = legible(suited.ink, page)
    return replace(
        suited,
        background=background,
        page=page,
        ink=ink,
        muted=legible(suited.muted, page),
        faint=mixed(page, ink, 0.18),
        edge=legible(suited.edge, page, LINE_CONTRAST),
        node_fill=themed.node_fill if theme else suited.node_fill,
        outline=legible(suited.outline, page, LINE_CONTRAST),
        border=mixed(page, ink, 0.35),
        tints=tuple(mixed(page, ink, share) for share in _TINT_SHARES),
        leftward=legible(suited.leftward, page, _VANISHING),
        rightward=legible(suited.rightward, page, _VANISHING),
    )


def legible(usual: str, ground: str, least: float = TEXT_CONTRAST) -> str:
    """Our `usual` colour if it stands out from the ground, or else one that does."""
    for color in (usual, INK, "white"):
        if contrast(color, ground) >= least:
            return color
    return "black"


def backdrop(text: str, ground: str) -> str | None:
    """A colour to put behind text of a stated colour, if that cannot be read on the ground.

    Authors choose their colours for a light page, so there we step in only if the text vanishes.
    """
    if is_dark(ground):
        least, other = TEXT_CONTRAST, LIGHT.node_fill
    else:
        least, other = _VANISHING, DARK.node_fill
    present = contrast(text, ground)
    return other if present < least and present < contrast(text, other) else None


def is_lost(line: str, ground: str) -> bool:
    """Whether a line of a stated colour, which shows on a light page, vanishes on this ground."""
    return contrast(line, ground) < _VANISHING <= contrast(line, LIGHT.page)


def warn_of_lost_line(color: str) -> None:
    """For pictures that another program paints, which can put nothing behind a line."""
    warn(
        f"edges keep their stated colour {shown(color)}, which can hardly be seen on this "
        "background; state another colour or none"
    )
