"""``layered-routing reduce``: from a formula to the colouring problem that decides it."""

import argparse

from ..files.source import read_source
from .common import Outcome, Parser, counted

SUMMARY = "build the mixed interval graph whose colouring decides a CNF formula"
EXAMPLES = [
    "samples/analysis/satisfiable.cnf -o gadgets.svg",
    "samples/analysis/unsatisfiable.cnf --proper | layered-routing color -",
]


def add_arguments(parser: Parser) -> None:
    parser.add_file_argument("a formula in DIMACS CNF")
    parser.add_argument(
        "--proper", action="store_true", help="the variant in which no interval contains another"
    )
    parser.add_output_options("json", "svg")


def run(args: argparse.Namespace) -> Outcome:
    from ..analysis import sat_reduction
    from ..analysis.reading import formula_in

    formula = formula_in(read_source(args.file, args.encoding))
    reduction = sat_reduction(formula.clauses, args.proper, variables=formula.variables)
    summary = (
        f"{counted(len(reduction.intervals), 'interval')}; the formula is satisfiable "
        f"exactly if they fit into {counted(reduction.colors, 'colour')}"
    )
    return Outcome(reduction.to_svg() if args.to == "svg" else reduction.to_dict(), [summary])
