"""What the subcommands share: their options, their output, and their lines on standard error."""

import argparse
import sys
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import TypeAlias

from ..channel.plan import STRATEGIES
from ..errors import LayeredRoutingError
from ..files.decoding import checked_encoding
from ..files.numbers import as_number
from ..files.output import check_writable, format_of, write_output
from ..model.graph import DIRECTIONS
from ..support.values import length, printable

Subparsers: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"


def add_command(
    subparsers: Subparsers,
    name: str,
    run: Callable[[argparse.Namespace], int],
    *,
    summary: str,
    examples: Collection[str],
) -> argparse.ArgumentParser:
    """A subcommand that calls `run`. Each example is what follows the subcommand's name."""
    lines = [f"  layered-routing {name} {example}" for example in examples]
    parser = subparsers.add_parser(
        name,
        help=summary,
        description=f"{summary[0].upper()}{summary[1:]}.",
        epilog="\n".join(["examples:", *lines]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.set_defaults(run=run)
    return parser


def add_output_options(parser: argparse.ArgumentParser, formats: Collection[str]) -> None:
    parser.add_argument(
        "-o",
        "--output",
        default="-",
        metavar="PATH",
        help="the file to write, in the format of its extension (default: standard output)",
    )
    parser.add_argument(
        "--to", type=str.lower, choices=formats, help="the format, whatever the extension"
    )


def add_file_argument(parser: argparse.ArgumentParser, content: str) -> None:
    parser.add_argument("file", metavar="FILE", help=f"{content}; - is standard input")
    add_encoding_option(parser)


def add_encoding_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--encoding",
        type=_encoding,
        metavar="NAME",
        help="the input's encoding, such as cp1251 (default: as it declares, else UTF-8)",
    )


def add_routing_options(parser: argparse.ArgumentParser) -> None:
    """--strategy, --clearance and --time-limit; the last two are None unless given."""
    parser.add_argument(
        "--strategy",
        type=str.lower,
        choices=STRATEGIES,
        default="compact",
        help="greedy is the fastest, exact proves the fewest tracks (default: compact)",
    )
    add_clearance_option(parser)
    add_time_limit_option(parser)


def add_clearance_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--clearance",
        type=non_negative,
        metavar="DISTANCE",
        help="the least distance between segments on one track or side by side",
    )


def add_time_limit_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--time-limit",
        type=positive,
        metavar="SECONDS",
        help="stop the exact search after this long and keep the best result so far",
    )


def add_track_spacing_option(parser: argparse.ArgumentParser, default: str) -> None:
    parser.add_argument(
        "--track-spacing",
        type=positive,
        metavar="DISTANCE",
        help=f"the distance between tracks (default: {default})",
    )


def add_graph_options(parser: argparse.ArgumentParser, buses: str) -> None:
    parser.add_argument(
        "--direction",
        type=str.lower,
        choices=DIRECTIONS,
        help="the way the layers flow (default: the graph's own, else down)",
    )
    parser.add_argument(
        "--node-size",
        type=_size,
        metavar="WxH",
        help="the size of nodes that state none (default: to fit their labels)",
    )
    parser.add_argument(
        "--buses",
        action=argparse.BooleanOptionalAction,
        help=f"let like edges at a node share a trunk (default: {buses})",
    )


def _encoding(text: str) -> str:
    try:
        return checked_encoding(text)
    except LayeredRoutingError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _size(text: str) -> tuple[float, float]:
    width, times, height = text.lower().replace("×", "x").partition("x")
    if not times:
        raise argparse.ArgumentTypeError(f"expected a size such as 60x30, not {text!r}")
    return positive(width), positive(height)


def non_negative(text: str) -> float:
    """The `type` of an option that takes a distance."""
    return _option_value(text, positive=False)


def positive(text: str) -> float:
    """The `type` of an option for which zero makes no sense."""
    return _option_value(text, positive=True)


def _option_value(text: str, *, positive: bool) -> float:
    try:
        return length(as_number(text, "the value"), "the value", positive=positive)
    except LayeredRoutingError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


@dataclass(frozen=True)
class Output:
    """Where the result goes, and in which format."""

    path: str
    format: str

    def write(self, writers: Mapping[str, Callable[[], str | bytes]]) -> None:
        """Call the writer of the chosen format, and no other, and write what it returns."""
        write_output(self.path, writers[self.format]())


def choose_output(
    args: argparse.Namespace, formats: Collection[str], default: str = "json"
) -> Output:
    """What -o and --to ask for. Call it before the work, so that a slip costs no waiting."""
    check_writable(args.output)
    chosen = args.to or format_of(args.output) or default
    if chosen not in formats:
        raise LayeredRoutingError(
            f"{args.output}: cannot be written as {chosen}; "
            f"use the extension or --to to pick one of {', '.join(formats)}"
        )
    return Output(args.output, chosen)


def report(message: str) -> None:
    """One line on standard error. Control characters from a file never reach the terminal."""
    if sys.stderr is not None:
        with suppress(OSError):
            print(printable(message), file=sys.stderr, flush=True)


def counted(count: int, noun: str) -> str:
    """Such as "1 track" or "1,200 edges"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
