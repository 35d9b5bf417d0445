"""The plugin's flags, as settings."""

from typing import NamedTuple

from ...files.numbers import as_length
from ...model.settings import Stated
from ...support.values import choice, length
from .shapes import GAP, SCALE


class Flags(NamedTuple):
    stated: Stated
    padding: float
    """In pixels."""

    @property
    def direction(self) -> str:
        return self.stated["direction"]

    @property
    def buses(self) -> bool:
        return self.stated["buses"]


def read_flags(flags: dict[str, str], direction: str) -> Flags:
    def amount(name: str, positive: bool = False) -> float:
        flag = f"--layered-{name}"
        return length(as_length(flags[name], flag), flag, positive=positive)

    stated = Stated(
        direction=direction,
        buses=choice(flags["buses"], "--layered-buses", ("on", "off")) == "on",
        layer_spacing=amount("layer-spacing") / SCALE,
        track_spacing=amount("edge-spacing", positive=True) / SCALE,
        node_spacing=amount("node-spacing") / SCALE,
        label_gap=GAP / SCALE,
    )
    if flags["aspect"] == "off":
        stated["aspect"] = False
    elif flags["aspect"] != "auto":
        stated["aspect"] = amount("aspect", positive=True)
    return Flags(stated, amount("padding"))
