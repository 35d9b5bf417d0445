"""A drawing's JSON loses nothing, means one thing, and is refused clearly when it is broken."""

import json
from dataclasses import replace

import pytest

from layered_routing import (
    Cluster,
    Drawing,
    Edge,
    Label,
    Layer,
    LayeredRoutingError,
    Node,
    Port,
    draw,
    verify,
)
from layered_routing.files.json_syntax import parse_json
from layered_routing.formats.stored_drawing import load_drawing, read_stored_drawing
from layered_routing.geometry import Box
from layered_routing.model.checks import checked_graph
from layered_routing.model.drawing import route_of
from layered_routing.model.problem import LaidOut
from tests.damage import assert_survives_damage

NODES = [
    Node("a", 20, 40, 60, 30, label="A", ports=[Port("p", 20, 30, 8, 4, play=2, anchor=(1, 4))]),
    Node("b", 20, 200, 60, 30, shape="diamond", outside_labels=[Label("n", 9, 9, 60, 0)]),
]
CLUSTERS = [
    Cluster(
        "in",
        10,
        30,
        90,
        60,
        ["a"],
        ports=[Port("q", 90, 20, 4, 4)],
        direction="right",
        outside_labels=(Label("q", 6, 9, 96, 8),),
    ),
    Cluster("out", 0, 0, 140, 110, ["a", "in"], "Outer", title=Label("Outer", 30, 12, 50, 4)),
]
EDGES = [
    Edge(
        "a",
        "b",
        source_port="p",
        key=7,
        label="x",
        label_side="on",
        source_arrow=True,
        source_label="1",
        target_label="n",
    ),
    Edge("in", "b", source_port="q", arrows=(5, 12), arrow_widths=(4, 10), style="dotted"),
    Edge("out", "b", directed=False, color="red"),
]
PATHS = [
    [(41, 74), (41, 204)],
    [(104, 52), (120, 52), (120, 170), (60, 170), (60, 205)],
    [(10, 110), (10, 215), (20, 215)],
]


def drawing_of(nodes=NODES, clusters=CLUSTERS, edges=EDGES):
    graph = checked_graph(nodes, edges, clusters)
    corners = {"label": (38, 140), "source_label": (46, 74), "target_label": (28, 180)}
    labels = {kind: Box(*corner, *corner) for kind, corner in corners.items()}
    return Drawing(
        direction="down",
        strategy="greedy",
        nodes=graph.nodes,
        routes=tuple(route_of(e, path, e.label and labels) for e, path in zip(graph.edges, PATHS)),
        layers=(Layer(40, 70, (nodes[0].id,)),),
        clusters=tuple(graph.clusters),
        tracks=2,
        lower_bound=1,
        doglegs=1,
        _given=((0, 0), (0, 1)),
    )


def test_nothing_is_lost(tmp_path):
    drawing = drawing_of()
    drawing.save(tmp_path / "drawing.json")
    for loaded in load_drawing(tmp_path / "drawing.json"), load_drawing(drawing.to_dict()):
        assert loaded == drawing and loaded._given == drawing._given
        assert loaded.export("json") == drawing.export("json")


def test_coordinates_are_absolute_and_members_are_those_at_any_depth():
    data = drawing_of(clusters=[CLUSTERS[0], replace(CLUSTERS[1], members=["in"])]).to_dict()
    inner, outer = data["clusters"]
    assert (inner["parent"], outer["members"], "parent" in outer) == ("out", ["a", "in"], False)
    assert inner["ports"] == [
        {"id": "q", "x": 100, "y": 50, "width": 4, "height": 4, "side": "right"}
    ]
    assert data["nodes"][0]["ports"][0]["anchor"] == [41, 74]
    first, second, third = data["edges"]
    assert [(own["end"], own["text"]) for own in first["end_labels"]] == [
        ("source", "1"),
        ("target", "n"),
    ]
    assert second["arrowheads"] == [
        {"end": "source", "x": 104, "y": 50, "width": 5, "height": 4},
        {"end": "target", "x": 55, "y": 193, "width": 10, "height": 12},
    ]
    assert "arrowheads" not in first | third


def test_what_is_to_be_routed_anew_is_what_was_given():
    problem = read_stored_drawing(drawing_of().to_dict(), {})
    given, again = checked_graph(NODES, EDGES, CLUSTERS), problem.graph
    assert (again.nodes, again.clusters) == (given.nodes, given.clusters)
    assert isinstance(problem.start, LaidOut)
    for old, new, path in zip(given.edges, again.edges, PATHS, strict=True):
        labels = {
            kind: replace(label, x=0, y=0)
            for kind, label in vars(new).items()
            if isinstance(label, Label)
        }
        assert replace(new, **labels) == replace(old, waypoints=tuple(path))


def test_the_hierarchy_outlasts_another_direction():
    drawing = draw(drawing_of().to_dict(), direction="right")
    assert [(own.id, own.parent) for own in drawing.clusters] == [("in", "out"), ("out", None)]
    assert [route.source for route in drawing.routes] == ["a", "in", "out"]
    assert [fault for fault in verify(drawing) if not fault.blemish] == []


def test_each_id_means_one_thing():
    nodes = [Node((1,), 0, 0, 9, 9), Node("(1,)", 0, 50, 9, 9)]
    clusters = [Cluster((1,), 0, 0, 9, 9, [(1,)]), Cluster("(1,)", 0, 0, 9, 99, [(1,), "(1,)"])]
    data = drawing_of(nodes, clusters, [Edge((1,), "(1,)")]).to_dict()
    first, second, inner, outer = (own["id"] for own in data["nodes"] + data["clusters"])
    assert len({first, second, inner, outer}) == 4 and second == "(1,)"
    assert (data["edges"][0]["source"], data["edges"][0]["target"]) == (first, second)
    assert [own["members"] for own in data["clusters"]] == [[first], [first, second, inner]]
    assert [own.parent for own in load_drawing(data).clusters] == [outer, None]


def test_a_port_that_only_routes_name_is_listed():
    drawing = drawing_of()
    routes = tuple(replace(route, target_port="bus") for route in drawing.routes)
    data = replace(drawing, routes=routes).to_dict()
    assert data["nodes"][1]["ports"] == [
        {"id": "bus", "x": 41, "y": 204, "width": 0, "height": 0, "free": True}
    ]
    assert {edge["target_port"] for edge in data["edges"]} == {"bus"}


def test_boxes_that_name_no_end_go_to_the_nearer():
    data = drawing_of().to_dict()
    for edge in data["edges"]:
        for key in edge.keys() & {"end_labels", "arrowheads"}:
            edge[key] = [own | {"end": None} for own in reversed(edge[key])]
    assert load_drawing(data) == drawing_of()


@pytest.mark.parametrize(
    ("part", "change", "message"),
    [
        (None, {"format": "layered-routing/routing"}, "expected a drawing, not a stored 'routing'"),
        (None, {"version": 2}, "version 2 is newer"),
        (None, {"edges": [3]}, r"edges\[0\] must be an object"),
        ("nodes", {"y": None}, r"nodes\[0\]: y is missing"),
        ("nodes", {"id": "b"}, "node 'b': duplicate id"),
        ("nodes", {"ports": [{"id": "p", "x": "left"}]}, r"nodes\[0\]: ports\[0\]: x must be a"),
        ("edges", {"target": "z"}, r"edges\[0\]: unknown node 'z'"),
        ("edges", {"points": [[1]]}, r"edges\[0\]: expected \[x, y\] in points"),
        ("edges", {"end_labels": [{"end": "head"}]}, r"edges\[0\]: end_labels\[0\]: end must be"),
        ("clusters", {"members": ["z"]}, "cluster 'in': unknown node or cluster 'z'"),
        ("clusters", {"members": ["out"]}, "clusters hold each other in a cycle"),
    ],
)
def test_a_refusal_names_the_file_the_place_and_the_cause(part, change, message, tmp_path):
    data = drawing_of().to_dict()
    (data[part][0] if part else data).update(change)
    (tmp_path / "old.json").write_text(json.dumps(data))
    with pytest.raises(LayeredRoutingError, match=f"old.json: {message}"):
        load_drawing(tmp_path / "old.json")


def test_damaged_files_are_judged_and_written_or_refused():
    def read(source):
        drawing = load_drawing(parse_json(source.text))
        return verify(drawing), drawing.export("json")

    assert_survives_damage(read, drawing_of().export("json"), "drawing.json", count=1500)


@pytest.mark.parametrize("order", [1, -1])
def test_a_cluster_may_lie_in_another_of_its_name(order):
    clusters = [Cluster("g", 10, 30, 90, 60, ["a"]), Cluster("g", 0, 0, 140, 250, ["a", "b"])]
    data = drawing_of(clusters=clusters[::order], edges=[]).to_dict()
    for cluster in data["clusters"]:  # as release 0.1.0 wrote them
        cluster |= {"id": "g", "parent": None, "members": {*cluster["members"]} & {"a", "b"}}
    inner, outer = draw(data, keep_nodes=True).to_dict()["clusters"][::order]
    assert inner["parent"] == outer["id"] != inner["id"]
