"""One SVG that follows the reader's colour scheme, made of a light picture and a dark one.

The light picture stays as it is, for programs that know no media queries. Each element that differs
in the dark gets a ``data-dark`` attribute, and a style sheet has a rule for each value of it. Since
a rule is selected by its own content, pictures on one page cannot disturb each other.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace

from .options import PictureOptions

# A tag with the text that follows it.
_PIECE = re.compile(r"<[^<]*")
_PAINT = re.compile(r' (color|(?:fill|stroke)(?:-opacity)?)="([#\w.]+)"')


def themed_svg(paint: Callable[[PictureOptions], str], options: PictureOptions) -> str:
    """The SVG that `paint` makes, which needs to know only the light and the dark theme."""
    if options.theme != "auto":
        return paint(options)
    light, dark = (paint(replace(options, theme=theme)) for theme in ("light", "dark"))
    pieces, rules = [], set()
    for piece, declarations in _merged(light, dark):
        if declarations:
            rules.add(declarations)
            piece = _with_attribute(piece, f'data-dark="{declarations}"')
        pieces.append(piece)
    # :where() has no specificity, so that any other rule overrides these.
    css = "".join(f':where([data-dark="{rule}"]) {{ {rule} }}\n' for rule in sorted(rules))
    root = next(k for k, piece in enumerate(pieces) if piece.startswith("<svg"))
    pieces[root] += f"<style>@media (prefers-color-scheme: dark) {{\n{css}}}</style>"
    return "".join(pieces)


def _merged(light: str, dark: str) -> Iterator[tuple[str, str]]:
    """The pieces of both pictures, each with the CSS that it needs in the dark.

    The two differ in their colours, and in a few shapes that only one has, to back some text.
    """
    in_light, in_dark = _unpainted(light), _unpainted(dark)
    only_light, only_dark = Counter(in_light), Counter(in_dark)
    only_light.subtract(in_dark)
    only_dark.subtract(in_light)
    partners = zip(_PIECE.findall(dark), in_dark)
    for piece, bare in zip(_PIECE.findall(light), in_light):
        if only_light[bare] > 0 and _is_shape(piece):
            only_light[bare] -= 1
            yield piece, "display:none"
            continue
        for partner, its_bare in partners:
            if only_dark[its_bare] > 0 and _is_shape(partner):
                only_dark[its_bare] -= 1
                yield _with_attribute(partner, 'display="none"'), "display:inline"
            else:
                yield piece, _changes(piece, partner)
                break


def _unpainted(svg: str) -> list[str]:
    return _PIECE.findall(_PAINT.sub("", svg))


def _is_shape(piece: str) -> bool:
    return piece.partition(">")[0].endswith("/")


def _changes(light: str, dark: str) -> str:
    """The CSS declarations that give a light element the colours of a dark one."""
    if light == dark:
        return ""
    old, new = (dict(_PAINT.findall(piece.partition(">")[0])) for piece in (light, dark))
    changed = sorted(name for name in old | new if old.get(name) != new.get(name))
    return ";".join(f"{name}:{new.get(name, 'inherit')}" for name in changed)


def _with_attribute(piece: str, attribute: str) -> str:
    name, _, rest = piece.partition(" ")
    return f"{name} {attribute} {rest}"
