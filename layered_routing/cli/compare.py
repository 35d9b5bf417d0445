"""``layered-routing compare``: the strategies' figures on many channels or graphs."""

import argparse
import os

from .. import compare
from ..channel.plan import STRATEGIES
from ..errors import LayeredRoutingError
from ..files.output import check_writable, format_of, write_output
from ..support.progress import hidden, subject
from .common import Outcome, Parser, strategy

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
        type=lambda names: [strategy(name) for name in names.split(",")],
        metavar="NAMES",
        help=f"any of {', '.join(STRATEGIES)} and your own MODULE:FUNCTION, with commas "
        "(default: greedy,compact)",
    )
    parser.add_value(
        "--chart",
        "FILE",
        "also write an SVG figure of how far each strategy lies above the lower bound",
    )
    parser.add_argument("--no-totals", action="store_true", help="leave the totals out of CSV")
    parser.add_clearance_option()
    parser.add_time_limit_option()
    parser.add_graph_options(buses="no")
    parser.add_argument(
        "--as-graphs",
        action="store_true",
        help="read edges between numbers as a graph and not as a channel",
    )


def run(args: argparse.Namespace) -> Outcome:
    if args.chart is not None:
        check_writable(args.chart)
        if format_of(args.chart) not in ("svg", ""):
            raise LayeredRoutingError(f"{args.chart}: the chart is SVG; name it *.svg")
        if os.path.realpath(args.chart) == os.path.realpath(args.output):
            raise LayeredRoutingError("--chart and -o must name different places")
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
    if args.chart is not None:
        with hidden():
            write_output(args.chart, comparison.to_chart())
    if args.to == "json":
        return Outcome(comparison.to_dict())
    if args.to == "txt":
        return Outcome(f"{comparison}\n")
    return Outcome(
        comparison.to_csv(not args.no_totals) if args.to == "csv" else comparison.to_svg()
    )
