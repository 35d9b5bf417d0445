import random
from itertools import combinations, product

import pytest

from layered_routing import LayeredRoutingError
from layered_routing.analysis import color, sat_reduction
from tests.analysis.oracles import adjacent_pairs, assignments, graph_of, is_proper, satisfies


def random_formula(chance):
    literals = [sign * i for i in range(1, chance.randint(1, 4) + 1) for sign in (1, -1)]
    return [chance.choices(literals, k=chance.randint(1, 3)) for _ in range(chance.randint(1, 7))]


FORMULAS = [
    [],
    [[]],
    [[1], []],
    [[1], [-1]],
    [[1, 1, 1], [-1, -1]],
    [[1, -1], [2, -2, 1]],
    [[1, -1, 2], [-2], [2]],
    [[3], [-3, 5]],
    [[1, 2, 3, 4, 5], [-1], [-2], [-3], [-4]],
    [[1, 2, 3, 4], [-1], [-2], [-3], [-4]],
    [list(clause) for clause in product((1, -1), (2, -2), (3, -3))],
    *(random_formula(random.Random(seed)) for seed in range(30)),
]
each_reduction = pytest.mark.parametrize(
    ("clauses", "proper"), list(product(FORMULAS, (False, True)))
)


@each_reduction
def test_the_colours_suffice_exactly_if_the_formula_is_satisfiable(clauses, proper):
    reduction = sat_reduction(clauses, proper=proper)
    coloring = color(reduction.graph)
    satisfiable = any(satisfies(values, clauses) for values in assignments(reduction.variables))
    assert is_proper(reduction.graph, coloring)
    assert (max(coloring.values(), default=0) <= reduction.colors) == satisfiable
    if satisfiable:
        assert satisfies(reduction.assignment(coloring), clauses)
    else:
        with pytest.raises(LayeredRoutingError, match="encodes an assignment"):
            reduction.assignment(coloring)


@each_reduction
def test_exactly_the_satisfying_assignments_give_colourings(clauses, proper):
    reduction = sat_reduction(clauses, proper=proper)
    for values in assignments(reduction.variables):
        if satisfies(values, clauses):
            coloring = reduction.coloring(values)
            assert is_proper(reduction.graph, coloring)
            assert max(coloring.values(), default=0) == reduction.colors
            assert reduction.assignment(coloring) == values
        else:
            with pytest.raises(LayeredRoutingError, match="does not satisfy clause"):
                reduction.coloring(values)


@each_reduction
def test_the_intervals_represent_the_underlying_graph(clauses, proper):
    reduction = sat_reduction(clauses, proper=proper)
    n, m = reduction.variables, len(clauses)
    assert reduction.colors == (4 * n + 2 * n * m if proper else 6 * n)
    assert adjacent_pairs(graph_of(reduction.intervals)) == adjacent_pairs(reduction.graph)
    assert list(reduction.roles) == list(reduction.graph.vertices)
    assert list(reduction.roles.values()).count("frame") == reduction.colors
    if proper:
        for (a, b), (c, d) in combinations(sorted(reduction.intervals.values()), 2):
            assert a < c and b < d


def test_roles():
    roles = list(sat_reduction([[1, -2]], variables=3).roles.values())
    counts = {"frame": 18, "variable": 6, "occurrence": 2, "blocker": 2, "dummy": 2, "clause": 1}
    assert {role: roles.count(role) for role in roles} == counts


def test_an_improper_colouring_encodes_nothing():
    reduction = sat_reduction([[1]])
    with pytest.raises(LayeredRoutingError, match="not a proper colouring"):
        reduction.assignment({**reduction.coloring({1: True}), "v1.false": 2})


@pytest.mark.parametrize(
    ("clauses", "options", "message"),
    [
        ([[1], [2, 0]], {}, "clause 2: a literal"),
        ([[1.0]], {}, "clause 1: a literal"),
        ([[True]], {}, "clause 1: a literal"),
        ([1, 2], {}, "clause 1 must be a list"),
        (None, {}, "clauses must be a list"),
        ([[3]], {"variables": 2}, "at least 3"),
        ([[10**30]], {}, "more than the limit"),
        ([[100]] * 10_000, {}, "more than the limit"),
        ([[1]] * 1500, {"proper": True}, "more than the limit"),
    ],
)
def test_refusals(clauses, options, message):
    with pytest.raises(LayeredRoutingError, match=message):
        sat_reduction(clauses, **options)
