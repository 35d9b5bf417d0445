"""Recognising the JSON that this package wrote itself."""

from ..errors import LayeredRoutingError
from ..support.values import shown
from .numbers import as_number

_PREFIX = "layered-routing/"
_NEWEST_VERSION = 1


def stored_kind(document: object) -> str | None:
    """Such as "routing" or "drawing" for a document of ours, and None for any other."""
    if not isinstance(document, dict):
        return None
    kind = document.get("format")
    if not isinstance(kind, str) or not kind.startswith(_PREFIX):
        return None
    version = document.get("version", _NEWEST_VERSION)
    if as_number(version, "version") > _NEWEST_VERSION:
        raise LayeredRoutingError(
            f"version {shown(version)} is newer than this release reads ({_NEWEST_VERSION}); "
            "upgrade layered-routing"
        )
    return kind.removeprefix(_PREFIX)
