import json
import pickle
import random
from copy import deepcopy
from itertools import count
from pathlib import Path

import pytest

from layered_routing import LayeredRoutingError, draw
from layered_routing.hosts.elk import read_elk
from tests.damage import assert_survives_damage
from tests.hosts.elk_documents import (
    as_drawing,
    blemishes,
    edge,
    faults,
    graph,
    node,
    on_canvas,
    rerouted,
    without,
)
from tests.js.hosts import lay_out

SAMPLE = Path(__file__).parents[2] / "samples" / "nested.elk.json"
DIRECTIONS = ["DOWN", "UP", "RIGHT", "LEFT"]
INCLUDED = {"elk.hierarchyHandling": "INCLUDE_CHILDREN"}


def sample():
    return json.loads(SAMPLE.read_text())


def group(name, children, edges=(), options=(), **fields):
    title = {"text": name, "width": 30, "height": 12}
    options = {"elk.nodeLabels.placement": "INSIDE V_TOP H_LEFT", **dict(options)}
    return graph(children, edges, id=name, labels=[title], layoutOptions=options) | fields


def port(name, side=None, **options):
    options |= {"elk.port.side": side} if side else {}
    return {"id": name, "width": 6, "height": 6, "layoutOptions": options}


def boxes(document):
    drawing = as_drawing(document)
    owners = drawing["nodes"] + drawing["clusters"]
    return {own["id"]: own for owner in owners for own in (owner, *owner.get("ports", []))}


def flat(paths):
    return [value for path in paths for point in path for value in point]


def assert_legible(document):
    assert faults(document) == [] and blemishes(document) == []


def random_graph(seed, *, included):
    """With `included`, edges join any nodes and groups; otherwise they pass through ports."""
    chance, names = random.Random(seed), count()

    def fill(depth):
        children, edges, ends = [], [], []
        for k in range(chance.randint(2, 3)):
            name = f"n{next(names)}"
            if depth == 2 or (chance.random() < 0.6 and (depth or k)):
                children.append(node(name, width=60, height=60))
                ends.append([name, name])
                continue
            inner, inner_edges, inner_ends = fill(depth + 1)
            if included:
                children.append(group(name, inner, inner_edges))
                ends += inner_ends
                continue
            ports = [port(name + "i"), port(name + "o")]
            inner_edges += [edge(name + "i", inner_ends[0][0]), edge(inner_ends[-1][1], name + "o")]
            options = {"elk.direction": chance.choice(DIRECTIONS)}
            children.append(group(name, inner, inner_edges, options, ports=ports))
            ends.append([name + "i", name + "o"])
        for _ in range(len(children)):
            first, second = sorted(chance.sample(range(len(ends)), 2))
            labels = chance.choice([[], [], [{"text": "ok", "width": 20, "height": 12}]])
            edges.append(edge(ends[first][1], ends[second][0], id=f"e{next(names)}", labels=labels))
        return children, edges, ends

    children, edges, _ = fill(0)
    options = {"elk.direction": DIRECTIONS[seed % 4]} | (INCLUDED if included else {})
    return graph(children, edges, layoutOptions=options)


CASES = [(seed, included) for seed in range(8) for included in (False, True)]
SYSTEMS = [(shapes, edges) for shapes in ("PARENT", "ROOT") for edges in ("PARENT", "ROOT")]


def in_system(shapes, edges, *, below_the_root):
    label = {"text": "ok", "width": 20, "height": 12}
    inner = group("inner", [node("b", ports=[port("p") | {"labels": [label]}]), node("c")])
    outer = group("outer", [inner, node("d")], [edge("p", "c", labels=[label]), edge("c", "d")])
    document = graph([node("a"), outer], [edge("a", "b"), edge("b", "d")], x=7.1, y=20.3)
    document["layoutOptions"] = dict(INCLUDED)
    (outer if below_the_root else document)["layoutOptions"].update(
        {"elk.json.shapeCoords": shapes, "elk.json.edgeCoords": edges}
    )
    return document


@pytest.fixture(scope="module")
def by_elkjs():
    graphs = {case: random_graph(case[0], included=case[1]) for case in CASES}
    graphs["sample"] = sample()
    graphs["usual"] = in_system("INHERIT", "INHERIT", below_the_root=False)
    for system in SYSTEMS:
        graphs |= {(*system, low): in_system(*system, below_the_root=low) for low in (False, True)}
    return dict(zip(graphs, lay_out("elk", list(graphs.values()))))


def test_the_sample_is_placed_level_by_level():
    document = sample()
    written = rerouted(document)
    assert document == sample()
    assert_legible(written)
    assert on_canvas(written)
    ours = "x", "y", "width", "height", "sections", "junctionPoints"
    assert without(written, *ours) == without(document, *ours)
    at = boxes(written)
    assert at["wind"]["x"] < at["adc"]["x"] < at["calibrate"]["x"] < at["archive"]["x"]
    assert at["calibrate"]["x"] == at["despike"]["x"] and at["calibrate"]["y"] < at["despike"]["y"]
    assert at["logger.in"]["x"] + 8 == at["logger"]["x"]
    assert_legible(rerouted(written))
    assert len(lay_out("elk", [written])) == 1, "ELK takes back what we wrote"


@pytest.mark.parametrize("case", [*CASES, "sample"])
def test_layouts_by_elkjs_are_rerouted_and_no_box_moves(by_elkjs, case):
    written = rerouted(by_elkjs[case])
    assert_legible(written)
    assert without(written["children"], "edges") == without(by_elkjs[case]["children"], "edges")


@pytest.mark.parametrize("case", CASES)
def test_elks_own_routes_and_directions_are_read(by_elkjs, case):
    document = by_elkjs[case]
    placed = read_elk(deepcopy(document), {}).graph
    own = as_drawing(document)
    assert flat(e.waypoints for e in placed.edges) == flat(e["points"] for e in own["edges"])
    stated = {
        c["id"]: c["layoutOptions"].get("elk.direction", own["direction"]).lower()
        for c in own["clusters"]
    }
    assert {cluster.id: cluster.direction for cluster in placed.clusters} == stated


@pytest.mark.parametrize(("seed", "included"), CASES)
def test_graphs_with_no_layout(seed, included):
    written = rerouted(random_graph(seed, included=included))
    assert_legible(written)
    assert on_canvas(written)


@pytest.mark.parametrize("below_the_root", [False, True])
@pytest.mark.parametrize("system", SYSTEMS)
def test_every_coordinate_system_at_every_level(by_elkjs, system, below_the_root):
    def geometry(document):
        placed = read_elk(deepcopy(document), {}).graph
        parts = [*placed.nodes.values(), *placed.clusters, *(c.title for c in placed.clusters)]
        parts += [
            part for own in placed.nodes.values() for part in (*own.ports, *own.outside_labels)
        ]
        return flat([[(p.x, p.y) for p in parts], *(e.waypoints for e in placed.edges)])

    document, usual = by_elkjs[*system, below_the_root], by_elkjs["usual"]
    assert geometry(document) == pytest.approx(geometry(usual))
    written = rerouted(document)
    assert without(written["children"], "edges") == without(document["children"], "edges")
    assert geometry(written) == pytest.approx(geometry(rerouted(usual)))
    turned = geometry(rerouted(document, direction="down"))
    assert turned == pytest.approx(geometry(rerouted(usual, direction="down")))


def test_an_edge_with_no_container_counts_from_the_common_ancestor(by_elkjs):
    document = by_elkjs["usual"]
    assert [own["container"] for own in document["edges"]] == ["root", "outer"]
    bare = without(document, "container")
    assert read_elk(bare, {}).graph.edges == read_elk(deepcopy(document), {}).graph.edges
    assert as_drawing(rerouted(bare))["edges"] == as_drawing(rerouted(document))["edges"]


def test_clusters_grow_where_nodes_may_move(by_elkjs):
    document = by_elkjs["usual"]
    written = rerouted(document, keep_nodes=False, layer_spacing=150)
    assert faults(written) == [] and on_canvas(written)
    assert boxes(written)["inner"]["width"] > boxes(document)["inner"]["width"] + 50


def test_another_direction_turns_the_levels_that_state_none():
    written = rerouted(sample(), direction="up")
    assert_legible(written)
    turned = {cluster.id: cluster.direction for cluster in draw(written).clusters}
    assert turned == {"mast": "up", "logger": "up", "quality": "down"}
    assert written["children"][0]["layoutOptions"]["elk.direction"] == "UP"


@pytest.mark.parametrize("direction", DIRECTIONS)
def test_ports_on_all_sides_of_a_cluster_keep_their_order(direction):
    sides = ["NORTH", "EAST", "SOUTH", "WEST"]
    ports = [port(f"{side}{k}", side, index=k) for side in sides for k in range(2)]
    edges = [edge("a", "b"), *(edge(own["id"], "ba"[k % 2]) for k, own in enumerate(ports))]
    options = {"elk.portConstraints": "FIXED_ORDER", "elk.direction": direction}
    written = rerouted(graph([group("g", [node("a"), node("b")], edges, options, ports=ports)]))
    assert_legible(written)
    at = boxes(written)
    assert at["NORTH0"]["x"] < at["NORTH1"]["x"] and at["NORTH0"]["y"] + 6 == at["g"]["y"]
    assert (
        at["EAST0"]["y"] < at["EAST1"]["y"] and at["EAST0"]["x"] == at["g"]["x"] + at["g"]["width"]
    )
    assert at["SOUTH0"]["x"] > at["SOUTH1"]["x"] and at["WEST0"]["y"] > at["WEST1"]["y"]


def test_padding_least_size_and_a_title_outside():
    options = {
        "elk.padding": "[top=31,left=32,bottom=33,right=34]",
        "elk.nodeLabels.placement": "OUTSIDE V_TOP H_CENTER",
    }
    large = {"nodeSize.constraints": "MINIMUM_SIZE", "nodeSize.minimum": "(200, 150)"}
    document = graph([group("g", [node("a")], (), options), group("h", [node("b")], (), large)])
    g, h = rerouted(document)["children"]
    assert [g["children"][0][key] for key in "xy"] == [32, 31]
    assert (g["width"], g["height"], h["width"], h["height"]) == (
        32 + 40 + 34,
        31 + 30 + 33,
        200,
        150,
    )
    assert [g["labels"][0][key] for key in "xy"] == [38, -17]


def test_lines_keep_clear_of_the_labels_of_a_clusters_ports():
    label = {"text": "clock", "x": 7, "y": 7, "width": 40, "height": 12}
    ports = [{"id": "p", "x": 64, "y": 24, "width": 6, "height": 6, "labels": [label]}]
    cluster = graph([node("a", 12, 12)], id="g", x=0, y=0, width=64, height=54, ports=ports)
    drawing = draw(graph([cluster, node("b", 140, 90)], [edge("p", "b")]))
    assert drawing.routes[0].points[1][0] > 64 + 7 + 40


def test_a_cluster_placed_by_hand_gets_the_size_of_its_children():
    cluster = graph([node("a", 12, 12), node("b", 90, 20)], [edge("a", "b")], id="g", x=5, y=5)
    (written,) = rerouted(graph([cluster]))["children"]
    assert (written["width"], written["height"]) == (90 + 40 + 12, 20 + 30 + 12)


def test_edges_may_end_on_the_ports_of_the_root():
    edges = [edge("in", "a"), edge("a", "b"), edge("b", "out")]
    document = graph([node("a"), node("b")], edges, ports=[port("in"), port("out")])
    for written in (rerouted(document), rerouted(rerouted(document))):
        assert_legible(written)
        assert [own["x"] for own in written["ports"]] == [-6, written["width"]]


def deep(levels, *, ports):
    inner, end = node("leaf"), "leaf"
    for k in range(levels):
        fields = {"ports": [port(f"p{k}")], "edges": [edge(f"p{k}", end)]} if ports else {}
        inner, end = {"id": f"g{k}", "children": [inner]} | fields, f"p{k}" if ports else end
    return graph([node("start"), inner], [edge("start", end)])


@pytest.mark.parametrize("ports", [False, True])
def test_a_hundred_levels(ports, tmp_path):
    path = tmp_path / "deep.json"
    path.write_text(json.dumps(deep(100, ports=ports)))
    drawing = pickle.loads(pickle.dumps(draw(path)))
    assert len(drawing.clusters) == 100 and drawing.bends == 0
    drawing.save(path, "elk")
    assert json.loads(draw(path).export("elk")) == json.loads(path.read_text())


def test_a_hierarchy_beyond_the_limit_is_refused():
    with pytest.raises(LayeredRoutingError, match="nested deeper than the limit of 128 levels"):
        draw(deep(130, ports=False))


@pytest.mark.parametrize("laid_out", [False, True])
def test_damaged_files(laid_out):
    inner = group("g", [node("b")], [edge("p", "b")], ports=[port("p", "NORTH")])
    document = graph([node("a"), deepcopy(inner)], [edge("a", "p"), edge("b", "a")])
    text = json.dumps(rerouted(document) if laid_out else document)
    assert_survives_damage(lambda source: draw(source).export("elk"), text, "in.json", count=100)


def test_the_callers_spacing_holds_within_the_levels_that_we_place():
    at = boxes(rerouted(sample(), layer_spacing=77))
    assert at["despike"]["y"] - at["calibrate"]["y"] == pytest.approx(34 + 77)
