"""What the subcommands share: their options, and the form of their results."""

import argparse
import os
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from operator import attrgetter
from typing import Any, NamedTuple, NoReturn, TypeVar

from ..channel.plan import STRATEGIES, Strategy
from ..errors import LayeredRoutingError
from ..files.decoding import checked_encoding
from ..files.numbers import as_length, as_number
from ..model.graph import DIRECTIONS
from ..model.style import THEMES
from ..support.values import choice, length

Value = TypeVar("Value")


class Outcome(NamedTuple):
    """What a subcommand has to write, if anything; its lines for standard error; its status."""

    output: str | bytes | dict[str, Any] | None
    summary: Sequence[str] = ()
    status: int = 0


class _Strategies(tuple[str, ...]):
    """The choices that the help lists. A function that was loaded is accepted too."""

    def __contains__(self, value: object) -> bool:
        return callable(value) or super().__contains__(value)


class _Formats(tuple[str, ...]):
    """The choices that the help lists. Any other is refused later, when more can be said."""

    def __contains__(self, value: object) -> bool:
        return True


class Parser(argparse.ArgumentParser):
    """A parser that can add the options that several subcommands have."""

    def error(self, message: str) -> NoReturn:
        raise LayeredRoutingError(f"{message} (see '{self.prog} --help')")

    def add_switch(self, flag: str, help: str) -> None:
        """A flag with a --no- form. Unless given it is None, and the file decides."""
        self.add_argument(flag, action=argparse.BooleanOptionalAction, help=help)

    def add_choice(self, flag: str, choices: Sequence[str], help: str) -> None:
        self.add_argument(flag, type=str.lower, choices=choices, help=help)

    def add_value(self, flag: str, name: str, help: str, read: Callable[[str], Any] = str) -> None:
        self.add_argument(flag, type=read, metavar=name, help=help)

    def add_output_options(self, *formats: str, by_input: bool = False) -> None:
        """If the formats vary `by_input`, the subcommand itself checks the one that is chosen."""
        if by_input:
            formats = _Formats(formats)
        self.set_defaults(formats=formats)
        self.add_argument(
            "-o",
            "--output",
            default="-",
            metavar="PATH",
            help="the file to write, in the format of its extension (default: standard output)",
        )
        self.add_choice("--to", formats, "the format, whatever the extension")

    def add_picture_options(self) -> None:
        self.add_choice(
            "--theme",
            THEMES,
            "the colours of a picture; auto follows the reader's browser (default: light)",
        )
        self.add_value(
            "--background",
            "COLOUR",
            "a CSS colour, or none for a transparent picture (default: the graph's or the theme's)",
            _color,
        )
        self.add_value(
            "--scale", "FACTOR", "the pixels of a PNG to the unit (default: 2)", positive
        )

    def add_file_argument(self, content: str) -> None:
        self.add_argument("file", metavar="FILE", help=f"{content}; - is standard input")
        self.add_encoding_option()

    def add_encoding_option(self) -> None:
        self.add_value(
            "--encoding",
            "NAME",
            "the input's encoding, such as cp1251 (default: as it declares, else UTF-8)",
            _option_type(checked_encoding),
        )

    def add_routing_options(self) -> None:
        """--strategy, --clearance and --time-limit; the last two are None unless given."""
        self.add_argument(
            "--strategy",
            type=strategy,
            choices=_Strategies(STRATEGIES),
            default="compact",
            help="greedy (the fastest), compact (the default), exact (searches for a proof of the "
            "fewest doglegs, then tracks; may need --time-limit), or your own MODULE:FUNCTION",
        )
        self.add_clearance_option()
        self.add_time_limit_option()

    def add_clearance_option(self) -> None:
        self.add_value(
            "--clearance",
            "DISTANCE",
            "the least distance between segments on one track or side by side",
            non_negative,
        )

    def add_time_limit_option(self) -> None:
        self.add_value(
            "--time-limit",
            "SECONDS",
            "stop the exact search after this long and keep the best result so far",
            positive,
        )

    def add_track_spacing_option(self, default: str) -> None:
        self.add_value(
            "--track-spacing",
            "DISTANCE",
            f"the distance between tracks (default: {default})",
            positive,
        )

    def add_graph_options(self, buses: str) -> None:
        self.add_choice(
            "--direction",
            DIRECTIONS,
            "the way the layers flow (default: the graph's own, else down)",
        )
        self.add_value(
            "--node-size",
            "WxH",
            "the size of nodes that state none (default: to fit their labels)",
            _size,
        )
        self.add_switch("--buses", f"let like edges at a node share a trunk (default: {buses})")


def _option_type(read: Callable[[str], Value]) -> Callable[[str], Value]:
    """argparse shows the message of an error only if that is an `ArgumentTypeError`."""

    def checked(text: str) -> Value:
        try:
            return read(text)
        except LayeredRoutingError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return checked


@_option_type
def non_negative(text: str) -> float:
    return as_length(text, "the value")


@_option_type
def positive(text: str) -> float:
    return length(as_number(text, "the value"), "the value", positive=True)


@_option_type
def strategy(text: str) -> Strategy:
    """A strategy of ours, or ``module:function``, where the module may be a file's path."""
    module, colon, name = text.strip().rpartition(":")
    if not colon:
        return choice(name.lower(), "a strategy other than MODULE:FUNCTION", STRATEGIES)
    folder, module = os.path.split(module.removesuffix(".py"))
    # As with ``python -m``, the present folder is searched first.
    sys.path.insert(0, os.path.abspath(folder))
    try:
        function: Strategy = attrgetter(name)(import_module(module))
    except Exception as error:
        raise LayeredRoutingError(f"cannot load {text}: {type(error).__name__}: {error}") from None
    if not callable(function):
        raise LayeredRoutingError(f"{text} is not a function")
    return function


@_option_type
def _color(text: str) -> str:
    from ..render.options import PictureOptions

    PictureOptions(background=text)  # which checks it, before a long run rather than after
    return text


def aspect(text: str) -> float | bool:
    """Such as 1.5 or 16:9, or else "false"."""
    if text.strip().lower() in ("false", "no", "off"):
        return False
    width, colon, height = text.partition(":")
    return positive(width) / positive(height) if colon else positive(text)


def _size(text: str) -> tuple[float, float]:
    width, times, height = text.lower().replace("×", "x").partition("x")
    if not times:
        raise argparse.ArgumentTypeError(f"expected a size such as 60x30, not {text!r}")
    return positive(width), positive(height)


def picture_options(args: argparse.Namespace) -> dict[str, Any]:
    """The flags of `add_picture_options`, as keywords for `export`."""
    return {"theme": args.theme, "background": args.background, "scale": args.scale}


def counted(count: int, noun: str) -> str:
    """Such as "1 track" or "1,200 edges"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
