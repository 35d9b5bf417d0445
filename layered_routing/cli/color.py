"""``layered-routing color``: a proper colouring of a mixed graph with the fewest colours."""

import argparse
from collections.abc import Callable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

from ..errors import located, warn
from ..files.source import read_source
from ..support.progress import step
from .common import Outcome, Parser, counted

if TYPE_CHECKING:
    from ..analysis import MixedGraph, Reduction

SUMMARY = "colour a mixed graph with the fewest colours"
EXAMPLES = [
    "samples/analysis/directional.json -o staircase.svg",
    "samples/analysis/not-directional.json --time-limit 10",
]


def add_arguments(parser: Parser) -> None:
    parser.add_file_argument("a mixed graph in JSON")
    parser.add_time_limit_option()
    parser.add_output_options("json", "svg")


def run(args: argparse.Namespace) -> Outcome:
    from ..analysis.coloring import DEFAULT_TIME_LIMIT, TimeLimitExpired, color
    from ..analysis.documents import coloring_document
    from ..analysis.reading import graph_and_reduction_in

    graph, reduction = graph_and_reduction_in(read_source(args.file, args.encoding))
    # A graph that has no picture is refused before the search, not after it.
    draw = _painter(graph, reduction) if args.to == "svg" else None

    step("colouring")
    coloring: Mapping[Any, int]
    try:
        coloring = color(graph, time_limit=args.time_limit or DEFAULT_TIME_LIMIT)
        lower_bound = max(coloring.values(), default=0)
    except TimeLimitExpired as expired:
        coloring, lower_bound = expired.coloring, expired.lower_bound
        warn(f"{expired}; --time-limit allows more")
    used = max(coloring.values(), default=0)

    verdict = "the minimum" if used == lower_bound else "not proved minimum"
    summary = [f"{counted(used, 'colour')}, {verdict}"]
    if reduction and used <= reduction.colors:
        literals = (i if value else -i for i, value in reduction.assignment(coloring).items())
        summary.append(" ".join(["the formula is satisfiable:", *map(str, literals), "0"]))
    elif reduction and lower_bound > reduction.colors:
        summary.append(f"the formula is unsatisfiable: {reduction.colors} colours do not suffice")
    output = draw(coloring) if draw else coloring_document(graph.to_dict(), coloring, lower_bound)
    return Outcome(output, summary)


def _painter(
    graph: "MixedGraph[Any]", reduction: "Reduction | None"
) -> Callable[[Mapping[Any, int]], str]:
    """The most telling picture that there is for a colouring of `graph`."""
    from ..analysis import intervals_svg, recognize
    from ..analysis.recognition.answer import underlying_intervals

    if reduction:
        return reduction.to_svg
    if answer := recognize(graph):
        return lambda _: answer.to_svg(staircase=True)
    with located("there are no intervals to draw"):
        return partial(intervals_svg, underlying_intervals(graph))
