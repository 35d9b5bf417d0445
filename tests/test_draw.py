import copy
import json
import random
import sys
from pathlib import Path

import networkx as nx
import pytest

from layered_routing import LayeredRoutingError, draw
from tests.damage import assert_survives_damage
from tests.generators import DIRECTIONS
from tests.oracles import drawing_faults

SAMPLES = Path(__file__).parents[1] / "samples"
FLOW = {"down": ("y", 1), "up": ("y", -1), "right": ("x", 1), "left": ("x", -1)}


def valid(graph, *arguments, **options):
    drawing = draw(graph, *arguments, **options)
    assert drawing_faults(json.loads(drawing.export("json"))) == []
    return drawing


def flows(drawing, source, target):
    axis, sign = FLOW[drawing.direction]
    return sign * (getattr(drawing.nodes[target], axis) - getattr(drawing.nodes[source], axis)) > 0


@pytest.fixture
def no_graphviz(monkeypatch):
    monkeypatch.setitem(sys.modules, "pygraphviz", None)


@pytest.mark.filterwarnings("error:there is too little room")
@pytest.mark.parametrize("direction", DIRECTIONS)
def test_random_multigraphs_without_positions(direction, capfd):
    for seed in range(20):
        rng = random.Random(seed)
        graph = nx.MultiDiGraph()
        for node in range(rng.randint(1, 12)):
            graph.add_node(
                node, **rng.choice([{}, {"width": 200, "height": 9}, {"shape": "diamond"}])
            )
        for _ in range(rng.randint(0, 20)):
            graph.add_edge(
                *rng.choices(list(graph), k=2), label=rng.choice([None, None, "a\nlabel"])
            )
        before = copy.deepcopy(graph)
        drawing = valid(graph, direction, merge_ports=seed % 4 == 0)
        assert nx.utils.graphs_equal(graph, before)
        assert [drawing.route(*edge) for edge in graph.edges] == list(drawing.routes)
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize("direction", DIRECTIONS)
def test_the_flow_follows_the_direction(direction):
    drawing = valid(SAMPLES / "team.csv", direction)
    assert all(flows(drawing, route.source, route.target) for route in drawing.routes)


def test_a_large_graph_is_placed(capfd):
    drawing = draw(nx.balanced_tree(2, 10, nx.DiGraph))
    assert [len(layer.nodes) for layer in drawing.layers] == [2**k for k in range(11)]
    assert (drawing.crossings, capfd.readouterr().err) == (0, "")


def test_labels_add_no_layers():
    graph = nx.DiGraph([(0, 1), (1, 2), (2, 3), (0, 4), (4, 3), (0, 5), (5, 3)])
    graph.edges[0, 1]["label"] = "go"
    assert len(valid(graph).layers) == 4


def test_any_hashable_is_a_node_and_keeps_a_distinct_id():
    nodes = [1, "1", (1, 2), "(1, 2)", frozenset(), 'a"\\ -> }', object()]
    ids = [node["id"] for node in valid(nx.path_graph(nodes, nx.DiGraph)).to_dict()["nodes"]]
    assert len(set(ids)) == len(nodes)
    assert (ids[0], ids[1], ids[3]) == (1, "1", "(1, 2)")


def test_an_undirected_edge_is_found_either_way_round():
    drawing = valid(nx.Graph([("a", "b")]))
    assert drawing.route("b", "a") is drawing.route("a", "b")


def test_an_undirected_file_flows_as_it_is_written(tmp_path):
    path = tmp_path / "graph.graphml"
    path.write_text(
        '<graphml><graph><node id="a"/><node id="b"/>'
        '<edge source="b" target="a"/></graph></graphml>'
    )
    assert flows(valid(path), "b", "a")


def test_nodes_fit_their_labels_and_their_ports():
    graph = nx.star_graph(20, nx.Graph)
    graph.add_nodes_from(["abcdefgh", "東京都千代田区丸", "one\ntwo\nthree"])
    graph.add_node("stated", width=17, height=19)
    assert valid(graph).nodes[0].width < 60
    nodes = valid(graph, buses=False).nodes
    assert nodes[0].width >= 20 * 8 > nodes[1].width
    assert nodes["東京都千代田区丸"].width > 8 * 13 > nodes["abcdefgh"].width
    assert nodes["one\ntwo\nthree"].height > 3 * 13
    nodes = valid(graph, node_size=(60, 30)).nodes
    assert (nodes[0].width, nodes["stated"].width) == (60, 17)


def layered():
    graph = nx.DiGraph([(0, 2), (0, 3), (1, 3), (1, 4), (2, 5), (0, 5), (4, 6)])
    nx.set_node_attributes(graph, {n: (n > 1) + (n > 4) for n in graph}, "subset")
    return graph


@pytest.mark.parametrize("scale", [1e-4, 1, 40, 5000])
@pytest.mark.parametrize(("align", "own"), [("vertical", "right"), ("horizontal", "down")])
@pytest.mark.parametrize("direction", [None, *DIRECTIONS])
def test_positions_of_any_scale_need_no_extra(no_graphviz, scale, align, own, direction):
    graph = layered()
    drawing = valid(graph, direction, pos=nx.multipartite_layout(graph, align=align, scale=scale))
    assert drawing.direction == (direction or own)
    if scale < 100 or direction is None:
        assert [set(layer.nodes) for layer in drawing.layers] == [{0, 1}, {2, 3, 4}, {5, 6}]


def test_kept_positions_are_centres(no_graphviz):
    graph = nx.DiGraph([("a", "b")])
    nx.set_node_attributes(graph, {"a": (100, 50), "b": (300, 200)}, "pos")
    nodes = valid(graph, node_size=(60, 30), keep_nodes=True).nodes
    assert [(node.x, node.y) for node in nodes.values()] == [(70, 35), (270, 185)]


@pytest.mark.parametrize(
    ("pos", "message"),
    [
        ({"0": (0, 0), "1": (0, 1)}, "node 1: pos has no position for it"),
        ([(0, 0), (0, 1)], "pos must be a dict"),
        (None, "node 1 has no position, but node 0 has one"),
    ],
)
def test_positions_are_never_dropped_in_silence(pos, message):
    graph = nx.DiGraph([(0, 1)])
    graph.nodes[0]["pos"] = 0, 0
    with pytest.raises(LayeredRoutingError, match=message):
        draw(graph, pos=pos)


def test_only_dot_needs_the_extra_and_the_message_gives_the_command(no_graphviz):
    with pytest.raises(LayeredRoutingError, match=r"pip install 'layered-routing\[graphviz\]'"):
        draw("digraph { a -> b }")
    valid(layered())
    assert draw(nx.DiGraph()).routes == ()


@pytest.mark.parametrize("name", ["build.graphml", "dataflow.elk.json", "decision.gv"])
def test_a_stored_drawing_opens_whole(name, tmp_path):
    first = draw(SAMPLES / name)
    first.save(tmp_path / "stored.json")
    again = valid(tmp_path / "stored.json", keep_nodes=True).to_dict()
    stored = first.to_dict()
    assert again["direction"] == stored["direction"]
    for a, b in zip(stored["nodes"], again["nodes"], strict=True):
        assert [b[key] for key in ("x", "y", "width")] == pytest.approx(
            [a[key] for key in ("x", "y", "width")]
        )
        assert [b.get(key) for key in ("label", "shape")] == [
            a.get(key) for key in ("label", "shape")
        ]
    for a, b in zip(stored["edges"], again["edges"], strict=True):
        assert a.keys() == b.keys()
        assert all(a[key] == b[key] for key in a.keys() - {"points", "label", "arrowheads"})


# D2's sources are for d2 to read, which hands us the graph.
GRAPHS = [p.name for p in SAMPLES.glob("*.*") if "channel" not in p.name and p.suffix != ".d2"]


@pytest.mark.parametrize("name", sorted(GRAPHS))
def test_the_format_is_recognised_from_the_content(name, tmp_path):
    (tmp_path / "unnamed").write_bytes((SAMPLES / name).read_bytes())
    assert draw(tmp_path / "unnamed").to_dict() == valid(SAMPLES / name).to_dict()


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", ["build.graphml", "dataflow.elk.json"])
def test_damaged_drawings_give_a_picture_or_a_refusal(name):
    stored = draw(SAMPLES / name).export("json")
    assert_survives_damage(lambda source: draw(source).to_svg(), stored, "stored.json")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 2}, "version 2 is newer"),
        ({"nodes": [{"id": "a", "width": -1}]}, r"nodes\[0\]: width must not be negative"),
        (
            {"edges": [{"source": "lint", "target": "fix", "target_port": "in"}]},
            "edge 0: node 'fix' has no port 'in'",
        ),
    ],
)
def test_a_faulty_stored_drawing_is_refused(change, message):
    with pytest.raises(LayeredRoutingError, match=message):
        draw(draw(SAMPLES / "build.graphml").to_dict() | change)
