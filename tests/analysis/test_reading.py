import json

import pytest

from layered_routing import LayeredRoutingError
from layered_routing.analysis import (
    MixedGraph,
    read_dimacs,
    read_mixed_graph,
    recognize,
    sat_reduction,
)
from layered_routing.analysis.reading import formula_in, graph_and_reduction_in
from tests.analysis.oracles import SAMPLES
from tests.damage import assert_survives_damage


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        (tmp_path / "input").write_bytes(text.encode(encoding))
        return tmp_path / "input"

    return save


@pytest.mark.parametrize(
    "text",
    [
        "p cnf 3 2\n1 -2 0\n3 0\n",
        "c one\nc\n\n  p  cnf  3   2 \n 1\t-2 0\nc two 5 0\n+3 0\n%\n0\n\n",
        "p cnf 3 2\r\n1\r\n-2\r\n0 3\r\n0",
        "P CNF 3 2\r1 -2 0 3",
        "p cnf 3 2\n1 -2 0\n3 0\n0\n",
        "p cnf 3 2\n1 -2 0\n3\n%\n0\n",
        "1 -2 0\n3 0\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_spellings_of_one_formula(text, encoding, saved):
    assert read_dimacs(saved(text, encoding)) == (((1, -2), (3,)), 3)


def test_the_header_counts_unused_variables_and_empty_clauses(saved):
    assert read_dimacs(saved("p cnf 9 2\n1 0\n0\n")) == (((1,), ()), 9)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no 'p cnf' header"),
        ("1 2\n3\n", "no 'p cnf' header"),
        ("p edge 3 2\n", "line 1: expected 'p cnf"),
        ("1 0\np cnf 1 1\n", "line 2: the header must come once"),
        ("p cnf 2 1\n\n1 x 0\n", "line 3: expected a literal .* 'x'"),
        ("p cnf 2 1\n1 1_0 0\n", "line 2: expected a literal"),
        ("p cnf 2 1\n1 -3 0\n", "line 2: variable 3 is beyond the 2"),
        ("c\np cnf 2 2\n1 2\n-1 0\n", "line 2: the header promises 2 clauses, but the file has 1"),
        ('{"vertices": []}', "looks like JSON"),
    ],
)
def test_bad_formulas(text, message, saved):
    with pytest.raises(LayeredRoutingError, match=f"input: .*{message}"):
        read_dimacs(saved(text))


def test_ids_stay_as_typed(saved):
    text = '{" Vertices": ["007", 7, "1e3", "Zoë"], "ARCS": [["007", 7]], "edges": null, "x": 1}'
    expected = MixedGraph(["007", 7, "1e3", "Zoë"], arcs=[("007", 7)])
    assert read_mixed_graph(saved(text, "utf-16")) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[]", "expected an object"),
        ('{"edges": [[0, 40]]}', 'needs a list of "vertices"'),
        ('{"vertices": "abc"}', "vertices must be a list"),
        ('{"vertices": [1], "Vertices": [2]}', "given twice"),
        ('{"vertices": [1, 2], "arc": [[1, 2]]}', "'arc' is a list of pairs"),
        ('{"vertices": [1, 2], "edges": [[true, 2]]}', r"edges\[0\]: .*True is not"),
        ('{"vertices": [1, {"id": 2}]}', r"vertices\[1\]: expected a vertex"),
        ('{"vertices": [1, 2], "arcs": [[1, 2], [1, "2"]]}', r"arcs\[1\]: '2' is an unknown"),
        ('{"format": "layered-routing/routing", "vertices": []}', "is not a mixed graph"),
        ('{"format": "layered-routing/mixed-graph", "version": 2}', "only version 1"),
        ("c a formula\np cnf 1 1\n1 0\n", "looks like DIMACS"),
    ],
)
def test_bad_graphs(text, message, saved):
    with pytest.raises(LayeredRoutingError, match=f"input: .*{message}"):
        read_mixed_graph(saved(text))


def test_damaged_formulas():
    data = (SAMPLES / "unsatisfiable.cnf").read_bytes()
    assert_survives_damage(lambda source: sat_reduction(formula_in(source).clauses), data, "a.cnf")


@pytest.mark.parametrize(
    "data",
    [(SAMPLES / "directional.json").read_bytes(), json.dumps(sat_reduction([[1]]).to_dict())],
    ids=["graph", "reduction"],
)
def test_damaged_graphs(data):
    def read(source):
        recognize(graph_and_reduction_in(source)[0]).to_dict()

    assert_survives_damage(read, data, "a.json", count=600)
