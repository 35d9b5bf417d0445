"""The entry point: picks the subcommand, and turns whatever goes wrong into one line."""

import argparse
import sys
import warnings
from collections.abc import Sequence
from contextlib import suppress
from types import ModuleType

from .. import __version__
from ..errors import LayeredRoutingError, LayeredRoutingWarning
from ..files.decoding import GuessedEncoding
from ..files.json_syntax import json_text
from ..files.output import check_writable, format_of, write_output
from ..support.progress import on_terminal
from ..support.values import printable
from . import color, compare, draw, recognize, reduce, route
from .common import Outcome, Parser

COMMANDS: tuple[ModuleType, ...] = (route, draw, compare, recognize, color, reduce)

REFUSED = 2
# What a shell reports for a program that SIGINT or SIGPIPE ended.
INTERRUPTED = 130
PIPE_CLOSED = 141

EXAMPLES = """\
examples:
  layered-routing draw samples/build.graphml -o build.svg
  layered-routing route samples/channel.json -o channel.svg
  layered-routing draw --help

exit status: 0 done, 1 a "no" from recognize, 2 bad input or usage"""


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status."""
    try:
        return _run(argv)
    except SystemExit as stop:  # argparse's way to end --help and --version
        return int(stop.code or 0)
    except KeyboardInterrupt:
        report("interrupted")
        return INTERRUPTED
    except BrokenPipeError:
        report("error: the pipe was closed before all the output was written")
        return PIPE_CLOSED
    except MemoryError:
        cause = "not enough memory for this input"
    except (LayeredRoutingError, OSError) as error:
        cause = str(error)
    report(f"error: {cause}")
    return REFUSED


def _run(argv: Sequence[str] | None) -> int:
    args = _parser().parse_args(argv)
    # Checked first, so that a mistyped path is refused before a long run.
    check_writable(args.output)
    args.to = _output_format(args)
    # Warnings are about a result, so they wait until there is one.
    with warnings.catch_warnings(record=True) as caught, on_terminal():
        warnings.simplefilter("always", LayeredRoutingWarning)
        try:
            outcome: Outcome = args.run(args)
        except LayeredRoutingError as error:
            guesses = [str(w.message) for w in caught if w.category is GuessedEncoding]
            raise LayeredRoutingError(f"{error} ({guesses[-1]})" if guesses else error) from None
    if (output := outcome.output) is not None:
        write_output(args.output, json_text(output) if isinstance(output, dict) else output)
    for line in (*outcome.summary, *dict.fromkeys(f"warning: {w.message}" for w in caught)):
        report(line)
    return outcome.status


def _output_format(args: argparse.Namespace) -> str:
    """What -o and --to ask for, or else the subcommand's first format."""
    chosen: str = args.to or format_of(args.output) or args.formats[0]
    if chosen not in args.formats:
        raise LayeredRoutingError(
            f"{args.output}: cannot be written as {chosen}; "
            f"use the extension or --to to pick one of {', '.join(args.formats)}"
        )
    return chosen


def report(message: str) -> None:
    """One line on standard error. Control characters from a file never reach the terminal."""
    if sys.stderr is not None:
        with suppress(OSError):
            print(printable(message), file=sys.stderr, flush=True)


def _parser() -> argparse.ArgumentParser:
    parser = Parser(
        prog="layered-routing",
        description="Orthogonal edge routing for layered graph drawings, on the fewest tracks.",
        epilog=EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in COMMANDS:
        name, summary = command.__name__.rpartition(".")[2], command.SUMMARY
        examples = [f"  layered-routing {name} {example}" for example in command.EXAMPLES]
        subparser = subparsers.add_parser(
            name,
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.",
            epilog="\n".join(["examples:", *examples]),
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        subparser.set_defaults(run=command.run)
        command.add_arguments(subparser)
    return parser
