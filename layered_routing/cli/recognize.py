"""``layered-routing recognize``: is a mixed graph a directional interval graph?"""

import argparse

from ..files.source import read_source
from ..support.progress import step
from .common import Outcome, Parser, counted

SUMMARY = "find intervals for a mixed graph, or the reason that it is not directional"
EXAMPLES = [
    "samples/analysis/directional.json -o intervals.svg",
    "samples/analysis/not-directional.json",
]
NO = 1


def add_arguments(parser: Parser) -> None:
    parser.add_file_argument("a mixed graph in JSON")
    parser.add_output_options("json", "svg")


def run(args: argparse.Namespace) -> Outcome:
    from ..analysis import recognize
    from ..analysis.reading import graph_in

    graph, _ = graph_in(read_source(args.file, args.encoding))
    step("looking for intervals")
    answer = recognize(graph)
    if not answer:
        # There are no intervals to draw, but this is an answer and not an error.
        output = answer.to_dict() if args.to == "json" else None
        return Outcome(output, [f"not a directional interval graph: {answer.reason}"], NO)
    summary = f"a directional interval graph of {counted(len(answer.graph.vertices), 'interval')}"
    return Outcome(answer.to_dict() if args.to == "json" else answer.to_svg(), [summary])
