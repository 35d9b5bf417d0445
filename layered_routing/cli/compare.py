"""``layered-routing compare``: the strategies' figures on many channels or graphs."""

import argparse

from .. import compare
from ..channel.plan import STRATEGIES
from ..support.progress import subject
from .common import Outcome, Parser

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


def run(args: argparse.Namespace) -> Outcome:
    comparison = compare(
        args.files,
        args.strategy or ("greedy", "compact"),
        clearance=args.clearance,
        time_limit=args.time_limit,
        direction=args.direction,
        node_size=args.node_size,
        as_graphs=args.as_graphs,
        buses=bool(args.buses),
        progress=lambda done, total, name: subject(f"{done + 1}/{total} {name}"),
        encoding=args.encoding,
    )
    if args.to == "json":
        return Outcome(comparison.to_dict())
    if args.to == "txt":
        return Outcome(f"{comparison}\n")
    return Outcome(comparison.to_csv() if args.to == "csv" else comparison.to_svg())
