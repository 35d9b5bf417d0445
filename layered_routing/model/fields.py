"""Checks on single fields of nodes and edges, which objects, attributes and our JSON share."""

import re

from ..errors import LayeredRoutingError
from ..support.limits import MAX_FONT_SIZE, MAX_MINLEN
from ..support.values import number, shown

_BOOLEANS = dict.fromkeys(("true", "yes", "1", "1.0"), True)
_BOOLEANS |= dict.fromkeys(("false", "no", "0", "0.0"), False)
# These schemes hold a script, a document that may have one, or another address.
_SCRIPT_SCHEMES = ("javascript", "vbscript", "livescript", "data", "blob", "view-source", "jar")


def checked_minlen(value: object) -> int:
    layers = number(value, "minlen")
    if layers != int(layers) or not 0 <= layers <= MAX_MINLEN:
        raise LayeredRoutingError(
            f"minlen must be a whole number from 0 to {MAX_MINLEN:,}, not {shown(value)}"
        )
    return int(layers)


def checked_constraint(value: object) -> bool:
    """Takes the spellings of DOT and of tables too."""
    answer = _BOOLEANS.get(str(value).strip().lower())
    if answer is None:
        raise LayeredRoutingError(f"constraint must be true or false, not {shown(value)}")
    return answer


def checked_fontsize(value: object) -> float:
    size = number(value, "fontsize")
    if not 1 <= size <= MAX_FONT_SIZE:
        raise LayeredRoutingError(f"fontsize must be from 1 to {MAX_FONT_SIZE:,}, not {size}")
    return size


def checked_link(href: object) -> str:
    if runs_script(text := str(href)):
        raise LayeredRoutingError(f"the link {shown(text)} could run a script")
    return text


def runs_script(href: object) -> bool:
    """Browsers skip blanks and control characters when they read the scheme."""
    scheme, colon, _ = re.sub(r"[^!-~]", "", str(href)).lower().partition(":")
    return bool(colon) and scheme in _SCRIPT_SCHEMES
