import random
import subprocess
import sys
from collections import defaultdict
from itertools import pairwise

import fast_sugiyama
import igraph
import pytest
from grandalf import graphs as grandalf
from grandalf.layouts import SugiyamaLayout, VertexViewer

from layered_routing import LayeredRoutingError, draw
from layered_routing.hosts import from_fast_sugiyama, from_grandalf, from_igraph
from tests.oracles import drawing_faults

DIRECTIONS = ["down", "up", "right", "left"]
TRIANGLE = [("a", "b"), ("b", "c"), ("a", "c")]


def connected_edges(seed, size=10):
    """A chain with chords, so that many edges are long; some run backward, and one is a loop."""
    chance = random.Random(seed)
    pairs = [(chance.randrange(max(k - 3, 0), k), k) for k in range(1, size)]
    pairs += [chance.sample(range(size), 2) for _ in range(6)]
    return [(f"n{a}", f"n{b}") for a, b in [*pairs, (3, 3)]]


def grandalf_layouts(edges, drawn=True):
    vertices = {name: grandalf.Vertex(name) for edge in edges for name in edge}
    for k, vertex in enumerate(vertices.values()):
        vertex.view = VertexViewer(40 + 15 * (k % 3), 30 + 10 * (k % 2))
    links = [grandalf.Edge(vertices[source], vertices[target]) for source, target in edges]
    layouts = [SugiyamaLayout(part) for part in grandalf.Graph([*vertices.values()], links).C]
    for layout in layouts if drawn else ():
        layout.init_all()
        layout.draw()
    return layouts


# Each host gives the placed graph, and its own positions of the nodes and the dummies by id.


def by_grandalf(edges, direction="down"):
    layouts = grandalf_layouts(edges)
    spots = {getattr(v, "data", v): v.view.xy for layer in layouts[0].layers for v in layer}
    return from_grandalf(*layouts, direction=direction), spots


def by_igraph(edges, direction="down"):
    graph = igraph.Graph.TupleList(edges, directed=True)
    layout = graph.layout_sugiyama()
    dummies = [point for route in layout.edge_routing for point in route]
    spots = dict(zip(graph.vs["name"], layout)) | dict(enumerate(dummies))
    return from_igraph(graph, layout, direction=direction), spots


def by_fast_sugiyama(edges, direction="down"):
    layouts = fast_sugiyama.from_edges([(a, b) for a, b in edges if a != b])
    spots = {name: (x, -y) for name, (x, y) in layouts.to_dict().items()}
    return from_fast_sugiyama(edges, layouts, direction=direction), spots


HOSTS = [by_grandalf, by_igraph, by_fast_sugiyama]


def order_in_layers(drawing):
    """For each layer its nodes from left to right, with None for each edge that passes it."""
    along = int(drawing.direction in ("down", "up"))
    found = []
    for layer in drawing.layers:
        middle = (layer.start + layer.end) / 2
        items = [((drawing.nodes[n].x, drawing.nodes[n].y)[1 - along], n) for n in layer.nodes]
        items += [
            (a[1 - along], None)
            for route in drawing.routes
            if route.source not in layer.nodes and route.target not in layer.nodes
            for a, b in pairwise(route.points)
            if min(a[along], b[along]) < middle < max(a[along], b[along])
        ]
        found.append([name for _, name in sorted(items, key=lambda item: item[0])])
    return found


@pytest.mark.parametrize("host", HOSTS)
@pytest.mark.parametrize(("seed", "direction"), list(enumerate(DIRECTIONS * 2)))
def test_the_hosts_layers_order_and_corridors_are_kept(host, seed, direction):
    edges = connected_edges(seed)
    placed, spots = host(edges, direction)
    drawing = draw(placed)
    assert drawing.direction == direction and drawing_faults(drawing.to_dict()) == []
    assert sorted((route.source, route.target) for route in drawing.routes) == sorted(edges)
    layers = defaultdict(list)
    for name, (_, y) in sorted(spots.items(), key=lambda item: tuple(item[1])[::-1]):
        layers[y].append(name if name in drawing.nodes else None)
    assert any(None in layer for layer in layers.values())
    assert order_in_layers(drawing) == list(layers.values())


@pytest.mark.parametrize(
    "place",
    [
        lambda edges: from_grandalf(*grandalf_layouts(edges)),
        lambda edges: from_igraph(igraph.Graph.TupleList(edges, directed=True)),
        lambda edges: from_fast_sugiyama(edges, fast_sugiyama.from_edges(edges)),
    ],
    ids=["grandalf", "igraph", "fast-sugiyama"],
)
def test_components_lie_side_by_side(place):
    placed = place([(part + a, part + b) for a, b in TRIANGLE for part in "xyz"])
    assert {(edge.source, edge.target) for edge in placed.graph.edges if edge.waypoints} == {
        (part + "a", part + "c") for part in "xyz"
    }
    drawing = draw(placed)
    assert drawing_faults(drawing.to_dict()) == [] and drawing.crossings == 0
    assert [sorted(layer.nodes) for layer in drawing.layers] == [
        [part + name for part in "xyz"] for name in "abc"
    ]


def test_grandalfs_own_positions_can_be_kept():
    (layout,) = grandalf_layouts([*TRIANGLE, ("a", "d"), ("c", "a")])
    drawing = draw(from_grandalf(layout), keep_nodes=True, track_spacing=4)
    for vertex in layout.g.V():
        node = drawing.nodes[vertex.data]
        assert (node.width, node.height) == (vertex.view.w, vertex.view.h)
        assert (node.x + node.width / 2, node.y + node.height / 2) == vertex.view.xy


@pytest.mark.parametrize("data", [None, "same", []])
def test_grandalfs_vertices_are_numbered_if_their_data_will_not_do(data):
    (layout,) = grandalf_layouts(TRIANGLE)
    for vertex in layout.g.V():
        vertex.data = data
    assert list(draw(from_grandalf(layout)).nodes) == [0, 1, 2]


def test_igraphs_labels_given_layers_and_undirected_edges():
    graph = igraph.Graph([(0, 1), (0, 2)], vertex_attrs={"label": ["top", None, "end"]})
    graph.es["label"] = [None, "far"]
    layout = graph.layout_sugiyama(layers=[0, 2, 7], hgap=3, vgap=5)
    drawing = draw(from_igraph(graph, layout, node_size=(70, 20)))
    assert [layer.nodes for layer in drawing.layers] == [(0,), (1,), (2,)]
    assert [(n.label, n.width) for n in drawing.nodes.values()] == [
        ("top", 70),
        ("1", 70),
        ("end", 70),
    ]
    assert drawing.route(2, 0, 1).label.text == "far"


@pytest.mark.parametrize("placed", [from_igraph, lambda graph: graph], ids=["by igraph", "by dot"])
def test_igraphs_colours_are_drawn_whoever_places_the_graph(placed):
    graph = igraph.Graph([(0, 1), (0, 2)], directed=True)
    graph.vs["color"] = ["gold", (0, 0, 1), None]
    graph.vs["frame_color"] = [None, "#ff0000", None]
    graph.vs["label_color"] = [None, "white", None]
    graph.es["color"] = [(0, 1, 0), None]
    drawing = draw(placed(graph))
    assert [(n.fillcolor, n.color, n.fontcolor) for n in drawing.nodes.values()] == [
        ("gold", None, None),
        ("#0000ff", "#ff0000", "white"),
        (None, None, None),
    ]
    assert [route.color for route in drawing.routes] == ["#00ff00", None]


def test_bends_that_igraph_files_under_the_wrong_edge_are_ignored():
    graph = igraph.Graph.TupleList(TRIANGLE, directed=True)
    layout = graph.layout_sugiyama()
    layout.edge_routing.reverse()
    assert not any(edge.waypoints for edge in from_igraph(graph, layout).graph.edges)


def test_fast_sugiyamas_dummy_may_bear_the_id_of_another_components_node():
    layouts = fast_sugiyama.from_edges([(0, 1), (1, 2), (0, 2)])
    (dummy,) = layouts.to_dict().keys() - {0, 1, 2}
    layouts += fast_sugiyama.from_edges([(dummy, "z")])
    placed = from_fast_sugiyama([(0, 1), (1, 2), (0, 2), (dummy, "z")], layouts)
    assert {node.id: node.layer for node in placed.graph.nodes.values()} == {
        0: 0,
        1: 1,
        2: 2,
        dummy: 0,
        "z": 1,
    }
    assert len(placed.graph.edges[2].waypoints) == 1

    clashing = [(0, 1), (1, dummy), (0, dummy)]
    with pytest.raises(
        LayeredRoutingError, match=f"a dummy vertex the id of node {dummy}; use text"
    ):
        from_fast_sugiyama(clashing, fast_sugiyama.from_edges(clashing))


def test_fast_sugiyama_without_dummies():
    layouts = fast_sugiyama.from_edges(TRIANGLE, dummy_vertices=False)
    assert drawing_faults(draw(from_fast_sugiyama(TRIANGLE, layouts)).to_dict()) == []


RING = igraph.Graph.Ring(3)
LAYOUTS = fast_sugiyama.from_edges(TRIANGLE)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: from_grandalf(TRIANGLE), "expected grandalf's SugiyamaLayout"),
        (lambda: from_grandalf(*grandalf_layouts(TRIANGLE, drawn=False)), r"draw\(\) first"),
        (lambda: from_igraph(RING.layout_sugiyama(), RING), "expected an igraph graph"),
        (lambda: from_igraph(RING, RING.layout_circle()), "this graph's layout_sugiyama"),
        (lambda: from_igraph(RING + 1, RING.layout_sugiyama()), "this graph's layout_sugiyama"),
        (lambda: from_igraph(RING, RING.layout_sugiyama(), direction="LR"), "direction must be"),
        (lambda: from_igraph(RING, RING.layout_sugiyama(), node_size=9), "expected node_size"),
        (lambda: from_fast_sugiyama(TRIANGLE, LAYOUTS.to_dict()), "the result of from_edges"),
        (lambda: from_fast_sugiyama([*TRIANGLE, ("c", "d")], LAYOUTS), "'d' is not in the layout"),
        (lambda: from_fast_sugiyama([("b", "c")], LAYOUTS), "the node 'a', but the edges do not"),
    ],
)
def test_refusals_name_the_cause(call, message):
    with pytest.raises(LayeredRoutingError, match=message):
        call()


def test_no_host_is_imported():
    code = "import sys, layered_routing.hosts; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"grandalf", "igraph", "fast_sugiyama"} & set(modules)


def test_grandalfs_yspace_is_the_distance_between_layers():
    (layout,) = grandalf_layouts([("a", "b")])
    layout.yspace = 85
    layout.draw()
    a, b = draw(from_grandalf(layout)).nodes.values()
    first, second = (vertex.view.xy[1] for vertex in layout.g.V())
    assert abs(b.y + b.height / 2 - a.y - a.height / 2) == abs(second - first) == 35 + 85
