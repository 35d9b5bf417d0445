"""Graphs as programs hold them, made by the real libraries."""

import io
import json

import graphviz
import igraph
import networkx as nx
import numpy as np
import pydot
import pygraphviz
import pytest

from layered_routing import LayeredRoutingError, LayeredRoutingWarning, draw

DOT = 'digraph { a -> b [label="go on"]; a -> "c d" }'
ENDS = [("a", "b"), ("a", "c d")]


def ends(drawing):
    return [(route.source, route.target) for route in drawing.routes]


def label(route):
    return route.label and route.label.text


def built_with_graphviz():
    graph = graphviz.Digraph()
    graph.edge("a", "b", "go on")
    graph.edge("a", "c d")
    return graph


def built_with_pydot():
    graph = pydot.Dot()
    graph.add_edge(pydot.Edge("a", "b", label="go on"))
    graph.add_edge(pydot.Edge("a", "c d"))
    return graph


@pytest.mark.parametrize(
    "graph",
    [
        lambda: DOT,
        lambda: graphviz.Source(DOT),
        built_with_graphviz,
        built_with_pydot,
        lambda: igraph.Graph.TupleList(
            [("a", "b", "go on"), ("a", "c d", None)], directed=True, edge_attrs="label"
        ),
        lambda: [("a", "b", "go on"), ("a", "c d")],
        lambda: [{"from": "a", "to": "b", "label": "go on"}, ["a", "c d"]],
        lambda: nx.MultiDiGraph([("a", "b", {"label": "go on"}), ENDS[1]]).edges(
            data=True, keys=True
        ),
        lambda: {("a", "c d"), ("a", "b", "go on")},
        lambda: iter([("a", "b", {"label": "go on"}), ("a", "c d", {})]),
    ],
)
def test_the_same_graph(graph):
    drawing = draw(graph())
    assert ends(drawing) == ENDS
    assert [label(route) for route in drawing.routes] == ["go on", None]
    assert all(route.directed for route in drawing.routes)


def test_an_undirected_graphviz_graph_ignores_its_charset():
    graph = graphviz.Graph(graph_attr={"charset": "latin1"})
    graph.edge("Zoë", "東京")
    (route,) = draw(graph).routes
    assert (route.source, route.target, route.directed) == ("Zoë", "東京", False)


def test_a_path_that_reads_like_dot_is_a_path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "graph {1}").write_text("x,y")
    assert ends(draw("graph {1}")) == [("x", "y")]


def test_any_hashable_is_a_node_of_a_list():
    assert ends(draw([((0, 1), frozenset("a"))])) == [((0, 1), frozenset("a"))]
    assert ends(draw(np.array([[0, 1], [1, 2]]))) == [(0, 1), (1, 2)]
    assert draw([]).routes == ()


def test_igraph_with_its_layout_and_its_colours():
    graph = igraph.Graph.Tree(3, 2)
    graph.vs["color"], graph.vs["team"] = ["red", None, None], [None, "x", "x"]
    drawing = draw(graph, pos=graph.layout_reingold_tilford(root=[0]), clusters="team")
    assert drawing.nodes[0].y < drawing.nodes[1].y == drawing.nodes[2].y
    assert (drawing.nodes[0].fillcolor, drawing.route(2, 0, 1).directed) == ("red", False)
    assert [set(cluster.members) for cluster in drawing.clusters] == [{1, 2}]


@pytest.mark.parametrize(
    ("graph", "message"),
    [
        (["ab"], "edge 0: expected"),
        ([("a", "b"), ("a",)], "edge 1: expected"),
        ([("a", None)], "edge 0: None cannot be a node"),
        ([({}, "a")], "edge 0: {} cannot be a node"),
        ("a -> b\nb -> c", "expected a path or a graph in DOT"),
        ("digraph { a -> }", "the DOT text: .*syntax error"),
        (7, "expected a graph of networkx"),
    ],
)
def test_refusals(graph, message):
    with pytest.raises(LayeredRoutingError, match=message):
        draw(graph)


def as_it_is(graph, tmp_path):
    return graph


def as_node_link(graph, tmp_path):
    return json.loads(json.dumps(nx.node_link_data(graph, edges="edges")))


def as_graphml(graph, tmp_path):
    nx.write_graphml(graph, tmp_path / "in.graphml")
    return tmp_path / "in.graphml"


@pytest.mark.parametrize("handed", [as_it_is, as_node_link, as_graphml])
@pytest.mark.parametrize(
    "own",
    [
        {"pos": "NOUN"},
        {"pos": 3},
        {"POS": "A B"},
        {"width": "wide", "height": True},
        {"x": 1, "y": 2},
    ],
)
def test_a_programs_own_attributes_change_nothing(handed, own, tmp_path):
    plain, graph = nx.DiGraph(ENDS), nx.DiGraph(ENDS)
    graph.nodes["a"].update(own)
    nx.set_edge_attributes(graph, "nsubj", "id")
    assert draw(handed(graph, tmp_path)).to_dict() == draw(plain).to_dict()


def test_foreign_data_of_any_type_is_passed_over_and_can_still_cluster():
    graph = nx.DiGraph()
    graph.add_edge("a", "b", ID=1, source_port={"tcp": 80}, directed=np.zeros(3))
    graph.add_edge("a", "c", ID=1, source_port=np.int64(80))
    nx.set_node_attributes(graph, {"a": "VERB", "b": "NOUN", "c": "NOUN"}, "pos")
    graph.nodes["a"].update({"x": np.zeros(5), "y": 1, "width": [1], 5: 6})
    drawing = draw(graph, clusters="pos")
    assert [route.source_port for route in drawing.routes] == [None, 80]
    assert {c.id: set(c.members) for c in drawing.clusters} == {"VERB": {"a"}, "NOUN": {"b", "c"}}


@pytest.mark.parametrize("form", [tuple, np.array, lambda at: ",".join(map(str, at))])
def test_three_coordinates_give_their_first_two(form):
    graph, pos = nx.DiGraph([("a", "b")]), {"a": form((30, 15, 7)), "b": form((130, 115, 9))}
    by_argument = draw(graph, pos=pos, node_size=(60, 30), keep_nodes=True)
    nx.set_node_attributes(graph, pos, "pos")
    for drawing in (by_argument, draw(graph, node_size=(60, 30), keep_nodes=True)):
        assert [(node.x, node.y) for node in drawing.nodes.values()] == [(0, 0), (100, 100)]


READERS = {
    "from_agraph": lambda text: nx.nx_agraph.from_agraph(pygraphviz.AGraph(text)),
    "pydot": lambda text: nx.nx_pydot.read_dot(io.StringIO(text)),
    "stored": lambda text: as_node_link(nx.nx_agraph.from_agraph(pygraphviz.AGraph(text)), None),
}


@pytest.mark.parametrize("read", READERS.values(), ids=READERS)
@pytest.mark.filterwarnings("ignore:.*unknown shape")
def test_attributes_from_dot(read):
    drawing = draw(
        read(r"""digraph { rankdir=LR; node [shape=diamond]; edge [color="red:blue"]
            a [label="\N\nsaid \"hi\"\l", width=2, height=1.5, color="#ff0000"]
            b [label=<<table><tr><td>x &amp; y</td></tr><tr><td><b>z</b></td></tr></table>>]
            c [shape=record, label="<p> one|{two|3}", width=0.1]
            a -> b [label="\T to \H", dir=both, headlabel=1]
            a -> c:p [dir=none, style="rounded,dashed"] }""")
    )
    a, b, c = drawing.nodes.values()
    assert (a.width, a.height, a.shape, a.color) == (144, 108, "diamond", "#ff0000")
    assert [a.label, b.label, c.label] == ['a\nsaid "hi"', "x & y\nz", "one\ntwo\n3"]
    assert (c.width > 30, drawing.direction) == (True, "right")
    both, none = drawing.routes
    assert (label(both), both.color, both.directed, both.source_arrow) == (
        "a to b",
        "red",
        True,
        True,
    )
    assert both.target_label.text == "1"
    assert (none.target, none.directed, none.style) == ("c", False, "dashed")


@pytest.mark.parametrize("read", READERS.values(), ids=READERS)
def test_inches_in_a_file_with_no_defaults(read):
    node = draw(read("digraph { a [width=1, height=.5]; a -> b }")).nodes["a"]
    assert (node.width, node.height) == (72, 36)


@pytest.mark.parametrize("read", READERS.values(), ids=READERS)
@pytest.mark.parametrize(
    ("rankdir", "direction"), [("TB", "down"), ("BT", "up"), ("LR", "right"), ("RL", "left")]
)
def test_a_laid_out_graph_lies_as_graphviz_shows_it(read, rankdir, direction):
    agraph = pygraphviz.AGraph(f"digraph {{ rankdir={rankdir}; a -> b -> d; a -> c }}")
    agraph.layout("dot")
    drawing = draw(read(agraph.to_string()), keep_nodes=True)
    assert drawing.direction == direction
    for node in agraph:
        x, y = map(float, node.attr["pos"].split(","))
        drawn = drawing.nodes[node]
        assert (drawn.x + 27, drawn.y + 18, drawn.width, drawn.height) == pytest.approx(
            (x, -y, 54, 36)
        )


def test_positions_that_pydot_loses_in_a_subgraph():
    agraph = pygraphviz.AGraph("digraph { subgraph cluster_x { b } a -> b }")
    agraph.layout("dot")
    with pytest.warns(LayeredRoutingWarning, match="placed anew"):
        nodes = draw(READERS["pydot"](agraph.to_string())).nodes
    assert nodes["a"].y < nodes["b"].y


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize(
    "own", [{"style": "filled"}, {"label": '"Hello"'}, {"xlabel": "x"}, {"width": "2"}]
)
def test_one_attribute_of_dot_restyles_nothing_else(kind, own):
    def looks(own):
        graph = kind([("a", "b", {"color": "green"}), ("b", "c")])
        graph.nodes["a"].update(own)
        graph.nodes["b"].update(fillcolor="gray", shape="diamond")
        drawing = draw(graph)
        a, *others = drawing.nodes.values()
        nodes = [(node.shape, node.fillcolor, node.height) for node in others]
        return a.shape, nodes, [route.color for route in drawing.routes]

    assert looks(own) == looks({})


def test_what_pydot_reads_from_a_file_with_no_defaults():
    drawing = draw(
        READERS["pydot"](r"""digraph { a [label="x\ny", style=filled]; b [color=red3]
            c [shape=plaintext]; a -> b:p [label="go on", dir=none] }""")
    )
    a, b, c = drawing.nodes.values()
    assert (a.label, a.fillcolor, b.color, c.color) == ("x\ny", "lightgrey", "#cd0000", "none")
    assert [(r.target, label(r), r.directed) for r in drawing.routes] == [("b", "go on", False)]


def test_sizes_that_were_given_in_points_stay_so():
    graph = nx.DiGraph([("a", "b")], node={"shape": "box"})
    graph.nodes["a"].update(width=80, height=40)
    assert draw(graph).nodes["a"].width == 80
    graph = nx.DiGraph([("a", "b")])
    graph.nodes["a"].update(width="80", height="40", label='"Yes", he said')
    node = draw(graph).nodes["a"]
    assert (node.width, node.label) == (80, '"Yes", he said')


def test_y_up_keeps_graphviz_layout_upright():
    graph = nx.DiGraph(ENDS)
    pos = nx.nx_agraph.graphviz_layout(graph, prog="dot")
    assert [draw(graph, pos=pos, y_up=up).direction for up in (True, False)] == ["down", "up"]


@pytest.mark.parametrize(("kind", "key"), [(nx.DiGraph, None), (nx.MultiDiGraph, 0)])
def test_the_edge_view_of_a_networkx_graph_is_a_list_of_edges(kind, key):
    (route,) = draw(kind([("a", "b", {"label": "go"})]).edges).routes
    assert (route.source, route.target, route.key, route.label.text) == ("a", "b", key, "go")
