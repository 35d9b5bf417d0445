"""A label has one plain owner, in whole drawings, as plain geometry judges them."""

from itertools import pairwise
from math import dist
from random import Random

import pytest

from layered_routing import Edge, Node, Port, draw, route_graph, verify
from layered_routing.model.obstacles import Obstacles
from tests.oracles import distance_to_path, drawing_blemishes

TEXTS = ["a", "yes", "retry later", "timed out(request.id)", "two\nlines"]


def doubtful(drawing, margin):
    """The texts of the labels that an edge with another text comes nearly as close to."""
    edges = drawing.to_dict()["edges"]
    return [
        label["text"]
        for edge in edges
        if (label := edge.get("label"))
        for other in edges
        if other.get("label", {}).get("text") != label["text"]
        if distance_to_path(label, other["points"])
        < distance_to_path(label, edge["points"]) + margin
    ]


def stems(drawing):
    return [dist(*route.points[-2:]) for route in drawing.routes if len(route.points) > 2]


def chain_with_exits(count):
    return [*pairwise(range(count)), *((k, "exit", f"e{k}") for k in range(count))]


@pytest.mark.parametrize("seed", range(24))
def test_each_label_is_plainly_nearest_to_its_own_edge(seed):
    rng, edges = Random(seed), []
    for _ in range(14):
        ends = rng.choice([0, rng.randrange(8)]), rng.randrange(8)
        edges.append((*ends, {"label": rng.choice(TEXTS)} if rng.random() < 0.7 else {}))
    names = sorted({name for edge in edges for name in edge[:2]})
    drawing = draw(
        edges,
        direction=rng.choice(["down", "right"]),
        clusters={"A": names[1:3], "B": names[3:5]} if seed % 3 == 0 else None,
        merge_ports=seed % 4 == 0,
    )
    assert not doubtful(drawing, 2) and not verify(drawing)


@pytest.mark.parametrize("direction", ["down", "right"])
def test_a_branch_that_taps_a_trunk_is_long_enough_for_its_label(direction):
    drawing = draw(chain_with_exits(12), direction=direction)
    assert {route.target_port for route in drawing.routes if route.target == "exit"} == {"bus"}
    assert not doubtful(drawing, 4)


def test_a_label_between_nested_clusters_widens_the_gap_and_bends_nothing():
    clusters = {"edge": ["waf"], "region": ["network"], "network": ["balancer"]}
    drawing = draw([("waf", "balancer", "HTTPS only")], clusters=clusters, direction="right")
    (route,) = drawing.routes
    assert len(route.points) == 2 and not verify(drawing)


def test_a_labelled_edge_shares_at_most_one_of_its_given_ports():
    ports = [Port("in", 25, -4, 10, 4, side="top"), Port("out", 25, 30, 10, 4, side="bottom")]
    places = {"a": (0, 0), "b": (120, 0), "c": (0, 100), "d": (120, 100)}
    nodes = [Node(name, x, y, 60, 30, ports=ports) for name, (x, y) in places.items()]
    edges = [
        Edge(s, t, source_port="out", target_port="in", label=s + t) for s in "ab" for t in "cd"
    ]
    drawing = route_graph(nodes, edges)
    assert not doubtful(drawing, 2) and not verify(drawing)


@pytest.mark.parametrize("look", ["dir=back", "arrowsize=0.3"])
@pytest.mark.parametrize("rankdir", ["TB", "LR"])
def test_an_edge_with_a_small_or_a_backward_arrow_ends_in_a_stem(look, rankdir):
    source = f"digraph {{ rankdir={rankdir}; edge [{look}]; a -> {{b c d e}}; b -> {{f g}} }}"
    assert min(stems(draw(source))) >= 14


def test_a_trunk_is_seen_once_however_many_edges_are_on_it(monkeypatch):
    def obstacles_met(count):
        met, query = [], Obstacles._query

        def counted(*arguments):
            met.extend(found := query(*arguments))
            return found

        with monkeypatch.context() as patch:
            patch.setattr(Obstacles, "_query", counted)
            draw(chain_with_exits(count))
        return len(met)

    assert 0 < obstacles_met(80) < 5 * obstacles_met(20)


@pytest.mark.parametrize("rankdir", ["TB", "LR"])
@pytest.mark.parametrize(
    "edges",
    [
        'a -> b [taillabel="0..*"]; a -> c; a -> c [label="a rather long text"]; a -> b; d -> b',
        "subgraph cluster { a; b } a -> c [taillabel=items]; b -> b [taillabel=items]; b -> d",
        'subgraph cluster { a } a -> a [label=go, taillabel="0..1"]; a -> a [headlabel="0..*"]',
    ],
)
def test_an_end_label_lies_by_its_own_edge(edges, rankdir):
    pytest.importorskip("pygraphviz")
    drawing = draw(f"digraph {{ rankdir={rankdir}; {edges} }}")
    assert drawing_blemishes(drawing.to_dict()) == []
