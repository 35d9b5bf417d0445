import json

import networkx as nx
import pytest

from layered_routing import LayeredRoutingError
from layered_routing.errors import located
from layered_routing.files.json_syntax import parse_json
from layered_routing.files.source import Source
from layered_routing.formats.node_link import node_link_record
from tests.damage import assert_survives_damage


def read_node_link(source):
    with located(source.name):
        return node_link_record(parse_json(source.text))


def read(document):
    return read_node_link(Source.from_bytes(json.dumps(document).encode(), "in"))


@pytest.mark.parametrize("key", ["edges", "links"])
def test_what_networkx_writes(key):
    graph = nx.Graph()
    graph.add_node((0, (1, 2)), pos=(3, 4), shape="circle", group=[1])
    graph.add_edge((0, (1, 2)), 7, label=5)
    record = read(nx.node_link_data(graph, edges=key))
    assert record.nodes == {(0, (1, 2)): {"pos": (3, 4), "shape": "circle", "group": [1]}, 7: {}}
    assert record.edges == [((0, (1, 2)), 7, {"label": "5"})]
    assert not record.directed


@pytest.mark.parametrize(
    ("nodes", "link", "ends"),
    [
        ([{"name": "a"}, {"name": "b"}], {"source": 1, "target": 0}, (1, 0)),
        ([{"name": "a"}, {"name": "b"}], {"source": "b", "target": "a"}, (1, 0)),
        ([{"id": "a"}, {"id": "b"}], {"source": 1, "target": 0}, ("b", "a")),
        ([{"id": 1}, {"id": 0}], {"source": 1, "target": 0}, (1, 0)),
        ([{"id": 1}, {"id": 2}], {"from": "2", "to": "1"}, (2, 1)),
        (["a", "b"], {"source": {"id": "b"}, "target": {"id": "a"}}, ("b", "a")),
    ],
)
def test_ways_to_name_a_node(nodes, link, ends):
    assert read({"nodes": nodes, "links": [link]}).edges == [(*ends, {})]


def test_edges_alone():
    assert list(read([["b", "a"], ["a", "c"]]).nodes) == ["b", "a", "c"]


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({"x": "1.5", "y": 2, "Width": "40"}, {"pos": (1.5, 2), "width": 40}),
        ({"pos": "1,2!", "layer": "3"}, {"pos": (1, 2), "layer": "3"}),
        ({"pos": {"x": 1, "y": 2}, "height": None}, {"pos": (1, 2)}),
        ({"x": [0.1, 0.2], "y": 1}, {"x": [0.1, 0.2], "y": 1}),
        ({"name": "A", "shape": "star"}, {"name": "A", "label": "A"}),
    ],
)
@pytest.mark.filterwarnings("ignore:.*unknown shape")
def test_node_attributes(given, expected):
    assert read({"nodes": [{"id": "a", **given}]}).nodes["a"] == expected


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ({"nodes": ["a", "a"]}, "node 1: duplicate node id 'a'"),
        ({"nodes": [{"id": None}]}, "node 0: id must be text or a number"),
        ({"nodes": [{"id": 1, "height": -3}]}, "node 0: height must not be negative"),
        ({"nodes": [{"id": 1, "pos": "left"}]}, "node 0: expected pos as x and y"),
        ({"nodes": ["a"], "edges": [["a", "z"]]}, "edge 0: the target is the unknown node 'z'"),
        ({"nodes": [1, 2], "edges": [[1, 0]]}, "edge 0: the target is the unknown node 0"),
        ([{"id": "e", "source": 1, "target": 2}] * 2, "edge 1: duplicate edge id 'e'"),
        ({"edges": [[1, 2]], "links": [[2, 1]]}, 'has both "edges" and "links"'),
        ({"nodes": [], "adjacency": []}, "this is networkx's adjacency format"),
        ({"nodes": {}}, '"nodes" must be a list'),
        ({"elements": []}, "expected an object with"),
    ],
)
def test_refusals(document, message):
    with pytest.raises(LayeredRoutingError, match=f"^in: {message}"):
        read(document)


def test_damaged_files():
    document = {"nodes": [{"id": [1], "pos": [0, 1]}, {"id": "b"}], "links": [[0, 1]]}
    assert_survives_damage(read_node_link, json.dumps(document), "in.json", count=600)
