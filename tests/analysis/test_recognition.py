import pickle
import random
from collections import Counter
from itertools import combinations, pairwise, permutations, product

import networkx as nx
import pytest

from layered_routing import LayeredRoutingError
from layered_routing.analysis import MixedGraph, read_mixed_graph, recognize
from layered_routing.analysis.graph import neighbours_of
from layered_routing.analysis.recognition.mpq import mpq_tree
from layered_routing.analysis.recognition.underlying import clique_spans
from tests.analysis.oracles import (
    SAMPLES,
    graph_of,
    intervals_with_twins,
    is_directional,
    mutated,
    random_intervals,
    subgraph,
    with_relations,
)


def decide(graph):
    """The answer, once the evidence that comes with it has been checked."""
    answer = recognize(graph)
    if answer:
        ends = sorted(end for interval in answer.intervals.values() for end in interval)
        assert ends == list(range(2 * len(graph.vertices)))
        assert all(left < right for left, right in answer.intervals.values())
        assert graph_of(answer.intervals) == graph
        assert answer.reason is None
        return answer

    named = answer.witnesses
    underlying = graph.to_networkx().to_undirected()
    assert answer.intervals is None and repr(named[0]) in answer.reason
    if "directed cycle" in answer.reason:
        assert set(pairwise([*named, named[0]])) <= set(graph.arcs)
    elif "no chord" in answer.reason:
        assert len(named) >= 4 and nx.is_simple_path(underlying, named)
        assert {degree for _, degree in underlying.subgraph(named).degree} == {2}
    elif "asteroidal" in answer.reason:
        for x, y, z in permutations(named):
            assert nx.has_path(underlying.subgraph(set(underlying) - {z, *underlying[z]}), x, y)
    elif "not even transitive" in answer.reason:
        u, v, w = named
        assert {(u, v), (v, w)} <= set(graph.arcs) and {(u, w), (w, u)} & set(graph.edges)
    else:
        component = underlying.subgraph(nx.node_connected_component(underlying, named[0])).copy()
        assert nx.is_chordal(component) and nx.is_at_free(component)
    return answer


def test_every_mixed_graph_on_four_vertices():
    graphs = [with_relations("abcd", kinds) for kinds in product(["", "-", "<", ">"], repeat=6)]
    answers = [bool(decide(graph)) for graph in graphs]
    assert answers == [is_directional(graph) for graph in graphs]
    assert (len(answers), sum(answers)) == (4096, 1383)


def test_graphs_of_random_intervals():
    chance = random.Random(1)
    for _ in range(250):
        assert decide(graph_of(random_intervals(chance.randint(5, 60), chance)))


def test_one_relation_changed():
    chance = random.Random(2)
    seen = Counter()
    for _ in range(600):
        graph = mutated(graph_of(random_intervals(chance.randint(5, 7), chance)), chance)
        answer = decide(graph)
        assert bool(answer) == is_directional(graph), graph
        seen[answer.reason and answer.reason.partition(":")[0]] += 1
    assert len(seen) == 5 and min(seen.values()) >= 5, seen


def test_small_graphs_with_twins_and_one_relation_changed():
    chance = random.Random(7)
    answers = Counter()
    for _ in range(300):
        graph = graph_of(intervals_with_twins(7, chance.randint(2, 3), chance))
        graph = mutated(graph, chance, chance.choice(graph.edges + graph.arcs))
        answer = bool(decide(graph))
        assert answer == is_directional(graph), graph
        answers[answer] += 1
    assert min(answers[True], answers[False]) > 50


def core(graph):
    """A small induced subgraph that is still refused. If it is not directional, nor is `graph`."""
    size = len(graph.vertices)
    while size > 1:
        size = (size + 1) // 2
        for start in reversed(range(0, len(graph.vertices), size)):
            smaller = subgraph(graph, graph.vertices[:start] + graph.vertices[start + size :])
            if not recognize(smaller):
                graph = smaller
        size = min(size, len(graph.vertices))
    return graph


def test_large_graphs_with_many_twins_as_built_and_with_one_relation_changed():
    chance = random.Random(8)
    seen = Counter()
    for _ in range(8):
        graph = graph_of(intervals_with_twins(120, chance.randint(8, 20), chance))
        assert decide(graph)
        for _ in range(2):
            changed = mutated(graph, chance, chance.choice(graph.edges + graph.arcs))
            answer = decide(changed)
            assert answer or not is_directional(core(changed))
            seen[answer.reason and answer.reason.partition(":")[0]] += 1
    assert len(seen) >= 4, seen


def test_the_order_of_the_edges_and_arcs_makes_no_difference():
    chance = random.Random(9)
    for _ in range(40):
        graph = mutated(graph_of(intervals_with_twins(10, 3, chance)), chance)
        edges = [(v, u) for u, v in reversed(graph.edges)]
        assert recognize(MixedGraph(graph.vertices, edges, graph.arcs[::-1])) == recognize(graph)


def test_cliques_whose_arcs_are_a_random_poset():
    chance = random.Random(3)
    refused = 0
    for _ in range(25):
        vertices = chance.sample(range(8), 8)
        arcs = [arc for arc in product(vertices[:4], vertices[4:]) if chance.random() < 0.6]
        edges = [pair for pair in combinations(vertices, 2) if pair not in arcs]
        graph = MixedGraph(range(8), edges, arcs)
        answer = decide(graph)
        assert answer or not is_directional(graph)
        refused += not answer
    assert 2 < refused < 23


def test_chordal_graphs_that_may_not_be_interval_graphs():
    chance = random.Random(4)
    triples = 0
    for seed in range(200):
        tree = nx.random_labeled_tree(chance.randint(5, 16), seed=seed)
        subtrees = [set(nx.shortest_path(tree, *chance.choice(list(tree.edges)))) for _ in range(9)]
        subtrees += [{v} for v in tree] + [{v, *tree[v]} for v in chance.sample(list(tree), 3)]
        chance.shuffle(subtrees)
        numbers = range(len(subtrees))
        edges = [(u, v) for u, v in combinations(numbers, 2) if subtrees[u] & subtrees[v]]
        triples += "asteroidal" in (decide(MixedGraph(numbers, edges)).reason or "")
    assert 20 < triples < 180


def frontiers(node):
    if not node.children:
        return [(node.span.left,)]
    orders = (
        permutations(node.children) if node.kind == "P" else [node.children, node.children[::-1]]
    )
    return [sum(parts, ()) for order in orders for parts in product(*map(frontiers, order))]


def test_rotations_of_the_mpq_tree_are_the_consecutive_arrangements():
    chance = random.Random(5)
    for _ in range(150):
        graph = graph_of(random_intervals(chance.randint(3, 10), chance))
        spans = clique_spans(neighbours_of(graph))
        cliques = len(list(nx.find_cliques(graph.to_networkx().to_undirected())))
        if cliques > 6:
            continue

        def consecutive(order, span):
            places = [order.index(clique) for clique in range(span.left, span.right + 1)]
            return max(places) - min(places) == len(places) - 1

        orders = permutations(range(cliques))
        expected = [order for order in orders if all(consecutive(order, s) for s in spans)]
        assert sorted(frontiers(mpq_tree(spans))) == expected


@pytest.mark.parametrize(
    ("edges", "arcs", "words", "witnesses"),
    [
        ("", "ab bc ca", "directed cycle: 'a' → 'b' → 'c' → 'a'", "abc"),
        ("ab bc cd da", "", "has no chord", "abcd"),
        ("ab bc ad de af fg", "", "asteroidal triple", "ceg"),
        ("ab bc cd", "", "need an arc but have an edge", "abcd"),
        ("", "ac bc", "to be left of the other", "abc"),
        ("", "ca cb", "to be right of the other", "abc"),
        ("", "ab bc dc", "no order of the maximal cliques fits", "abcd"),
        ("ac", "ab bc", "'a' → 'b' → 'c' has 'a' start and end before 'c'", "abc"),
    ],
)
def test_reasons(edges, arcs, words, witnesses):
    vertices = sorted(set(edges + arcs) - {" "})
    answer = decide(MixedGraph(vertices, map(tuple, edges.split()), map(tuple, arcs.split())))
    assert words in answer.reason
    assert set(answer.witnesses) <= set(witnesses) and len(answer.witnesses) >= 3


def test_a_poset_of_dimension_three():
    answer = decide(read_mixed_graph(SAMPLES / "three-dimensional.json"))
    assert "not two-dimensional: no order of the endpoints" in answer.reason


def test_a_long_cycle_is_named_in_one_short_line():
    answer = decide(MixedGraph(range(3000), arcs=[(v, (v + 1) % 3000) for v in range(3000)]))
    assert len(answer.reason) < 150 and len(answer.witnesses) == 3000


def test_the_empty_graph():
    answer = recognize(MixedGraph())
    assert answer and answer.intervals == {}


def test_an_answer_is_immutable_and_can_be_pickled():
    answer = recognize(MixedGraph("ab", arcs=[("a", "b")]))
    assert pickle.loads(pickle.dumps(answer)) == answer
    with pytest.raises(TypeError):
        answer.intervals["a"] = (0, 9)


def test_twins_and_components_with_vertices_of_any_type():
    names = [None, 1.5, "{0}", ("a", 1), frozenset("x"), b"z", 7]
    spans = [(0, 3), (0, 3), (2, 5), (2, 5), (9, 10), (9, 10), (20, 21)]
    assert decide(graph_of(dict(zip(names, spans))))


def test_many_components_cost_no_square():
    answer = recognize(MixedGraph(range(30_000), arcs=[(0, 1)]))
    assert len(answer.intervals) == 30_000


def test_a_long_path():
    order = random.Random(6).sample(range(12_000), 12_000)
    intervals = recognize(MixedGraph(range(12_000), arcs=pairwise(order))).intervals
    assert [intervals[v] for v in order[1:-1]] == [(2 * i - 1, 2 * i + 2) for i in range(1, 11_999)]


def test_a_large_star():
    intervals = recognize(MixedGraph(range(12_000), [(0, v) for v in range(1, 12_000)])).intervals
    leaves = [(2 * v - 1, 2 * v) for v in range(1, 12_000)]
    assert intervals[0] == (0, 23_999) and sorted(intervals.values())[1:] == leaves


def test_an_asteroidal_triple_with_long_paths():
    legs = [[0, *range(start, 1500, 3)] for start in (1, 2, 3)]
    answer = decide(MixedGraph(range(1500), [edge for leg in legs for edge in pairwise(leg)]))
    assert "asteroidal" in answer.reason


def test_a_nest_deeper_than_the_recursion_limit():
    # Each interval holds a short one beside the rest of the nest, which makes the tree a path.
    depth = 1050
    edges = [(u, v) for u in range(0, 2 * depth, 2) for v in range(u + 1, 2 * depth)]
    intervals = recognize(MixedGraph(range(2 * depth), edges)).intervals
    for outer in range(0, 2 * depth - 4, 2):
        (a, b), leaf, inner = (intervals[outer + step] for step in range(3))
        first, second = sorted([leaf, inner])
        assert a < first[0] < first[1] < second[0] < second[1] < b


def test_only_mixed_graphs_are_taken():
    with pytest.raises(LayeredRoutingError, match="from_networkx"):
        recognize(nx.path_graph(3))
