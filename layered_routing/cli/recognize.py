"""``layered-routing recognize``: is a mixed graph a directional interval graph?"""

import argparse

from ..files.json_syntax import json_text
from ..files.source import read_source
from .common import (
    Subparsers,
    add_command,
    add_file_argument,
    add_output_options,
    choose_output,
    counted,
    report,
)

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
    add_file_argument(parser, "a mixed graph in JSON")
    add_output_options(parser, FORMATS)


def run(args: argparse.Namespace) -> int:
    from ..analysis import recognize
    from ..analysis.reading import graph_in

    output = choose_output(args, FORMATS)
    graph, _ = graph_in(read_source(args.file, args.encoding))
    answer = recognize(graph)
    # A no has no intervals to draw, and is still an answer and not an error.
    if answer or output.format == "json":
        output.write({"json": lambda: json_text(answer.to_dict()), "svg": answer.to_svg})
    if not answer:
        report(f"not a directional interval graph: {answer.reason}")
        return NO
    report(f"a directional interval graph of {counted(len(answer.graph.vertices), 'interval')}")
    return 0
