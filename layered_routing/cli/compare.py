"""``layered-routing compare``: the strategies' figures on many channels or graphs."""

import argparse
import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from .. import compare
from ..channel.plan import STRATEGIES
from ..files.json_syntax import json_text
from ..files.output import write_output
from ..support.values import printable
from .common import Parser

SUMMARY = "compare the strategies' tracks, crossings and bends on channels or graphs"
EXAMPLES = [
    "samples/channel.json samples/build.graphml",
    "samples/channel.json --strategy greedy,exact -o side-by-side.svg",
]


def add_arguments(parser: Parser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="+", help="channels or graphs")
    parser.add_encoding_option()
    parser.add_output_options("txt", "csv", "json", "svg")
    parser.add_argument("--json", action="store_const", const="json", dest="to", help="--to json")
    parser.add_argument(
        "--strategy",
        action="extend",
        type=lambda names: [name.strip() for name in names.lower().split(",")],
        metavar="NAMES",
        help=f"any of {', '.join(STRATEGIES)}, with commas (default: greedy,compact)",
    )
    parser.add_clearance_option()
    parser.add_time_limit_option()
    parser.add_graph_options(buses="no")
    parser.add_argument(
        "--as-graphs",
        action="store_true",
        help="read edges between numbers as a graph and not as a channel",
    )


def run(args: argparse.Namespace) -> int:
    with _progress_line() as progress:
        comparison = compare(
            args.files,
            args.strategy or ("greedy", "compact"),
            clearance=args.clearance,
            time_limit=args.time_limit,
            direction=args.direction,
            node_size=args.node_size,
            as_graphs=args.as_graphs,
            buses=bool(args.buses),
            progress=progress,
            encoding=args.encoding,
        )
    writers = {
        "txt": lambda: f"{comparison}\n",
        "csv": comparison.to_csv,
        "json": lambda: json_text(comparison.to_dict()),
        "svg": comparison.to_svg,
    }
    write_output(args.output, writers[args.to]())
    return 0


@contextmanager
def _progress_line() -> Iterator[Callable[[int, int, str], None] | None]:
    """A line on the terminal that rewrites itself, and is gone however the run ends."""
    if not (sys.stderr and sys.stderr.isatty()):
        yield None
        return

    def show(text: str) -> None:
        width = shutil.get_terminal_size().columns - 1
        print(f"\r\x1b[K{printable(text)[:width]}", end="", file=sys.stderr, flush=True)

    try:
        yield lambda done, total, name: show(f"{done + 1}/{total} {name}")
    finally:
        show("")
