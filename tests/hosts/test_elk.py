import json
import random
from copy import deepcopy
from itertools import product
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest

from layered_routing import LayeredRoutingError, draw, verify
from layered_routing.files.source import Source
from layered_routing.hosts.elk import read_elk
from tests.damage import assert_survives_damage
from tests.hosts.elk_documents import (
    edge,
    faults,
    graph,
    node,
    on_canvas,
    points,
    rerouted,
    without,
)
from tests.js.hosts import lay_out
from tests.oracles import drawing_faults

SAMPLE = Path(__file__).parents[2] / "samples" / "dataflow.elk.json"
DIRECTIONS = ["down", "up", "right", "left"]


def sample():
    return json.loads(SAMPLE.read_text())


def test_the_sample_is_rerouted_and_nothing_else_changes():
    document = sample() | {"notes": {"kept": [1, None]}}
    document["edges"][0]["sections"][0]["width"] = "bus"
    given = deepcopy(document)
    written = rerouted(document)
    assert document == given
    assert faults(written) == [] and on_canvas(written)
    assert written["children"] == given["children"]
    ours = "startPoint", "bendPoints", "endPoint", "junctionPoints", "x", "y"
    assert without(written, *ours) == without(given, *ours)
    assert [points(own) for own in written["edges"]] == [
        own["points"] for own in draw(SAMPLE).to_dict()["edges"]
    ]


def test_each_junction_is_listed_once_on_an_edge_that_turns_there():
    document = sample()
    document["edges"][0]["junctionPoints"] = [{"x": -1, "y": -1}]
    listed = []
    for own in rerouted(document)["edges"]:
        junctions = [[point["x"], point["y"]] for point in own.get("junctionPoints", [])]
        assert all(point in points(own) for point in junctions)
        listed += map(tuple, junctions)
    assert listed and sorted(listed) == sorted(draw(SAMPLE).junctions)


def test_nodes_that_may_move_are_written_where_they_end_up():
    written = rerouted(sample(), keep_nodes=False, layer_spacing=150)
    assert written["width"] > sample()["width"] + 400
    assert faults(written) == [] and on_canvas(written)


@pytest.mark.parametrize("direction", DIRECTIONS)
def test_a_graph_with_no_positions_is_placed_first(direction):
    document = without(sample(), "x", "y", "sections", "junctionPoints")
    document["layoutOptions"]["elk.direction"] = direction.upper()
    written = rerouted(document)
    assert faults(written) == [] and on_canvas(written)
    assert all(child["labels"][0]["y"] == -19 for child in written["children"])
    assert draw(written).direction == direction
    assert faults(rerouted(written)) == []


def test_unplaced_ports_go_clockwise_and_face_their_edges():
    def port(name, **options):
        return {"id": name, "width": 4, "height": 4, "layoutOptions": options}

    west = [port(k, **{"port.side": "WEST", "port.index": k}) for k in (1, 0)]
    labelled = port("out") | {"labels": [{"text": "q", "width": 8, "height": 8}]}
    document = graph(
        [node("a", 0, 0, ports=[*west, labelled]), node("b", 0, 0)], [edge("out", "b")]
    )
    ports = rerouted(document)["children"][0]["ports"]
    assert [(port["x"], round(port["y"])) for port in ports] == [(-4, 7), (-4, 19), (40, 13)]
    assert (ports[2]["labels"][0]["x"], ports[2]["labels"][0]["y"]) == (5, 5)


def test_missing_sizes_fit_the_label_unless_one_is_asked_for():
    document = graph([{"id": "a", "labels": [{"text": "a rather long name"}]}, node("b")])
    assert rerouted(document)["children"][0]["width"] > 100
    sized = rerouted(document, node_size=(70, 20))["children"]
    assert [(child["width"], child["height"]) for child in sized] == [(70, 20), (40, 30)]


def test_another_direction_places_the_graph_anew_and_says_so():
    written = rerouted(sample(), direction="down")
    assert written["layoutOptions"]["elk.direction"] == "DOWN"
    assert written["height"] > written["width"] and faults(written) == []
    older = graph([node("a")], properties={"spacing": 9})
    assert rerouted(older, direction="up")["properties"] == {"spacing": 9, "elk.direction": "UP"}


@pytest.mark.parametrize("group", ["layoutOptions", "properties"])
@pytest.mark.parametrize("key", ["direction", "elk.direction", "org.eclipse.elk.direction"])
@pytest.mark.filterwarnings("ignore:.*must be spelt")
def test_the_direction_has_many_spellings(group, key):
    # These positions would also do for a flow to the right, which is the default.
    document = graph([node("a", 0, 0), node("b", 90, 90)], [edge("a", "b")])
    assert draw(document).direction == "right"
    assert draw(document | {group: {key: "DOWN"}}).direction == "down"


def test_the_older_spelling_of_edges_with_numeric_ids():
    stale = {"sourcePoint": {"x": 1, "y": 1}, "bendPoints": [{"x": 2, "y": 2}]}
    document = graph(
        [node(0, 0, 0, ports=[{"id": 0, "x": 40, "y": 10}]), node(2, 100, 60)],
        [{"id": 7, "source": 0, "sourcePort": 0, "target": "2"} | stale],
    )
    route = draw(document).route(0, 2, 7)
    assert route.source_port == 0 and route.points[0] == (40, 10)
    (written,) = rerouted(document)["edges"]
    corners = [written["sourcePoint"], *written["bendPoints"], written["targetPoint"]]
    assert [(point["x"], point["y"]) for point in corners] == list(route.points)
    assert points(written) == [list(point) for point in route.points]


def test_a_stated_side_settles_a_corner_but_not_a_port_that_lies_elsewhere():
    def side(stated, x, y):
        port = {"id": "p", "x": x, "y": y, "properties": {"port.side": stated}}
        return draw(graph([node("a", 0, 0, ports=[port])])).nodes["a"].ports[0].side

    assert [side("EAST", 40, 0), side("NORTH", 40, 0)] == ["right", "top"]
    assert side("WEST", 40, 15) == "right"


def test_labels_of_ports_are_obstacles():
    port = {
        "id": "p",
        "x": 40,
        "y": 5,
        "labels": [{"text": "q", "x": 1, "y": 1, "width": 50, "height": 9}],
    }
    document = graph([node("a", 0, 0, ports=[port]), node("b", 130, 80)], [edge("p", "b")])
    assert draw(document).routes[0].points[1][0] > 40 + 1 + 50


def test_several_labels_are_stacked():
    labels = [{"text": text, "width": 10 * len(text), "height": 12} for text in ("four", "to")]
    written = rerouted(graph([node("a"), node("b")], [edge("a", "b", labels=labels)]))
    upper, lower = written["edges"][0]["labels"]
    assert (lower["x"] - upper["x"], lower["y"] - upper["y"]) == (10, 12)


PAIR = [node("a", 0, 0, ports=[{"id": "p"}]), node("b", 90, 0)]


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (graph([node("a", children=[node("a")])]), r"node 'a': children\[0\]: duplicate node id"),
        (graph([node("a"), node("a")]), r"children\[1\]: duplicate node id 'a'"),
        (graph([node("a", ports=[{"id": 1}] * 2)]), "node 'a': duplicate port id 1"),
        (graph([node("a", width=-1)]), "node 'a': width must not be negative"),
        (graph([node("a", 5, 5), node("b")]), "node 'b' has no position, but node 'a' has"),
        (graph(PAIR, [edge("a", "c")]), "edge 'a-c': the target is the unknown node or port 'c'"),
        (graph(PAIR, [edge("a", "b", targets=[])]), "edge 'a-b': \"targets\" must be a list"),
        (graph(PAIR, [{"source": "b", "sourcePort": "p"}]), "edge 0: node 'b' has no port 'p'"),
        (graph([PAIR[0], PAIR[0] | {"id": "b"}], [edge("p", "b")]), "'p' is a port of several"),
        (graph(PAIR, layoutOptions={"direction": "SOUTH"}), "direction must be one of"),
    ],
)
def test_refusals_name_the_place_and_the_cause(document, message):
    with pytest.raises(LayeredRoutingError, match=f"^in.json: .*{message}"):
        draw(Source.from_bytes(json.dumps(document).encode(), "in.json"))


@pytest.mark.parametrize("dropped", [(), ("x", "y", "sections")])
def test_damaged_files(dropped):
    document = without(sample(), *dropped)
    document["children"], document["edges"] = document["children"][2:5], document["edges"][1:7:5]
    text = json.dumps(document)
    assert_survives_damage(lambda source: draw(source).export("elk"), text, "in.json", count=200)


def random_graph(seed, direction):
    """Ports on all sides and shared, loops, cycles, labels, and often several components."""
    chance = random.Random(seed)
    children, ends = [], []
    for name in "abcdefgh":
        sides = chance.sample(["NORTH", "EAST", "SOUTH", "WEST"], chance.choice([0, 2, 4]))
        ports = [
            {"id": name + side, "width": 6, "height": 6, "layoutOptions": {"elk.port.side": side}}
            for side in sides
        ]
        # ELK would put an outside label right in the way of a port, or of the flow.
        beside = "H_LEFT V_CENTER" if direction in ("down", "up") else "H_LEFT V_TOP"
        placement = "H_CENTER V_CENTER INSIDE" if ports else f"{beside} OUTSIDE"
        options = {
            "elk.portConstraints": chance.choice(["FIXED_SIDE", "FREE"]) if ports else "FREE",
            "elk.nodeLabels.placement": placement,
        }
        label = {"text": name, "width": 10 if ports else 60, "height": 12}
        children.append(node(name, ports=ports, labels=[label], layoutOptions=options))
        ends += [port["id"] for port in ports] or [name]
    labels = [[], [], [{"text": "ok", "width": 20, "height": 12}]]
    edges = [
        edge(*chance.choices(ends, k=2), id=k, labels=chance.choice(labels))
        for k in range(chance.choice([5, 12]))
    ]
    options = {"elk.direction": direction.upper()}
    return graph(children, edges, layoutOptions=options)


@pytest.mark.filterwarnings("ignore::layered_routing.LayeredRoutingWarning")
def test_layouts_by_elkjs():
    directions = DIRECTIONS * 4
    results = []
    for direction, document in zip(
        directions, lay_out("elk", [random_graph(*case) for case in enumerate(directions)])
    ):
        assert draw(document).direction == direction
        written = rerouted(document)
        assert faults(written) == [] and written["children"] == document["children"]
        results.append(written)
    assert len(lay_out("elk", results)) == len(results), "ELK takes back what we wrote"


def test_components_that_elkjs_packs_with_layers_of_their_own():
    children = [node("a"), node("b"), node("c", width=120), node("d")]
    (document,) = lay_out("elk", [graph(children, [edge("a", "b"), edge("c", "d")])])
    _, b, c, _ = document["children"]
    assert b["x"] < c["x"] + c["width"], "no gap runs across both components"
    written = rerouted(document)
    assert faults(written) == [] and written["children"] == document["children"]


@pytest.fixture(scope="module")
def by_elkjs():
    def triangle(**options):
        port = {"id": "p", "width": 4, "height": 4}
        head = {"text": "1", "width": 9, "height": 9}
        head["layoutOptions"] = {"elk.edgeLabels.placement": "HEAD"}
        inner = [edge("b", "c", labels=[head])]
        children = [node("a", ports=[port]), node("b", edges=inner), node("c")]
        return graph(children, [edge("p", "b"), edge("p", "c")], x=70, y=20, layoutOptions=options)

    graphs = {
        direction: triangle(**{"elk.direction": direction.upper()}) for direction in DIRECTIONS
    }
    graphs["ROOT"] = triangle(**{"elk.json.shapeCoords": "ROOT", "elk.json.edgeCoords": "ROOT"})
    graphs["PARENT"] = triangle(**{"elk.json.edgeCoords": "PARENT"})
    return dict(zip(graphs, lay_out("elk", list(graphs.values()))))


@pytest.mark.parametrize("direction", DIRECTIONS)
def test_a_direction_that_the_file_does_not_state_is_seen_in_the_layout(by_elkjs, direction):
    assert draw(by_elkjs[direction] | {"layoutOptions": {}}).direction == direction


@pytest.mark.parametrize("system", ["right", "ROOT", "PARENT"])
def test_every_coordinate_system_and_an_edge_inside_a_node(by_elkjs, system):
    document = by_elkjs[system]
    assert draw(document).to_dict() == draw(by_elkjs["right"]).to_dict()
    written = rerouted(document)
    assert without(written["children"], "edges") == without(document["children"], "edges")
    assert points(written["edges"][0])[0] == points(document["edges"][0])[0]
    assert points(written["children"][1]["edges"][0])[-1] == pytest.approx(
        points(document["children"][1]["edges"][0])[-1]
    )


@pytest.mark.parametrize("system", ["right", "ROOT", "PARENT"])
def test_a_head_label_stays_by_the_head(by_elkjs, system):
    def offset(document):
        (own,) = document["children"][1]["edges"]
        (label,), (x, y) = own["labels"], points(own)[-1]
        return label["x"] - x, label["y"] - y

    written = rerouted(by_elkjs[system], keep_nodes=False, layer_spacing=100)
    assert written["width"] > by_elkjs[system]["width"]
    assert offset(written) == pytest.approx(offset(by_elkjs[system]))


@pytest.mark.parametrize("attributes", [{}, {"label": "x", "weight": 2}, {"width": 9, "height": 9}])
@pytest.mark.parametrize("edges", [[], [(0, 1), (0, 2)], [(0, 1), (1, 2)]])
def test_a_tree_from_networkx_is_not_taken_for_elk(edges, attributes):
    tree = nx.DiGraph(edges)
    tree.add_nodes_from([0, *tree], **attributes)
    with pytest.raises(LayeredRoutingError, match="tree"):
        draw(nx.tree_data(tree, 0))


def test_nodes_with_no_edges_are_still_elk():
    assert list(draw({"id": "g", "children": [node("a"), node("b")]}).nodes) == ["a", "b"]
    assert draw({"id": "root", "children": []}).nodes == {}


def test_labels_side_by_side_in_a_node_are_drawn_so():
    labels = [
        {"text": text, "x": x, "y": 5, "width": 40, "height": 14}
        for text, x in (("left", 5), ("right", 55))
    ]
    child = {"id": "a", "width": 100, "height": 24, "labels": labels}
    picture = ElementTree.fromstring(draw({"id": "g", "children": [child]}).to_svg())
    left, right = picture.findall(".//{*}text")
    assert (left.text, right.text) == ("left", "right") and left.get("y") == right.get("y")


def hyperedge(sources, targets, *, ports):
    def own(name, side):
        port = {"id": name + ".p", "width": 6, "height": 6, "layoutOptions": {"side": side}}
        return node(name, ports=[port] * ports)

    children = [own(name, "EAST") for name in sources] + [own(name, "WEST") for name in targets]
    ends = [[name + ".p" * ports for name in names] for names in (sources, targets)]
    label = {"text": "bus", "width": 20, "height": 12}
    return graph(children, [{"id": "h", "sources": ends[0], "targets": ends[1], "labels": [label]}])


@pytest.mark.parametrize("ports", [True, False])
@pytest.mark.parametrize(("sources", "targets"), [("a", "xyz"), ("abc", "x"), ("ab", "xy")])
def test_a_hyperedge_is_one_net_whose_sections_form_a_tree(sources, targets, ports):
    document = hyperedge(sources, targets, ports=ports)
    drawing = draw(document)
    assert [(r.source, r.target) for r in drawing.routes] == list(product(sources, targets))
    assert drawing_faults(drawing.to_dict()) == []
    assert sum(route.label is not None for route in drawing.routes) == 1
    assert verify(drawing.to_dict()) == []

    written = json.loads(drawing.export("elk"))
    (own,) = written["edges"]
    sections = {section["id"]: section for section in own["sections"]}
    ink = nx.MultiDiGraph()
    for section in sections.values():
        start, *_, end = map(tuple, points({"sections": [section]}))
        ink.add_edge(section.get("incomingShape", start), section.get("outgoingShape", end))
        assert ("outgoingShape" in section) != ("outgoingSections" in section)
        for after in section.get("outgoingSections", []):
            assert sections[after]["startPoint"] == section["endPoint"]
            assert section["id"] in sections[after]["incomingSections"]
    assert nx.is_tree(ink)
    assert {end for end, degree in ink.degree if degree == 1} == {*own["sources"], *own["targets"]}
    assert all(ink.degree[end] > 2 for end in ink if isinstance(end, tuple))

    read_back = read_elk(written, {}).graph
    dx, dy = (written["children"][0][key] - getattr(drawing.nodes["a"], key) for key in "xy")
    for again, route in zip(read_back.edges, drawing.routes, strict=True):
        assert [v for x, y in again.waypoints for v in (x - dx, y - dy)] == pytest.approx(
            [v for point in route.points for v in point]
        )


def test_ports_that_nearly_line_up_are_joined_by_a_straight_line():
    def ports(name, x, pitch):
        return [
            {"id": f"{name}{k}", "x": x, "y": 2 + k * pitch, "width": 6, "height": 6}
            for k in range(3)
        ]

    children = [
        node("a", 0, 0, ports=ports("a", 40, 10)),
        node("b", 99, 0, ports=ports("b", -6, 9)),
    ]
    written = rerouted(graph(children, [edge(f"a{k}", f"b{k}") for k in range(3)]))
    assert [len(points(own)) for own in written["edges"]] == [2, 2, 2]
    assert faults(written) == []


def test_the_route_of_a_node_that_was_dragged_away_is_forgotten(by_elkjs):
    document = deepcopy(by_elkjs["right"])
    document["children"][2]["y"] += 200
    kept = {e.key: bool(e.waypoints) for e in read_elk(document, {}).graph.edges}
    assert kept == {"p-b": True, "p-c": False, "b-c": False}
    (own,) = rerouted(document)["children"][1]["edges"]
    (label,), (x, y) = own["labels"], points(own)[-1]
    assert abs(label["x"] - x) < 30 and abs(label["y"] - y) < 30 and y > 200
