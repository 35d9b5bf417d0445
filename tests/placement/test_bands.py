"""Lanes and stages, judged from the coordinates in the JSON."""

import json
import random
from itertools import pairwise

import networkx as nx
import pytest

from layered_routing import LayeredRoutingError, LayeredRoutingWarning, draw, verify
from layered_routing.cli import main
from layered_routing.geometry.text import text_size
from layered_routing.model.document import drawing_from

DIRECTIONS = ["down", "up", "right", "left"]
STEPS = [("ask", "check"), ("check", "pack"), ("check", "refuse"), ("pack", "get")]
ROLES = {"Customer": ["ask", "get"], "Sales": ["check", "refuse"], "Stock": ["pack"]}


def span(item, axis):
    start = item["xy"[axis]]
    return start, start + item[("width", "height")[axis]]


def within(inner, outer):
    return all(
        span(outer, axis)[0] - 1e-6 <= span(inner, axis)[0]
        and span(inner, axis)[1] <= span(outer, axis)[1] + 1e-6
        for axis in (0, 1)
    )


def check_pool(data):
    """The bands tile a rectangle in order, and all that is drawn lies in it, off the headings."""
    across = 1 if data["direction"] in ("right", "left") else 0
    nodes = {node["id"]: node for node in data["nodes"]}
    ink = [edge["label"] for edge in data["edges"] if "label" in edge]
    points = (point for edge in data["edges"] for point in edge["points"])
    ink += [{"x": x, "y": y, "width": 0, "height": 0} for x, y in points]
    for kind, axis in (("lanes", across), ("stages", 1 - across)):
        if not (bands := data.get(kind)):
            continue
        if kind == "stages" and data["direction"] in ("up", "left"):
            bands = bands[::-1]
        assert sorted(map(str, nodes)) == sorted(str(n) for b in bands for n in b["members"])
        for a, b in pairwise(bands):
            assert span(a, axis)[1] == pytest.approx(span(b, axis)[0])
            assert span(a, 1 - axis) == span(b, 1 - axis)
        for band in bands:
            held = [c for c in data["clusters"] if c["members"][0] in band["members"]]
            assert all(within(item, band) for item in [*map(nodes.get, band["members"]), *held])
            if title := band.get("title"):
                assert within(title, band)
                assert span(title, 1 - axis)[1] <= span(band, 1 - axis)[0] + band["heading"]
        start, end = span(bands[0], 1 - axis)
        for item in [*ink, *nodes.values()]:
            low, high = span(item, axis)
            assert span(bands[0], axis)[0] < low and high < span(bands[-1], axis)[1]
            low, high = span(item, 1 - axis)
            assert start + bands[0]["heading"] < low and high < end


def ids(bands):
    return [band.id for band in bands]


def mixture(seed):
    """Cycles, loops, labels, loose nodes, clusters, empty bands, and edges against the stages."""
    rng = random.Random(seed)
    count = rng.randint(1, 16)
    graph = nx.MultiDiGraph()
    for k in range(count):
        graph.add_node(
            k, shape=rng.choice(["box", "box", "diamond"]), label="n" * rng.randint(1, 9)
        )
    for _ in range(rng.randint(0, count + 5)):
        label = rng.choice([None, None, "yes", "a longer label"])
        graph.add_edge(rng.randrange(count), rng.randrange(count), label=label)
    options = {"direction": DIRECTIONS[seed % 4], "buses": rng.random() < 0.7}
    cells = dict.fromkeys(graph, ())
    for kind in [["lanes"], ["stages"], ["lanes", "stages"]][seed % 3]:
        titles = ["A", "Sales", "Accounts payable and receivable, overseas", "Stock"]
        options[kind] = {title: [] for title in rng.sample(titles, rng.randint(1, 4))}
        for k in graph:
            band = rng.choice([*options[kind], None])
            options[kind].get(band, []).append(k)
            cells[k] += (band,)
    if rng.random() < 0.5:
        options["clusters"] = {"Team": [k for k in graph if cells[k] == cells[0]][:3]}
    return graph, options


@pytest.mark.parametrize("seed", [*range(36), 57, 72, 295, 305])
def test_any_mixture_makes_a_legible_pool(seed):
    graph, options = mixture(seed)
    drawing = draw(graph, **options)
    data = json.loads(drawing.export("json"))
    check_pool(data)
    for kind in ("lanes", "stages"):
        asked = options.get(kind, {})
        assert [(b["id"], b["members"]) for b in data.get(kind, [])][: len(asked)] == [
            *asked.items()
        ]
    assert verify(drawing) == verify(data) == []
    assert ids(drawing_from(data).lanes) == ids(drawing.lanes)

    again = draw(data).to_dict()
    check_pool(again)
    for kind in ("lanes", "stages"):
        assert [(b["id"], b["members"]) for b in again.get(kind, [])] == [
            (b["id"], b["members"]) for b in data.get(kind, [])
        ]


def with_values(*values):
    graph = nx.path_graph(len(values), nx.DiGraph)
    nx.set_node_attributes(graph, dict(enumerate(values)), "by")
    return graph


@pytest.mark.parametrize("kind", ["lanes", "stages"])
@pytest.mark.parametrize(
    ("values", "order"),
    [
        (["z", "a", "z", "m"], ["z", "a", "m"]),
        ([10, 2.5, 0], [0, 2.5, 10]),
        (["10", "9"], ["9", "10"]),
        ([10, "b", 2], [10, "b", 2]),
        ([None, "a", float("nan"), ""], ["a", None]),
    ],
)
def test_the_order_of_bands_from_an_attribute(kind, values, order):
    drawing = draw(with_values(*values), **{kind: "by"})
    bands = getattr(drawing, kind)
    assert ids(bands) == order
    assert [band.title is None for band in bands] == [name is None for name in order]
    check_pool(drawing.to_dict())


def test_the_steps_of_a_lane_stand_in_one_column():
    nodes = draw([*STEPS, ("check", "ask")], lanes=ROLES).nodes
    assert len({nodes[name].x + nodes[name].width / 2 for name in ("ask", "get")}) == 1


def test_a_line_within_one_lane_stays_in_it():
    edges = [("a", "b"), ("b", "c"), ("c", "a"), ("x", "y"), ("y", "z"), ("z", "x")]
    drawing = draw(edges, lanes={"one": list("abc"), "two": list("xyz")})
    for lane in drawing.lanes:
        routes = [route for route in drawing.routes if route.source in lane.members]
        assert all(lane.x < x < lane.x + lane.width for route in routes for x, _ in route.points)


@pytest.mark.parametrize("direction", ["down", "right"])
def test_a_long_title_wraps_and_gets_room(direction):
    title = "Accounts payable and receivable, for all of our customers overseas"
    lanes = draw(STEPS, direction, lanes={title: ["ask"], "Empty": []}).lanes
    assert lanes[0].title.text.split() == title.split() and "\n" in lanes[0].title.text
    assert text_size(lanes[0].title.text, 13)[0] <= lanes[0].title.width < lanes[0].strip.width
    assert min(lanes[1].width, lanes[1].height) >= 40


def test_a_member_may_be_a_cluster():
    drawing = draw(STEPS, clusters={"Desk": ["check", "refuse"]}, lanes={"Sales": ["Desk"]})
    assert drawing.lanes[0].members == ("check", "refuse")
    assert ids(drawing.clusters) == ["Desk"]


def test_same_layer_and_the_written_order_hold_within_the_lanes():
    edges = [("a", "z"), ("b", "y"), ("c", "x"), ("a", "x")]
    lanes = {"one": ["c", "x", "y"], "two": ["a", "b", "z"]}
    nodes = draw(edges, lanes=lanes, keep_order=True).nodes
    assert sorted("abc", key=lambda name: nodes[name].x) == ["c", "a", "b"]
    assert sorted("xyz", key=lambda name: nodes[name].x) == ["y", "x", "z"]
    nodes = draw(STEPS, lanes=ROLES, same_layer=[["check", "pack"]]).nodes
    assert nodes["check"].y == nodes["pack"].y
    with pytest.warns(LayeredRoutingWarning, match="against the order of the lanes"):
        check_pool(draw(STEPS, lanes=ROLES, same_layer=[["pack", "check"]]).to_dict())


@pytest.mark.parametrize("kind", ["lanes", "stages"])
@pytest.mark.filterwarnings("ignore:the drawing's aspect")
def test_a_stated_shape_breaks_no_band(kind):
    graph = nx.DiGraph([("hub", k) for k in range(24)] + [("x", "y")])
    graph.add_nodes_from("pqrs")
    bands = {"first": ["hub", "x"], "second": [*range(16)], "third": ["y", *"pqrs"]}
    check_pool(draw(graph, aspect=0.7, **{kind: bands}).to_dict())


def test_bands_hold_after_an_edit_and_around_no_nodes():
    before = draw(STEPS, lanes=ROLES)
    assert draw(STEPS, lanes=ROLES, previous=before).to_dict() == before.to_dict()
    swapped = dict(reversed(ROLES.items()))
    after = draw([*STEPS, ("get", "pay")], lanes=swapped, previous=before)
    assert ids(after.lanes) == [*swapped, None]
    check_pool(after.to_dict())
    check_pool(draw(nx.DiGraph(), lanes={"a": [], "b": []}, stages={"c": []}).to_dict())


def test_given_positions_stay_and_get_bands_if_lines_can_part_them():
    graph = nx.DiGraph([("a", "b"), ("b", "c")])
    pos = {"a": (0, 0), "b": (200, 100), "c": (0, 200)}
    bare = draw(graph, pos=pos, keep_nodes=True)
    lanes, stages = {"right": ["b"], "left": ["a", "c"]}, {"early": ["a"]}
    drawing = draw(graph, pos=pos, keep_nodes=True, lanes=lanes, stages=stages)
    assert drawing.nodes == bare.nodes and ids(drawing.lanes) == ["left", "right"]
    check_pool(drawing.to_dict())
    with pytest.warns(LayeredRoutingWarning, match="lanes are left out.*'one' from the rest"):
        drawing = draw(graph, "down", pos=pos, keep_nodes=True, lanes={"one": ["a"]})
    assert drawing.nodes == bare.nodes and not drawing.lanes


@pytest.mark.parametrize("kind", ["lanes", "stages"])
@pytest.mark.parametrize("groups", [("ab", "cd"), ("ac", "bd")])
def test_bands_decide_in_which_direction_given_positions_flow(kind, groups):
    pos = {"a": (0, 0), "b": (200, 0), "c": (0, 200), "d": (200, 200)}
    bands = {names: list(names) for names in groups}
    drawing = draw([("a", "b"), ("c", "d"), ("a", "d")], pos=pos, **{kind: bands})
    assert sorted(ids(getattr(drawing, kind))) == list(groups)
    check_pool(drawing.to_dict())


def test_between_kept_nodes_a_title_wraps_to_the_room_there_is():
    graph, title = nx.DiGraph([("a", "b"), ("b", "c")]), "Accounts payable overseas"
    pos = {"a": (0, 0), "b": (100, 100), "c": (200, 200)}
    lanes = {"first": ["a"], title: ["b"], "last": ["c"]}
    drawing = draw(graph, "down", pos=pos, keep_nodes=True, lanes=lanes)
    assert drawing.nodes == draw(graph, "down", pos=pos, keep_nodes=True).nodes
    assert drawing.lanes[1].title.text.split() == title.split()
    check_pool(drawing.to_dict())


def test_a_stored_drawing_keeps_its_bands_in_another_direction():
    stored = draw(STEPS, "right", lanes=ROLES, stages={"Order": ["ask"]}).to_dict()
    again = draw(stored).to_dict()
    assert again["nodes"] == stored["nodes"]
    assert [lane["height"] for lane in again["lanes"]] == pytest.approx(
        [lane["height"] for lane in stored["lanes"]], abs=8
    )
    turned = draw(stored, "up")
    assert ids(turned.lanes) == [*ROLES] and ids(turned.stages) == ["Order", None]
    assert all(lane.title.width > lane.title.height for lane in turned.lanes)
    check_pool(turned.to_dict())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"lanes": {"a": ["ask"], "b": ["ask"]}}, "node 'ask' is in two lanes, 'a' and 'b'"),
        ({"stages": {"a": ["ask"], "b": ["ask"]}}, "node 'ask' is in two stages"),
        ({"lanes": ROLES, "clusters": {"c": ["ask", "pack"]}}, "cluster 'c' spans two lanes"),
        ({"stages": {"a": ["ask"]}, "clusters": {"c": ["ask", "get"]}}, "'get' is in none"),
        ({"stages": ROLES, "same_layer": [["ask", "pack"]]}, "share a layer, but are in two"),
        ({"lanes": {"a": ["nobody"]}}, "lane 'a': unknown node or cluster 'nobody'"),
        ({"lanes": {"a": [["ask"]]}}, "lane 'a': unknown node"),
        ({"lanes": {"a": "ask"}}, "lane 'a': .*members"),
        ({"lanes": "role"}, "no node has the attribute 'role'"),
        ({"stages": ["ask"]}, "stages must be a dict"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(LayeredRoutingError, match=message):
        draw(STEPS, **options)


def test_an_attribute_with_two_values_is_refused():
    with pytest.raises(LayeredRoutingError, match="node 1 is in two lanes, 'a' and 'b'"):
        draw(with_values("a", ["a", "b"]), lanes="by")


def test_the_command(tmp_path):
    nodes = [{"id": "a", "role": "x", "step": 2}, {"id": "b", "role": "y", "step": 1}]
    source, result = tmp_path / "graph.json", tmp_path / "drawing.json"
    source.write_text(json.dumps({"nodes": nodes, "edges": [{"source": "a", "target": "b"}]}))
    main(["draw", str(source), "--lanes", "role", "--stages", "step", "-o", str(result)])
    data = json.loads(result.read_text())
    assert [band["id"] for band in data["lanes"] + data["stages"]] == ["x", "y", 1, 2]
    check_pool(data)
