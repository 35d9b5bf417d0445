"""``layered-routing recognize``: is a mixed graph a directional interval graph?"""

import argparse

from ..files import json_text
from .common import Subparsers, add_command, add_output_options, choose_output, counted, report

FORMATS = ("json", "svg")
NO = 1


def register(subparsers: Subparsers) -> None:
    parser = add_command(
        subparsers,
        "recognize",
        run,
        summary="find intervals for a mixed graph, or the reason that it is not directional",
        examples=[
            "samples/analysis/directional.json -o intervals.svg",
            "samples/analysis/not-directional.json",
        ],
    )
    parser.add_argument("file", metavar="FILE", help="a mixed graph in JSON; - is standard input")
    add_output_options(parser, FORMATS)


def run(args: argparse.Namespace) -> int:
    from ..analysis import read_mixed_graph, recognize

    output = choose_output(args, FORMATS)
    answer = recognize(read_mixed_graph(args.file))
    # A no has no intervals to draw, and is still an answer and not an error.
    if answer or output.format == "json":
        output.write({"json": lambda: json_text(answer.to_dict()), "svg": answer.to_svg})
    if not answer:
        report(f"not a directional interval graph: {answer.reason}")
        return NO
    report(f"a directional interval graph of {counted(len(answer.graph.vertices), 'interval')}")
    return 0
