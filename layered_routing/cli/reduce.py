"""``layered-routing reduce``: from a formula to the colouring problem that decides it."""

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


def register(subparsers: Subparsers) -> None:
    parser = add_command(
        subparsers,
        "reduce",
        run,
        summary="build the mixed interval graph whose colouring decides a CNF formula",
        examples=[
            "samples/analysis/satisfiable.cnf -o gadgets.svg",
            "samples/analysis/unsatisfiable.cnf --proper | layered-routing color -",
        ],
    )
    add_file_argument(parser, "a formula in DIMACS CNF")
    parser.add_argument(
        "--proper", action="store_true", help="the variant in which no interval contains another"
    )
    add_output_options(parser, FORMATS)


def run(args: argparse.Namespace) -> int:
    from ..analysis import sat_reduction
    from ..analysis.reading import formula_in

    output = choose_output(args, FORMATS)
    formula = formula_in(read_source(args.file, args.encoding))
    reduction = sat_reduction(formula.clauses, args.proper, variables=formula.variables)
    output.write({"json": lambda: json_text(reduction.to_dict()), "svg": reduction.to_svg})
    report(
        f"{counted(len(reduction.intervals), 'interval')}; the formula is satisfiable "
        f"exactly if they fit into {counted(reduction.colors, 'colour')}"
    )
    return 0
