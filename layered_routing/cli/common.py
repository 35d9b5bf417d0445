"""What the subcommands share: their options, and the form of their results."""

import argparse
import os
import sys
from collections.abc import Callable, Sequence
from functools import reduce
from importlib import import_module
from typing import Any, NamedTuple, NoReturn, TypeVar

from ..channel.plan import STRATEGIES, Strategy
from ..errors import LayeredRoutingError
from ..files.decoding import checked_encoding
from ..files.numbers import as_length, as_number
from ..model.graph import DIRECTIONS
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


class Parser(argparse.ArgumentParser):
    """A parser that can add the options that several subcommands have."""

    def error(self, message: str) -> NoReturn:
        raise LayeredRoutingError(f"{message} (see '{self.prog} --help')")

    def add_output_options(self, *formats: str) -> None:
        self.set_defaults(formats=formats)
        self.add_argument(
            "-o",
            "--output",
            default="-",
            metavar="PATH",
            help="the file to write, in the format of its extension (default: standard output)",
        )
        self.add_argument(
            "--to", type=str.lower, choices=formats, help="the format, whatever the extension"
        )

    def add_file_argument(self, content: str) -> None:
        self.add_argument("file", metavar="FILE", help=f"{content}; - is standard input")
        self.add_encoding_option()

    def add_encoding_option(self) -> None:
        self.add_argument(
            "--encoding",
            type=_option_type(checked_encoding),
            metavar="NAME",
            help="the input's encoding, such as cp1251 (default: as it declares, else UTF-8)",
        )

    def add_routing_options(self) -> None:
        """--strategy, --clearance and --time-limit; the last two are None unless given."""
        self.add_argument(
            "--strategy",
            type=strategy,
            choices=_Strategies(STRATEGIES),
            default="compact",
            help="greedy (the fastest), compact (the default), exact (proves the fewest tracks), "
            "or your own MODULE:FUNCTION",
        )
        self.add_clearance_option()
        self.add_time_limit_option()

    def add_clearance_option(self) -> None:
        self.add_argument(
            "--clearance",
            type=non_negative,
            metavar="DISTANCE",
            help="the least distance between segments on one track or side by side",
        )

    def add_time_limit_option(self) -> None:
        self.add_argument(
            "--time-limit",
            type=positive,
            metavar="SECONDS",
            help="stop the exact search after this long and keep the best result so far",
        )

    def add_track_spacing_option(self, default: str) -> None:
        self.add_argument(
            "--track-spacing",
            type=positive,
            metavar="DISTANCE",
            help=f"the distance between tracks (default: {default})",
        )

    def add_graph_options(self, buses: str) -> None:
        self.add_argument(
            "--direction",
            type=str.lower,
            choices=DIRECTIONS,
            help="the way the layers flow (default: the graph's own, else down)",
        )
        self.add_argument(
            "--node-size",
            type=_size,
            metavar="WxH",
            help="the size of nodes that state none (default: to fit their labels)",
        )
        self.add_argument(
            "--buses",
            action=argparse.BooleanOptionalAction,
            help=f"let like edges at a node share a trunk (default: {buses})",
        )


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
        function: Strategy = reduce(getattr, name.split("."), import_module(module))  # type: ignore[arg-type]
    except Exception as error:
        raise LayeredRoutingError(f"cannot load {text}: {type(error).__name__}: {error}") from None
    if not callable(function):
        raise LayeredRoutingError(f"{text} is not a function")
    return function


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


def counted(count: int, noun: str) -> str:
    """Such as "1 track" or "1,200 edges"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
