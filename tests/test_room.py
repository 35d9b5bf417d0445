"""Where we choose the positions and the sizes, a drawing is legible and there is no warning."""

import json
from itertools import combinations
from math import dist

import networkx as nx
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from layered_routing import Edge, LayeredRoutingWarning, draw, verify
from layered_routing.model.graph import DIRECTIONS, SHAPES
from layered_routing.model.outline import box_of
from layered_routing.model.sharing import Sharing
from layered_routing.pipeline import steps
from layered_routing.stage import own_lines
from tests.oracles import drawing_faults

pytestmark = pytest.mark.filterwarnings("error::layered_routing.LayeredRoutingWarning")

PORTS = ["p", "q", "r", "s"]
TEXTS = st.sampled_from(["go", "stop", "two\nlines", "a rather long text"])
NODES = st.fixed_dictionaries(
    {},
    optional={
        "shape": st.sampled_from(["point", "point", *SHAPES]),
        "label": TEXTS,
        "ports": st.just(PORTS),
        "team": st.sampled_from([("A",), ("B",), ("A", "inner")]),
    },
)
EDGES = st.fixed_dictionaries(
    {},
    optional={
        "label": TEXTS,
        "source_port": st.sampled_from(PORTS),
        "target_port": st.sampled_from(PORTS),
        "directed": st.booleans(),
        "source_arrow": st.booleans(),
        "style": st.sampled_from(["dashed", "bold"]),
    },
)
# The options that group the nodes name an attribute of theirs.
OPTIONS = st.fixed_dictionaries(
    {"direction": st.sampled_from(DIRECTIONS)},
    optional={
        "clusters": st.just("team"),
        "lanes": st.just("role"),
        "stages": st.just("phase"),
        "buses": st.booleans(),
        "merge_ports": st.booleans(),
    },
)
BANDS = st.fixed_dictionaries({"role": st.sampled_from("xyz"), "phase": st.sampled_from("123")})


@st.composite
def graphs_and_edits(choose):
    """The nodes' attributes, the edges, and some more edges that an edit adds."""
    nodes = choose(st.lists(NODES, min_size=1, max_size=7))
    names = st.integers(0, len(nodes) - 1)
    edges = st.tuples(names, names, EDGES)
    first = choose(st.lists(edges, min_size=len(nodes), max_size=14))
    nodes[0] = nodes[0] | {"team": ("A",)}
    # A cluster lies in one lane and in one stage.
    of_team = {team: choose(BANDS) for team in "AB"}
    bands = [of_team[node["team"][0]] if "team" in node else choose(BANDS) for node in nodes]
    nodes = [node | own for node, own in zip(nodes, bands)]
    return nodes, first, choose(st.lists(edges, max_size=2))


def legible(graph, **options):
    drawing = draw(graph, **options)
    assert verify(drawing) == []
    assert drawing_faults(json.loads(drawing.export("json"))) == []
    return drawing


def graph_of(edges, **nodes):
    graph = nx.MultiDiGraph(edges)
    nx.set_node_attributes(graph, nodes)
    return graph


@pytest.fixture
def drawn_once(monkeypatch):
    """Without the last resort, which would hide a node that was made too small."""
    calls, once = [], steps._drawn
    monkeypatch.setattr(steps, "_drawn", lambda *a, **named: calls.append(1) or once(*a, **named))
    yield
    assert len(calls) == 1


# Shrinking a drawing takes minutes.
@settings(max_examples=100, phases=[Phase.generate])
@given(graphs_and_edits(), OPTIONS)
def test_any_mixture_is_legible(graph_and_edit, options):
    nodes, edges, added = graph_and_edit
    graph = nx.MultiDiGraph()
    graph.add_nodes_from(enumerate(nodes))
    graph.add_edges_from(edges)
    drawing = legible(graph, **options)
    if added:
        graph.add_edges_from(added)
        legible(graph, previous=drawing, **options)


@pytest.mark.parametrize("direction", ["down", "left"])
def test_a_node_grows_for_the_lines_at_its_named_ports(direction, drawn_once):
    ends = [(port, color) for port in PORTS[:3] for color in ("red", "blue")]
    edges = [("hub", f"{p} {color}", {"source_port": p, "color": color}) for p, color in ends]
    drawing = legible(graph_of(edges, hub={"ports": PORTS}), direction=direction)
    axis = 0 if direction == "down" else 1
    starts = [route.points[0][axis] for route in drawing.routes]
    assert min(abs(a - b) for a, b in combinations(starts, 2)) >= 8
    assert max(starts[:2]) < min(starts[2:4]) and max(starts[2:4]) < min(starts[4:])


def test_an_edge_into_a_port_does_not_run_along_one_out_of_it():
    edges = [("a", "b", {"target_port": "p"}), ("b", "c", {"source_port": "p"})]
    into, out = legible(graph_of(edges)).routes
    assert into.points[-1] != out.points[0]


def test_the_ports_of_a_point_take_different_sides(drawn_once):
    edges = [(name, "dot", {"target_port": port}) for name, port in zip("abc", PORTS)]
    drawing = legible(graph_of(edges, dot={"shape": "point", "ports": PORTS}))
    assert drawing.nodes["dot"].width == 10


def test_two_loops_at_a_point_are_two_lines():
    edges = [("dot", "dot", {"label": text}) for text in ("tick", "tock")]
    drawing = legible(graph_of(edges, dot={"shape": "point", "label": "clock"}))
    assert drawing.routes[0].points != drawing.routes[1].points


COLORS = ["red", "green", "blue", "orange", "gray", "black", "brown"]


def test_a_point_with_more_lines_than_sides_grows_and_stays_round():
    graph = graph_of([(c, "dot", {"color": c}) for c in COLORS], dot={"shape": "point"})
    first = legible(graph)
    dot = first.nodes["dot"]
    assert 10 < dot.width == dot.height < 40
    assert legible(graph, previous=first).nodes["dot"] == dot


def test_a_stated_size_holds():
    edges = [(color, "dot", {"color": color}) for color in COLORS]
    with pytest.warns(LayeredRoutingWarning, match="too little room"):
        drawing = draw(graph_of(edges, dot={"shape": "point", "width": 6}))
    assert drawing.nodes["dot"].width == 6


@pytest.mark.parametrize("shape", ["box", "ellipse", "circle"])
def test_a_node_grows_for_its_loops(shape, drawn_once):
    edges = [("a", "b"), ("b", "c"), *(("b", "b", {"label": f"event {k}"}) for k in range(8))]
    drawing = legible(graph_of(edges, b={"shape": shape}))
    assert [len(route.points) for route in drawing.routes if route.label] == [4] * 8
    assert (drawing.nodes["b"].width == drawing.nodes["b"].height) == (shape == "circle")


@pytest.mark.parametrize("shape", ["circle", "doublecircle", "square", "point"])
def test_graphviz_draws_a_grown_node_as_large_as_we_made_it(shape):
    pygraphviz = pytest.importorskip("pygraphviz")
    loops = "".join(f'b -> b [label="event {k}"];' for k in range(6))
    drawing = legible(f"digraph {{ b [shape={shape}]; a -> b -> c; {loops} }}")
    routed = pygraphviz.AGraph(string=drawing.export("dot").decode())
    routed.layout("nop2")
    node, size = drawing.nodes["b"], routed.get_node("b").attr
    assert node.width == node.height > 50
    assert 72 * float(size["width"]) == pytest.approx(node.width, abs=0.1)


@pytest.mark.parametrize(
    "edges",
    [
        "a -> p -> z; b -> p [style=bold]; p -> p [dir=both]",
        "p -> a; p:sw -> b",
        "p -> p [style=dashed]; a -> p:ne; p -> p",
        "p -> a [dir=none]; b -> p; p -> p; p:n -> c",
    ],
)
def test_the_ends_at_a_point_of_dot_stay_apart(edges):
    pytest.importorskip("pygraphviz")
    legible(f"digraph {{ p [shape=point]; {edges} }}")


@pytest.mark.parametrize("rankdir", ["TB", "LR"])
def test_a_node_of_dot_grows_for_the_lines_at_its_compass_points(rankdir):
    pytest.importorskip("pygraphviz")
    ends = zip(COLORS, ["nw", "nw", "nw", "n", "n", "w", "w"])
    edges = "".join(f"{color} -> hub:{compass} [color={color}];" for color, compass in ends)
    legible(f"digraph {{ rankdir={rankdir}; {edges} }}")


@pytest.mark.parametrize("buses", [False, True])
def test_a_new_edge_does_not_join_one_with_other_arrowheads(buses):
    graph = nx.MultiDiGraph()
    graph.add_edge("in", "hub", target_port="p", source_arrow=True)
    graph.add_edge("hub", "out", source_port="p")
    before = legible(graph, buses=buses)
    graph.add_edge("new", "hub", target_port="p")
    drawing = legible(graph, previous=before, buses=buses)
    ends = [drawing.route(name, "hub").points[-1] for name in ("in", "new")]
    assert len({*ends, drawing.route("hub", "out").points[0]}) == 3


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize("kind", ["lanes", "stages"])
def test_no_label_lies_across_the_border_of_a_band(kind, direction):
    pairs = ["ab", "ac", "bd", "cd", "da", "cb"]
    graph = graph_of([(*pair, {"label": f"from {pair[0]} over to {pair[1]}"}) for pair in pairs])
    drawing = legible(graph, direction=direction, **{kind: {name: [name] for name in "abcd"}})
    for route in drawing.routes:
        assert any(band.box.holds(box_of(route.label)) for band in getattr(drawing, kind))


@pytest.mark.parametrize("direction", ["down", "right"])
def test_a_label_between_held_nodes_moves_off_the_border_of_a_lane(direction):
    graph = nx.DiGraph(["ab"])
    spots = {"a": (0, 0), "b": (500, 0), "c": (215, 120), "d": (285, 120)}
    for name, spot in spots.items():
        graph.add_node(name, width=50, height=50, pos=spot if direction == "down" else spot[::-1])
    graph.edges["a", "b"]["label"] = "a rather long text" if direction == "down" else "a\nb\nc"
    lanes = {"one": ["a", "c"], "two": ["b", "d"]}
    drawing = legible(graph, direction=direction, keep_nodes=True, lanes=lanes)
    for route in drawing.routes:
        assert any(lane.box.holds(box_of(route.label)) for lane in drawing.lanes)


def hooks(drawing):
    """The arrowheads that lie less than 14 units from a corner."""
    return [
        (route.source, route.target)
        for route in drawing.routes
        for points, arrow in zip((route.points, route.points[::-1]), route.arrowheads)
        if arrow.length and len(points) > 2 and dist(*points[:2]) < 13.99
    ]


@pytest.mark.parametrize("direction", ["down", "left"])
def test_a_new_edge_has_a_stem_although_the_nodes_would_stay(direction):
    graph = graph_of(["ab", "bc", "ad", "dc", "ce"], b={"team": "A"}, d={"team": "B"})
    before = legible(graph, clusters="team", direction=direction)
    for added in ("bb", "dd", "eb", "ea", "bd", "cd"):
        edited = graph.copy()
        edited.add_edge(*added)
        assert hooks(legible(edited, clusters="team", direction=direction, previous=before)) == []


def test_a_point_grows_until_its_loop_has_a_stem():
    pytest.importorskip("pygraphviz")
    text = """digraph { rankdir=LR; subgraph cluster { p [shape=point]; c }
        a -> p [arrowhead=vee]; p -> b [arrowhead=crowodot]; p -> c [style=dashed]; p -> p }"""
    assert hooks(legible(text)) == []


@pytest.mark.parametrize("rankdir", ["LR", "RL"])
def test_an_end_takes_the_other_side_of_a_field_that_is_full(rankdir):
    pytest.importorskip("pygraphviz")
    heads = ["crow", "tee", "odot", "diamond", "vee"]
    edges = "".join(f"{head} -> t:id [arrowhead={head}];" for head in heads)
    table = 't [shape=record, label="<top> top|<id> id|<last> last"]'
    drawing = legible(f"digraph {{ rankdir={rankdir}; {table}; {edges} }}")
    box = box_of(drawing.nodes["t"])
    for route in drawing.routes:
        assert -0.05 < 3 * (route.points[-1][1] - box.top) / box.height - 1 < 1.05
    assert min(dist(a.points[-1], b.points[-1]) for a, b in combinations(drawing.routes, 2)) > 9


def test_a_graph_that_is_drawn_again_warns_once():
    graph = graph_of([(c, "dot", {"color": c}) for c in COLORS], dot={"shape": "point"})
    with pytest.warns(LayeredRoutingWarning, match="orders cannot all hold") as caught:
        draw(graph, keep_order=True, same_layer=[COLORS[::-1]])
    assert len(caught) == 1


def test_only_the_edge_between_two_fans_gets_its_own_line():
    joined = {"source_port": "out", "target_port": "in"}
    edges = [
        Edge("a", "x", target_port="in"),
        Edge("b", "x", **joined),
        Edge("b", "y", source_port="out"),
        Edge("b", "z", **joined),
        Edge("c", "z", **joined),
        Edge("c", "x", **joined),
    ]
    assert own_lines._bridges(0, 2, Sharing(edges)) == [1]
