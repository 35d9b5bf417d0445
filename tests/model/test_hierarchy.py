from random import Random

import pytest

from layered_routing import Cluster, Edge, Label, LayeredRoutingError, Node
from layered_routing.model.checks import checked_graph
from layered_routing.model.hierarchy import ROOT, Hierarchy
from layered_routing.model.nesting import Nesting

NODES = [Node(name, 0, 0, 9, 9) for name in "abcd"]


def cluster(name, members, size=99, **more):
    return Cluster(name, 0, 0, size, size, list(members), **more)


def parents(*clusters):
    return {own.id: own.parent for own in checked_graph(NODES, [], clusters).clusters}


@pytest.mark.parametrize(
    "clusters",
    [
        [cluster("I", "a"), cluster("O", "Ib")],
        [cluster("I", "a"), cluster("O", "Iab")],
        [cluster("I", "a"), cluster("O", "ab")],
        [cluster("I", "a", parent="O"), cluster("O", "b")],
        [cluster("I", "a", 500), cluster("O", "I")],
        [cluster("I", "a", 50), cluster("O", "a")],
    ],
    ids=["child", "all below", "nodes alone", "parent", "stated beats size", "same nodes"],
)
def test_each_way_to_say_that_one_cluster_holds_another(clusters):
    assert parents(*clusters) == parents(*clusters[::-1]) == {"I": "O", "O": None}


@pytest.mark.parametrize(
    ("clusters", "message"),
    [
        ([cluster("X", "aY"), cluster("Y", "bX")], "in a cycle: '[XY]' in '[XY]' in '[XY]'"),
        ([cluster("X", "a", parent="Y"), cluster("Y", "b", parent="X")], "in a cycle"),
        ([cluster("X", "aX")], "in a cycle: 'X' in 'X'"),
        ([cluster("X", "ab"), cluster("Y", "bc")], "node 'b' is in the clusters 'X' and 'Y'"),
        ([cluster("I", "a"), cluster("X", "Ib"), cluster("Y", "Ic")], "'a' is in the clusters"),
        ([cluster("X", "az")], "cluster 'X': unknown node or cluster 'z'"),
        ([cluster("X", [["a"]])], "cluster 'X': .* is not hashable"),
        ([cluster("X", "a", direction="in")], "cluster 'X': direction must be one of"),
        ([cluster("X", "a", title="X")], "cluster 'X': title.* expected Label"),
        ([cluster("X", "a", -1)], "cluster 'X': width must not be negative"),
    ],
)
def test_what_is_refused(clusters, message):
    with pytest.raises(LayeredRoutingError, match=message):
        checked_graph(NODES, [], clusters)


def test_empty_clusters_are_dropped_and_labels_get_titles():
    clusters = [cluster("E", ""), cluster("F", "E"), cluster("O", "aF", label="Outer")]
    [outer] = checked_graph(NODES, [], clusters).clusters
    assert outer.members == ("a",)
    assert isinstance(outer.title, Label) and outer.title.text == "Outer" and outer.title.width > 0


def test_an_id_that_a_node_has_means_the_node():
    graph = checked_graph(NODES, [Edge("a", "X")], [cluster("a", "ab"), cluster("X", "c")])
    assert (graph.end("a"), graph.end("X")) == (NODES[0], graph.clusters[1])
    assert graph.hierarchy.borders("a", "X") == ([0], [])


def test_a_cluster_is_met_from_the_side_on_which_the_other_end_lies():
    tree = Hierarchy([cluster("I", "a"), cluster("O", "Ib")], set("abc"))
    assert tree.regions("a", "O") == (0, 1)
    assert tree.regions("c", "I") == (ROOT, 1)
    assert tree.borders("O", "a") == ([], [0])
    assert tree.borders("O", "O") == tree.borders("I", "O") == ([], [])


def test_random_trees_are_found_again_from_their_children():
    for seed in range(100):
        rng = Random(seed)
        above = {"c0": None}
        for name in [f"c{k}" for k in range(1, 7)] + [f"n{k}" for k in range(6)]:
            above[name] = rng.choice([None, *(own for own in above if own[0] == "c")])
        above |= {f"n{name}": name for name in above if name[0] == "c"}
        names = rng.sample([name for name in above if name[0] == "c"], 7)
        clusters = [cluster(name, [own for own in above if above[own] == name]) for name in names]
        tree = Hierarchy(clusters, above.keys() - set(names))

        def around(name, above=above):
            return [above[name], *around(above[name])] if above[name] else []

        for k, name in enumerate(names):
            members = [*tree.nodes[k], *(clusters[inner].id for inner in tree.below(k))]
            assert sorted(members) == sorted(own for own in above if name in around(own))
        left, entered = ([names[k] for k in part] for part in tree.borders("n0", "n1"))
        assert left == [name for name in around("n0") if name not in around("n1")]
        assert entered[::-1] == [name for name in around("n1") if name not in around("n0")]


def test_clusters_nest_as_deep_as_the_limit():
    levels = 128
    clusters = [cluster(k, [k - 1] if k else "a") for k in range(levels)]
    graph = checked_graph(NODES, [], clusters)
    assert [own.parent for own in graph.clusters] == [*range(1, levels), None]
    assert graph.hierarchy.borders("b", "a") == ([], [*range(levels)][::-1])


def test_a_finished_drawing_may_have_clusters_that_do_not_nest():
    tree = Nesting([cluster("X", "ab"), cluster("Y", "bc"), cluster("I", "b")], set("abc"))
    assert (tree.overlapping, tree.nodes[1], tree.below(0), tree.below(1)) == (
        [1],
        ["b", "c"],
        [2],
        [],
    )
