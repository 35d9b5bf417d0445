import io

import networkx as nx
import pytest

from layered_routing import LayeredRoutingError, LayeredRoutingWarning
from layered_routing.files.source import Source
from layered_routing.formats.edge_list import read_edge_list
from tests.damage import assert_survives_damage

SAME_GRAPH = [
    "source,target,label\n007,東京,go on\n東京,NA\n",
    "Label;To;From\ngo on;東京;007\n;NA;東京\n",
    "007\t東京\tgo on\n東京\tNA\n",
    '# a list, by hand\n007 東京 "go on"\n\n東京  NA # last\n',
    '# a list\n007 -> 東京: go on # first\n"NA" <- 東京;\n',
    "007 東京 {'label': 'go on'}\n東京 NA {}\n",
]


def read(text, name="in"):
    return read_edge_list(Source.from_bytes(text.encode(), name))


def ends(record):
    return [edge[:2] for edge in record.edges]


@pytest.mark.parametrize("text", SAME_GRAPH)
def test_the_same_graph(text):
    record = read(text)
    assert record.nodes == {"007": {}, "東京": {}, "NA": {}}
    assert record.edges == [("007", "東京", {"label": "go on"}), ("東京", "NA", {})]
    assert record.directed


def test_named_columns_become_attributes():
    record = read("id,from,to,Source Port,weight\ne,a,b,out,2")
    assert record.edges == [("a", "b", {"id": "e", "source_port": "out", "weight": "2"})]


def test_chains_lone_nodes_and_marks_inside_names():
    record = read('alone\nNew York->std::list --> "x -> #y"')
    assert list(record.nodes) == ["alone", "New York", "std::list", "x -> #y"]
    assert ends(record) == [("New York", "std::list"), ("std::list", "x -> #y")]


def test_each_line_has_its_own_arrowheads():
    record = read("b -- a\nc <-> a\na -> d")
    assert record.edges == [
        ("b", "a", {"directed": False}),
        ("c", "a", {"source_arrow": True}),
        ("a", "d", {}),
    ]


@pytest.mark.parametrize(
    ("text", "name"), [("a,b,x -> y", "in.csv"), ("from,to,label\na,b,x -> y\nb,c,y -> z", "in")]
)
def test_an_arrow_in_a_cell_is_text(text, name):
    assert read(text, name).edges[0] == ("a", "b", {"label": "x -> y"})


@pytest.mark.parametrize("delimiter", " ,\t")
@pytest.mark.parametrize("data", [True, False])
@pytest.mark.parametrize("graph", [nx.path_graph(4), nx.grid_2d_graph(2, 2)])
def test_what_networkx_writes(graph, data, delimiter):
    nx.set_edge_attributes(graph, 0.5, "weight")
    nx.set_edge_attributes(graph, "a, #b -> c", "label")
    file = io.BytesIO()
    nx.write_edgelist(graph, file, delimiter=delimiter, data=data)
    assert read(file.getvalue().decode()).edges == [
        (str(u), str(v), attributes if data else {}) for u, v, attributes in graph.edges(data=True)
    ]


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("caller,callee\na,b\nb,c", "line 1 is read as an edge"),
        ("Calls\na,b\nb,c", "line 1 is passed over as a title"),
    ],
)
def test_a_doubtful_first_line_is_pointed_out(text, doubt):
    with pytest.warns(LayeredRoutingWarning, match=f"in: {doubt}"):
        assert ends(read(text))[-2:] == [("a", "b"), ("b", "c")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b\nc,", "line 2: the target is missing"),
        ("a -> b\n-> c", "line 2: the source is missing"),
        ("a -> b\nb -> c\nc d", "line 3: expected an edge like a -> b"),
        ("id,from,to\ne,a,b\ne,b,c", "line 3: duplicate edge id 'e'"),
        ("e1,a,b\ne2,b,c", "line 1: cannot tell"),
        ("a b\nNew York Los Angeles", "line 2: cannot tell"),
        ("a b c\nb c\nc a", "line 1: cannot tell"),
        ("a - b\nc - d", "line 1: cannot tell"),
        ("New York Boston {}", "line 1: cannot tell"),
        ("a b {'x': open}", "line 1: cannot read the attributes"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(LayeredRoutingError, match=f"^in: {message}"):
        read(text)


@pytest.mark.parametrize("text", SAME_GRAPH)
def test_damaged_files(text):
    assert_survives_damage(read_edge_list, text, "in")
