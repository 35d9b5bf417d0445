"""Positions of any scale, the boxes of clusters around them, and placing after an edit."""

import json
import warnings
from itertools import combinations

import networkx as nx
import pytest

from layered_routing import LayeredRoutingError, LayeredRoutingWarning, draw
from tests.oracles import drawing_faults

GRAPH = nx.gnm_random_graph(14, 18, seed=1, directed=True)
LAYOUTS = {
    "spring": lambda graph: nx.spring_layout(graph, seed=1),
    "spring at 100": lambda graph: nx.spring_layout(graph, seed=1, scale=100),
    "circular": nx.circular_layout,
    "random": lambda graph: nx.random_layout(graph, seed=1),
    "spiral": nx.spiral_layout,
}
SIZE = 60, 30


def valid(graph, **options):
    drawing = draw(graph, **options)
    assert drawing_faults(drawing.to_dict()) == []
    return drawing


def centers(drawing):
    return {name: (n.x + n.width / 2, n.y + n.height / 2) for name, n in drawing.nodes.items()}


def gap(a, b):
    return max(a.x - b.x - b.width, b.x - a.x - a.width, a.y - b.y - b.height, b.y - a.y - a.height)


def extent(drawing):
    return max(max(values) - min(values) for values in zip(*centers(drawing).values()))


def routes(drawing):
    return {(route.source, route.target): route.points for route in drawing.routes}


@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)
def test_a_layout_is_scaled_until_it_fits_and_keeps_its_order(layout):
    pos = layout(GRAPH)
    drawing = valid(GRAPH, pos=pos)
    at = centers(drawing)
    for a, b in combinations(GRAPH, 2):
        assert gap(drawing.nodes[a], drawing.nodes[b]) > 30
        assert all((pos[a][k] - pos[b][k]) * (at[a][k] - at[b][k]) > -1e-3 for k in (0, 1))


@pytest.mark.parametrize("count", [5, 8, 12, 40, 3000])
def test_a_circle_stays_round(count):
    graph = nx.empty_graph(count)
    drawing = draw(graph, pos=nx.circular_layout(graph))
    radii = [abs(complex(*at)) for at in centers(drawing).values()]
    assert radii == pytest.approx([radii[0]] * count, abs=0.1)
    assert 25 * count < 6.3 * radii[0] < 140 * count


@pytest.mark.parametrize("distance", [1e-3, 1e-8])
@pytest.mark.parametrize("in_layers", [False, True])
def test_one_close_pair_does_not_blow_the_picture_up(distance, in_layers):
    pos = {k: (k % 5, k // 5) for k in GRAPH} if in_layers else LAYOUTS["spring"](GRAPH)
    before = extent(draw(GRAPH, pos=pos))
    pos[1] = pos[0][0] + distance, pos[0][1]
    assert extent(valid(GRAPH, pos=pos)) < 3 * before


def test_nodes_that_coincide_get_a_warning():
    with pytest.warns(LayeredRoutingWarning, match="'a' and 'b'"):
        drawing = draw([("a", "c"), ("b", "c")], pos={"a": (0, 0), "b": (0, 0), "c": (0, 1)})
    assert len(drawing.routes) == 2


def test_keep_nodes_scales_unit_positions_but_no_coordinates():
    pos = LAYOUTS["spring"](GRAPH)
    assert valid(GRAPH, pos=pos, keep_nodes=True).nodes == draw(GRAPH, pos=pos).nodes
    valid(GRAPH, pos={k: (k % 5, k // 5) for k in GRAPH}, keep_nodes=True)
    for dragged in ({"a": (0, 0), "b": (5, 4)}, {"a": (100, 100), "b": (101, 100)}):
        with pytest.warns(LayeredRoutingWarning):
            assert centers(draw([("a", "b")], pos=dragged, keep_nodes=True)) == dragged


def test_scattered_coordinates_that_fit_are_not_moved():
    # A pinwheel: no gap runs across it either way.
    pos = {0: (100, 40), 1: (260, 100), 2: (200, 260), 3: (40, 200)}
    graph = nx.cycle_graph(4)
    for node, (width, height) in enumerate([(200, 60), (60, 200)] * 2):
        graph.add_node(node, width=width, height=height)
    assert centers(valid(graph, pos=pos)) == pos


NESTED = {"outer": ["inner", 0, 1], "inner": [2, 3, 4], "a long, long title of a cluster": [7]}
PLACINGS = {
    "by dot": None,
    "in layers": {k: (k % 5, k // 5) for k in GRAPH},
    "spring": LAYOUTS["spring"](GRAPH),
    "circular": LAYOUTS["circular"](GRAPH),
}


@pytest.mark.parametrize("pos", PLACINGS.values(), ids=PLACINGS)
@pytest.mark.parametrize("direction", ["down", "left"])
def test_clusters_hold_their_members_and_nothing_else(pos, direction):
    drawing = valid(GRAPH, pos=pos, clusters=NESTED, direction=direction)
    stored = {cluster["id"]: cluster for cluster in drawing.to_dict()["clusters"]}
    assert set(stored["outer"]["members"]) == {"inner", 0, 1, 2, 3, 4}
    assert stored["inner"]["parent"] == "outer"
    assert [cluster.label for cluster in drawing.clusters] == list(NESTED)
    assert all(own.title.x + own.title.width <= own.width for own in drawing.clusters)


def test_clusters_around_coordinates_move_nothing_if_a_tighter_box_will_do():
    pos = {"a": (0, 0), "b": (76, 0), "c": (0, 200)}
    options = {"node_size": SIZE, "clusters": {"A": ["a"], "B": ["b"]}}
    for keep in (True, False):
        drawing = valid([("a", "c"), ("b", "c")], pos=pos, keep_nodes=keep, **options)
        assert [x for x, _ in centers(drawing).values()] == [0, 0, 76]


def test_a_stranger_amid_a_cluster_is_named():
    pos = {"a": (0, 0), "x": (100, 0), "b": (200, 0)}
    options = {"pos": pos, "node_size": SIZE, "clusters": {"C": ["a", "b"]}}
    with pytest.warns(LayeredRoutingWarning, match="cluster 'C' meets 'x'.* moved apart"):
        valid([("a", "x"), ("x", "b")], **options)
    with pytest.warns(LayeredRoutingWarning, match="'C'.*'x'|'x'.*'C'"):
        assert centers(draw([("a", "x"), ("x", "b")], keep_nodes=True, **options)) == pos


@pytest.mark.parametrize("pos", [None, {"user": (0, 0), "api": (0, 1), "db": (0, 2)}])
def test_a_node_of_a_clusters_name_stands_for_it(pos):
    graph = nx.DiGraph([("user", "back"), ("api", "db")])
    graph.nodes["back"]["label"] = "Back end"
    drawing = valid(graph, pos=pos, clusters={"back": ["api", "db"]})
    (cluster,) = drawing.clusters
    assert (list(drawing.nodes), cluster.label) == (["user", "api", "db"], "Back end")
    assert drawing.route("user", "back").points[-1][1] == pytest.approx(cluster.y)


@pytest.mark.parametrize(
    ("edges", "clusters"),
    [([(0, 1), (2, 3)], {0: {0, 1}, 1: {2, 3}}), ([("a", "b"), ("c", "d")], {"a": ["a", "b"]})],
)
def test_a_numbered_cluster_or_one_that_lists_its_namesake_takes_no_node_away(edges, clusters):
    drawing = draw(edges, clusters=clusters)
    assert len(drawing.nodes) == 4
    assert [set(own.members) for own in drawing.clusters] == [*map(set, clusters.values())]


def test_a_cluster_may_also_list_what_lies_deeper():
    drawing = draw([("a", "b")], clusters={"C": ["a"], "A": ["a", "b", "B"], "B": ["C"]})
    assert {own.id: own.parent for own in drawing.clusters} == {"A": None, "B": "A", "C": "B"}


def test_clusters_by_a_path_in_an_attribute():
    graph = nx.path_graph("abcde", nx.DiGraph)
    places = {"a": ["EU", "Bonn"], "b": ("EU", "Bonn"), "c": "EU", "d": float("nan")}
    nx.set_node_attributes(graph, places, "site")
    stored = valid(graph, clusters="site").to_dict()["clusters"]
    assert [(own["id"], own["label"], own.get("parent")) for own in stored] == [
        ("EU", "EU", None),
        ("EU/Bonn", "Bonn", "EU"),
    ]


HOSTS = {
    "DOT": "digraph { a [team=T]; a -> b -> c; a -> c; b [team=T] } // {}",
    "ELK": {
        "id": "root",
        "children": [{"id": name, "width": 60, "height": 30} for name in "abc"],
        "edges": [{"id": u + v, "sources": [u], "targets": [v]} for u, v in ("ab", "bc", "ac")],
    },
    "dagre": {
        "options": {},
        "nodes": [{"v": name, "value": {"width": 60, "height": 30}} for name in "abc"],
        "edges": [{"v": u, "w": v} for u, v in ("ab", "bc", "ac")],
    },
}


@pytest.mark.parametrize("graph", HOSTS.values(), ids=HOSTS)
def test_clusters_on_a_hosts_graph(graph):
    drawing = valid(graph, clusters={"Both": ["a", "b"]})
    assert [(own.id, set(own.members)) for own in drawing.clusters] == [("Both", {"a", "b"})]
    assert ">Both<" in drawing.to_svg()
    for format in set(drawing.formats) & {"elk", "dagre"}:
        laid_out = json.loads(drawing.export(format))
        assert len(valid(laid_out, clusters={"Both": ["a", "b"]}).clusters) == 1


def test_dot_by_an_attribute():
    (cluster,) = valid(HOSTS["DOT"], clusters="team").clusters
    assert (cluster.label, set(cluster.members)) == ("T", {"a", "b"})


@pytest.mark.parametrize("pos", [None, {"a": (0, 0), "b": (0, 1)}])
def test_a_hundred_levels(pos):
    clusters = {f"c{k}": [f"c{k + 1}"] for k in range(99)} | {"c99": ["b"]}
    assert len(valid([("a", "b")], pos=pos, clusters=clusters).clusters) == 100


@pytest.mark.parametrize(
    ("graph", "clusters", "message"),
    [
        ([("a", "b")], {"A": ["B"], "B": ["A", "a"]}, "in a cycle"),
        ([("a", "b"), ("b", "c")], {"A": ["a", "b"], "B": ["b", "c"]}, "node 'b' is in the"),
        ([("a", "b")], {"A": ["a"], "B": ["a"]}, "node 'a' is in the clusters 'A' and 'B'"),
        ([("a", "b")], {"A": ["a", "b"], "B": ["b"]}, "node 'b' is in the clusters 'A' and 'B'"),
        ([("a", "b")], {"A": ["C"], "B": ["C"], "C": ["a"]}, "cluster 'C' is in the clusters"),
        ([("a", "b")], {"A": ["z"]}, "cluster 'A': unknown node or cluster 'z'"),
        ([("a", "b")], {"A": "ab"}, "cluster 'A': members must be a list"),
        ([("a", "b")], [["a"]], "clusters must be a dict"),
        ([("a", "b")], "team", "no node has the attribute 'team'"),
        ("digraph { a }", {"A": ["z"]}, "unknown node or cluster 'z'"),
        ("digraph { subgraph cluster_x { a } b }", {"A": ["b"]}, "clusters of its own"),
        (HOSTS["ELK"], "team", "no attributes to cluster by"),
    ],
)
def test_faulty_clusters(graph, clusters, message):
    with pytest.raises(LayeredRoutingError, match=message):
        draw(graph, clusters=clusters)


@pytest.mark.parametrize("pos", PLACINGS.values(), ids=PLACINGS)
@pytest.mark.parametrize("clusters", [None, NESTED])
def test_no_edit_changes_nothing(pos, clusters, tmp_path):
    first = draw(GRAPH, pos=pos, clusters=clusters)
    first.save(tmp_path / "first.json")
    for previous in (first, first.to_dict(), tmp_path / "first.json"):
        again = draw(GRAPH, pos=pos, clusters=clusters, previous=previous)
        assert (centers(again), routes(again)) == (centers(first), routes(first))
        assert again.to_dict()["clusters"] == first.to_dict()["clusters"]


@pytest.mark.parametrize("graph", HOSTS.values(), ids=HOSTS)
def test_no_edit_changes_nothing_in_a_hosts_graph(graph):
    first = draw(graph)
    again = draw(graph, previous=first)
    assert (centers(again), routes(again)) == (centers(first), routes(first))
    assert all(again.export(format) for format in set(again.formats) - {"png", "pdf"})


@pytest.mark.parametrize("name", ["in layers", "spring", "circular"])
@pytest.mark.parametrize("direction", [None, "right"])
def test_a_drag_in_unit_positions_moves_that_node_alone(name, direction):
    pos = dict(PLACINGS[name])
    first = draw(GRAPH, direction, pos=pos)
    node = min(pos, key=lambda k: pos[k][0])
    pos[node] = pos[node][0] - 0.5, pos[node][1]
    before, after = centers(first), centers(draw(GRAPH, direction, pos=pos, previous=first))
    assert [k for k in GRAPH if before[k] != after[k]] == [node]
    # Layers may have been turned.
    still, moved = sorted(abs(a - b) for a, b in zip(after[node], before[node]))
    assert still < 0.01 < 20 < moved


def test_the_previous_drawing_holds_also_where_nodes_are_free_to_move():
    first = draw(GRAPH, clusters=NESTED, keep_nodes=False, layer_spacing=80)
    again = draw(GRAPH, clusters=NESTED, keep_nodes=False, previous=first)
    assert (centers(again), routes(again)) == (centers(first), routes(first))


def test_coordinates_from_the_previous_drawing_are_kept_even_in_mid_drag():
    first = draw(GRAPH, pos=PLACINGS["in layers"])
    pos = centers(first)
    pos[0] = pos[1][0] + 3, pos[1][1] + 2
    with pytest.warns(LayeredRoutingWarning):
        assert centers(draw(GRAPH, pos=pos, previous=first)) == pos


def test_tuples_as_ids_are_found_in_a_stored_drawing():
    graph = nx.grid_2d_graph(2, 3)
    first = draw(graph)
    graph.remove_node((0, 0))
    again = draw(graph, previous=first.to_dict())
    assert centers(again).items() <= centers(first).items()
    assert routes(again).items() <= routes(first).items()


def test_a_new_node_follows_its_predecessor_into_its_cluster():
    edges, clusters = [("a", "b"), ("x", "y")], {"C": ["a", "b"]}
    first = draw(edges, clusters=clusters)
    with warnings.catch_warnings(action="error"):
        second = valid([*edges, ("b", "c")], clusters={"C": ["a", "b", "c"]}, previous=first)
    assert centers(first).items() <= centers(second).items()
    assert centers(second)["c"][0] == centers(second)["b"][0]
    assert centers(second)["c"][1] > centers(second)["b"][1]


@pytest.mark.parametrize(
    ("previous", "message"),
    [(7, "previous must be"), ({}, "^previous: "), ("none", "none: cannot")],
)
def test_a_faulty_previous(previous, message):
    with pytest.raises(LayeredRoutingError, match=message):
        draw([("a", "b")], previous=previous)


def test_overlapping_nodes_at_one_place_across_the_flow_are_not_put_in_one_layer():
    pos = {"a": (0, 0), "b": (0, 13), "c": (0, 170), "d": (90, 177)}
    drawing = valid([("a", "c"), ("b", "c"), ("a", "d"), ("b", "d")], pos=pos)
    assert drawing.nodes["a"].y + drawing.nodes["a"].height < drawing.nodes["b"].y


def test_nodes_that_many_edges_widen_until_they_overlap_are_parted():
    ends = "45 40 40 41 42 44 53 52 10 11 11 13 12 14 05 04 33 33 33 32 30 24"
    places = [(242, 390), (67, 102), (92, 102), (267, 261), (197, 258), (195, 1)]
    graph = nx.MultiDiGraph([tuple(pair) for pair in ends.split()])
    drawing = valid(graph, pos=dict(zip("012345", places)))
    assert all(gap(a, b) > 0 for a, b in combinations(drawing.nodes.values(), 2))
