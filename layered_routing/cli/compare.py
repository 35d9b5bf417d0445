"""``layered-routing compare``: the strategies' figures on many channels or graphs."""

import argparse
import os
import re
from collections.abc import Callable
from typing import Any

from ..channel.plan import STRATEGIES
from ..comparison import Comparison, compare
from ..comparison.result import chart_format
from ..errors import LayeredRoutingError
from ..files.output import check_writable
from ..support.progress import hidden, subject
from .common import Outcome, Parser, strategy

SUMMARY = "compare the strategies' tracks, crossings and bends on channels or graphs"
EXAMPLES = [
    "samples/channel.json samples/build.graphml",
    "samples/channel.json --strategy greedy,exact -o side-by-side.svg",
    "samples/channel.json samples/build.graphml --summary -o table.tex --chart gaps.svg",
]


def add_arguments(parser: Parser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="+", help="channels or graphs")
    parser.add_encoding_option()
    parser.add_output_options("txt", "csv", "json", "svg", "tex")
    parser.add_argument("--json", action="store_const", const="json", dest="to", help="--to json")
    parser.add_argument(
        "--strategy",
        action="extend",
        type=lambda names: [strategy(name) for name in names.split(",")],
        metavar="NAMES",
        help=f"any of {', '.join(STRATEGIES)} and your own MODULE:FUNCTION, with commas "
        "(default: greedy,compact)",
    )
    parser.add_switch(
        "--summary",
        "give one row for each strategy (default: for tex, and in place of a long printed table)",
    )
    parser.add_value(
        "--group-by",
        "PATTERN",
        "give a summary for each part of the files' paths that this regular expression matches",
        _grouping,
    )
    parser.add_value(
        "--chart",
        "FILE",
        "also write a figure of how far each strategy lies above the best bound: svg, pdf or png",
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
    summary = bool(args.summary or args.group_by or args.to == "tex")
    if summary and args.summary is False:
        raise LayeredRoutingError("--no-summary goes with neither --group-by nor tex")
    if summary and args.to == "svg":
        raise LayeredRoutingError("a summary is written as txt, csv, json or tex; --chart draws it")
    if args.chart is not None:
        check_writable(args.chart)
        chart_format(args.chart)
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
            comparison.save_chart(args.chart)
    return Outcome(_summary(comparison, args) if summary else _rows(comparison, args))


def _summary(comparison: Comparison, args: argparse.Namespace) -> str | dict[str, Any]:
    summary = comparison.summary(args.group_by)
    if args.to == "json":
        return comparison.to_dict() | {"summary": summary.to_dicts()}
    if args.to == "csv":
        return summary.to_csv()
    return summary.to_latex() if args.to == "tex" else f"{summary}\n"


def _rows(comparison: Comparison, args: argparse.Namespace) -> str | dict[str, Any]:
    if args.to == "json":
        return comparison.to_dict()
    if args.to == "csv":
        return comparison.to_csv(not args.no_totals)
    if args.to == "svg":
        return comparison.to_svg()
    # A file is for keeping, so only a printed table gives way to its summary unasked.
    whole = args.summary is False or args.output != "-"
    return f"{comparison.to_text() if whole else comparison}\n"


def _grouping(pattern: str) -> Callable[[str], str]:
    """A path's group is the first match of `pattern`, or its parts in parentheses if it has any."""
    try:
        compiled = re.compile(pattern)
    except re.error as error:
        raise argparse.ArgumentTypeError(f"not a regular expression: {error}") from None

    def group(path: str) -> str:
        match = compiled.search(path)
        if match is None:
            return "other"
        return " ".join(filter(None, match.groups())) or match.group()

    return group
