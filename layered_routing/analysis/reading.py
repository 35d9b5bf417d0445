"""Mixed graphs and formulas from files."""

import os
from contextlib import suppress
from typing import Any

from ..errors import LayeredRoutingError, located
from ..files.json_syntax import parse_json
from ..files.source import Source, read_source
from .dimacs import Formula, parse_dimacs
from .graph import MixedGraph
from .hardness import Reduction, sat_reduction

Path = str | os.PathLike[str]


def read_mixed_graph(path: Path) -> MixedGraph[Any]:
    """The mixed graph in a JSON file, or on standard input for ``"-"``. Linear in the file.

    >>> len(read_mixed_graph("samples/analysis/directional.json").vertices)
    12
    """
    return graph_in(read_source(path))[0]


def read_dimacs(path: Path) -> Formula:
    """The formula in a DIMACS CNF file, or on standard input for ``"-"``. Linear in the file.

    >>> read_dimacs("samples/analysis/satisfiable.cnf")
    Formula(clauses=((1, -2, 3), (-1, 2), (-1, -3), (2, 3)), variables=3)
    """
    return formula_in(read_source(path))


def formula_in(source: Source) -> Formula:
    with located(source.name):
        if source.text.lstrip().startswith(("{", "[")):
            raise LayeredRoutingError("expected a formula in DIMACS CNF, but this looks like JSON")
        return parse_dimacs(source.text)


def graph_in(source: Source) -> tuple[MixedGraph[Any], dict[str, Any]]:
    """The graph, and the whole document that holds it."""
    with located(source.name):
        if source.text.lstrip().lower().startswith(("p cnf", "c ", "c\n")):
            raise LayeredRoutingError(
                "expected a mixed graph in JSON, but this looks like DIMACS; "
                "'layered-routing reduce' turns a CNF formula into a graph"
            )
        document = parse_json(source.text)
        return MixedGraph.from_dict(document), document


def graph_and_reduction_in(source: Source) -> tuple[MixedGraph[Any], Reduction | None]:
    """The graph, and its reduction if the file was written from one and the two still agree."""
    graph, data = graph_in(source)
    if data.get("format") == "layered-routing/reduction":
        with suppress(KeyError, LayeredRoutingError):
            reduction = sat_reduction(data["clauses"], data["proper"], variables=data["variables"])
            if reduction.graph == graph:
                return graph, reduction
    return graph, None
