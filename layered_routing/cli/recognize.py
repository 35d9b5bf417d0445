"""``layered-routing recognize``: is a mixed graph a directional interval graph?"""

import argparse

from ..files.json_syntax import json_text
from ..files.output import write_output
from ..files.source import read_source
from .common import Parser, counted, report

SUMMARY = "find intervals for a mixed graph, or the reason that it is not directional"
EXAMPLES = [
    "samples/analysis/directional.json -o intervals.svg",
    "samples/analysis/not-directional.json",
]
NO = 1


def add_arguments(parser: Parser) -> None:
    parser.add_file_argument("a mixed graph in JSON")
    parser.add_output_options("json", "svg")


def run(args: argparse.Namespace) -> int:
    from ..analysis import recognize
    from ..analysis.reading import graph_in

    graph, _ = graph_in(read_source(args.file, args.encoding))
    answer = recognize(graph)
    if args.to == "json":
        write_output(args.output, json_text(answer.to_dict()))
    elif answer:  # a no has no intervals to draw, and is still an answer and not an error
        write_output(args.output, answer.to_svg())
    if not answer:
        report(f"not a directional interval graph: {answer.reason}")
        return NO
    report(f"a directional interval graph of {counted(len(answer.graph.vertices), 'interval')}")
    return 0
