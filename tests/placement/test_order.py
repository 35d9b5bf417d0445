"""Few crossings, the written order where it is free, and the author's where it is forced."""

import random
from itertools import combinations, pairwise, permutations

import networkx as nx
import pytest

from layered_routing import Edge, LayeredRoutingError, LayeredRoutingWarning, Node, draw
from layered_routing.geometry import Frame
from layered_routing.model.checks import checked_graph
from layered_routing.model.wishes import Wishes
from layered_routing.placement.parts import split
from layered_routing.placement.precedence import Precedence
from layered_routing.placement.room import Room
from layered_routing.placement.skeleton import Skeleton
from layered_routing.placement.sweeps import CROSSING_WEIGHT, Ordering
from tests.oracles import crossing_count
from tests.placement.drawn import DIRECTIONS, RANKDIRS, digraph, drawn, layers, standing


def straight_crossings(edges, upper, lower):
    """Of straight lines between two rows: those whose ends lie in opposite orders."""
    ends = [(upper.index(a), lower.index(b)) for a, b in edges]
    return sum((a - c) * (b - d) < 0 for (a, b), (c, d) in combinations(ends, 2))


def two_rows(rng, count):
    """A connected graph from the nodes 0 to 3 to the nodes 4 to 7."""
    while True:
        edges = rng.sample([(a, b) for a in range(4) for b in range(4, 8)], count)
        if len(graph := nx.Graph(edges)) == 8 and nx.is_connected(graph):
            return edges


@pytest.mark.parametrize("seed", range(5))
def test_crossings_are_counted_as_straight_lines_have_them(seed):
    rng = random.Random(seed)
    edges = two_rows(rng, 10)
    graph = checked_graph([Node(v, 0, 0, 30, 30) for v in range(8)], [Edge(*e) for e in edges], ())
    ranks = {v: v // 4 for v in range(8)}
    (part,) = split(graph, ranks, Wishes(), False)
    skeleton = Skeleton(graph, part, ranks, Room(graph, Frame("down")))
    ordering = Ordering(skeleton, Precedence(skeleton, part, False))
    ordering.restore(rows := [rng.sample(range(4), 4), rng.sample(range(4, 8), 4)])
    assert ordering.crossings() == CROSSING_WEIGHT * straight_crossings(edges, *rows)


def test_small_graphs_get_nearly_the_fewest_crossings():
    rng, found, least = random.Random(0), 0, 0
    for _ in range(10):
        edges = two_rows(rng, rng.randint(7, 10))
        found += straight_crossings(edges, *layers(draw(edges, buses=False)))
        least += min(
            straight_crossings(edges, upper, lower)
            for upper in permutations(range(4))
            for lower in permutations(range(4, 8))
        )
    assert found <= least + 1


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize("buses", [True, False])
def test_twins_stand_as_their_nodes_were_written(direction, buses):
    graph = digraph("sc sa sd sb dt bt at ct", nodes="abcd")
    assert standing(drawn(graph, direction, buses=buses), "abcd") == [*"abcd"]


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("turned", [False, True])
def test_a_tree_has_no_crossing_and_all_siblings_as_written(seed, turned):
    rng = random.Random(seed)
    written, tree = rng.sample(range(20), 20), nx.DiGraph()
    tree.add_nodes_from(written)
    tree.add_edges_from((rng.randrange(v), v) for v in range(1, 20))
    drawing = drawn(tree.reverse() if turned else tree, DIRECTIONS[seed % 4], aspect=False)
    assert crossing_count(drawing.to_dict()) == 0
    for children in tree.succ.values():
        assert standing(drawing, children) == sorted(children, key=written.index)


@pytest.mark.parametrize("direction", DIRECTIONS)
def test_clusters_and_their_members_stand_as_written(direction):
    graph = digraph("sf se sd sc sb sa", nodes="abcdef")
    drawing = drawn(graph, direction, clusters={"one": [*"ab"], "two": [*"cde"]})
    assert standing(drawing, "abcdef") == [*"abcdef"]
    text = "subgraph cluster_1 { label=One a b } subgraph cluster_2 { c d e } s -> {f e d c b a}"
    drawing = drawn(f"digraph {{ rankdir={RANKDIRS[direction]} {text} }}")
    assert standing(drawing, "abcdef") == [*"abcdef"]


def test_the_written_order_gives_way_to_a_crossing_unless_it_is_kept():
    graph = digraph("sa sb ay bx", nodes="sabxy")
    assert crossing_count(drawn(graph).to_dict()) == 0
    kept = drawn(graph, keep_order=True)
    assert layers(kept) == [["s"], [*"ab"], [*"xy"]] and crossing_count(kept.to_dict()) == 1
    assert layers(drawn("digraph { keep_order=true s a b x y s->{a b} a->y b->x }")) == layers(kept)


@pytest.mark.parametrize("seed", range(8))
def test_keep_order_holds_in_every_layer(seed):
    graph = nx.gnm_random_graph(12, 6 + 2 * seed, seed=seed, directed=True)
    for layer in layers(drawn(graph, DIRECTIONS[seed % 4], keep_order=True)):
        assert layer == sorted(layer)


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize("graph", [digraph("ab bc ad de"), "digraph { a->b->c a->d->e }"])
def test_same_layer_gives_a_layer_and_an_order(graph, direction):
    assert ["d", "c"] in layers(drawn(graph, direction, same_layer=[["d", "c"]]))


@pytest.mark.parametrize("graph", [digraph("ab"), "digraph { a -> b }"])
def test_same_layer_refuses_an_unknown_node(graph):
    with pytest.raises(LayeredRoutingError, match=r"same_layer\[1\]: unknown node 'z'"):
        draw(graph, same_layer=[["a"], ["b", "z"]])


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize("style", ["solid", "invis"])
def test_flat_edges_keep_their_order_at_the_cost_of_a_crossing(direction, style):
    rows = f"edge [style={style}] {{rank=same c -> a -> b}} {{rank=same x -> y -> z}}"
    drawing = drawn(f"digraph {{ a -> x; b -> y; c -> z; {rows} }}", direction)
    assert layers(drawing) == [[*"cab"], [*"xyz"]]


@pytest.mark.parametrize("direction", DIRECTIONS)
def test_nothing_stands_inside_a_chain_of_flat_edges(direction):
    text = """graph { m [shape=point] n [shape=point] root -- {a b c}
        {rank=same a -- m -- x; b; c -- n -- y} m -- {p q} n -- r }"""
    drawing = drawn(text, direction)
    row = "".join(layers(drawing)[1])
    assert "amx" in row and "cny" in row
    for chain in ("amx", "cny"):
        assert [len(drawing.route(*pair).points) for pair in pairwise(chain)] == [2, 2]


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize(
    "text",
    [
        "ordering=out a b c s -> c s -> a s -> b",
        "a b c s [ordering=out] s -> c s -> a s -> b",
        "a b c { ordering=out s } s -> c s -> a s -> b",
        "ordering=in a b c c -> s a -> s b -> s",
    ],
)
def test_ordering_follows_the_edges(text, direction):
    assert standing(drawn(f"digraph {{ {text} }}", direction), "abc") == [*"cab"]


@pytest.mark.parametrize(
    ("graph", "options", "named"),
    [
        (digraph("sa sb"), {"same_layer": [[*"ab"], [*"ba"]]}, ["same_layer[0]", "same_layer[1]"]),
        (digraph("sa sb"), {"same_layer": [[*"ba"]], "keep_order": True}, ["[0]", "written order"]),
        ("digraph { ordering=out s -> {a b} {rank=same b -> a} }", {}, ["ordering=out", "flat"]),
        ("digraph { edge [style=invis] {rank=same a -> b -> a} }", {}, ["'a' to", "'b' to"]),
    ],
)
def test_a_contradiction_gets_one_warning_that_names_both_sides(graph, options, named):
    with pytest.warns(LayeredRoutingWarning) as caught:
        draw(graph, **options)
    (message,) = (str(warning.message) for warning in caught)
    assert [word for word in (*named, "'a'", "'b'") if word not in message] == []


def test_an_order_that_would_split_a_cluster_gets_a_warning():
    with pytest.warns(LayeredRoutingWarning, match=r"same_layer\[0\] puts 'b' before 'c'"):
        draw(digraph("", "abc"), clusters={"box": [*"ac"]}, same_layer=[[*"abc"]])


def test_two_nodes_that_point_at_each_other_are_no_contradiction():
    assert layers(drawn("digraph { {rank=same a -> b -> a} }")) == [[*"ab"]]
