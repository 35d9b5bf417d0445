import json
import random
from copy import deepcopy
from pathlib import Path

import networkx as nx
import pytest

from layered_routing import LayeredRoutingError, LayeredRoutingWarning, draw
from layered_routing.files.source import Source
from layered_routing.hosts.dagre import read_dagre
from tests.damage import assert_survives_damage
from tests.js.hosts import lay_out
from tests.oracles import drawing_blemishes, drawing_faults

SAMPLE = Path(__file__).parents[2] / "samples" / "services.dagre.json"
RANKDIRS = {"TB": "down", "BT": "up", "LR": "right", "RL": "left"}


def sample():
    return json.loads(SAMPLE.read_text())


def rerouted(document, **options):
    """Without buses, since dagre's format has no ports by which to tell them from faults."""
    return json.loads(draw(document, buses=False, **options).export("dagre"))


def graph(nodes, edges=(), **value):
    return {"options": {"multigraph": True}, "nodes": nodes, "edges": list(edges), "value": value}


def node(name, parent=None, **value):
    entry = {"v": name, "value": {"width": 40, "height": 30} | value}
    return entry | ({"parent": parent} if parent else {})


def box(value):
    return value | {"x": value["x"] - value["width"] / 2, "y": value["y"] - value["height"] / 2}


def holds(outer, inner):
    return all(
        outer[at] - 1e-6 <= inner[at] <= outer[at] + outer[size] - inner.get(size, 0) + 1e-6
        for at, size in (("x", "width"), ("y", "height"))
    )


def assert_valid(document, routes=()):
    """Judge a written document as a renderer reads it. `routes` tell which edges form buses."""
    boxes = {entry["v"]: box(entry["value"]) for entry in document["nodes"]}
    parents = {entry["v"]: entry["parent"] for entry in document["nodes"] if "parent" in entry}
    nodes = [own | {"id": name} for name, own in boxes.items() if name not in parents.values()]
    edges, parts = [], list(boxes.values())
    for entry in document["edges"]:
        value = entry["value"]
        label = {"label": box(value)} if "width" in value else {}
        points = [[point["x"], point["y"]] for point in value["points"]]
        edges.append({"source": entry["v"], "target": entry["w"], "points": points} | label)
        parts += [*value["points"], *label.values()]
    for own, route in zip(edges, routes):
        own |= {"source_port": route.source_port, "target_port": route.target_port}
    tree = nx.DiGraph([(parent, child) for child, parent in parents.items()])
    clusters = [
        boxes[name] | {"id": name, "members": nx.descendants(tree, name)}
        for name in set(parents.values())
    ]
    direction = RANKDIRS[document["value"].get("rankdir", "TB")]
    drawing = {"nodes": nodes, "edges": edges, "clusters": clusters, "direction": direction}
    assert drawing_faults(drawing) == []
    assert [b for b in drawing_blemishes(drawing) if "trespass" in b[0] or "again" in b[0]] == []
    assert all(holds(boxes[parent], boxes[child]) for child, parent in parents.items())
    assert all(holds(document["value"] | {"x": 0, "y": 0}, part) for part in parts)


def test_the_sample_is_read_with_its_names_labels_and_cluster():
    drawing = draw(SAMPLE)
    assert drawing_faults(drawing.to_dict()) == []
    assert drawing.nodes["db"].label == "Database"
    assert drawing.route("orders", "billing", "refund").label.text == "refund"
    (cluster,) = drawing.clusters
    assert (cluster.id, cluster.label, set(cluster.members)) == (
        "storage",
        "Storage",
        {"db", "cache"},
    )


def test_only_the_geometry_is_rewritten():
    def rest(document):
        owned = "x", "y", "points", "width", "height"
        for part in (document, *document["nodes"], *document["edges"]):
            part["value"] = {key: item for key, item in part["value"].items() if key not in owned}
        return document

    document = sample() | {"notes": [1, None]}
    document["edges"][0]["value"]["class"] = "hot"
    given = deepcopy(document)
    written = rerouted(document, layer_spacing=120)
    assert document == given
    assert_valid(written)
    assert_valid(rerouted(written))
    assert written["value"]["height"] > given["value"]["height"]
    assert min(box(entry["value"])["y"] for entry in written["nodes"]) == given["value"]["marginy"]
    assert rest(written) == rest(given)


def test_kept_nodes_are_written_as_they_came():
    written = rerouted(sample(), keep_nodes=True)
    assert written["nodes"] == sample()["nodes"]
    assert_valid(written)


@pytest.mark.parametrize(("rankdir", "direction"), RANKDIRS.items())
def test_a_graph_with_no_positions_is_placed_first(rankdir, direction):
    edges = [{"v": 1, "w": "b"}, {"v": "1", "w": "c"}, {"v": "b", "w": "c"}]
    document = graph([{"v": 1}, node("b"), node("c")], edges, rankDir=rankdir.lower())
    assert draw(document).direction == direction
    written = rerouted(document)
    written["nodes"][0]["v"] = written["edges"][0]["v"] = "1"
    assert_valid(written)


def test_another_direction_places_the_graph_anew_and_says_so():
    document = graph([node("a", x=20, y=15), node("b", x=20, y=95)], [{"v": "a", "w": "b"}])
    written = rerouted(document, direction="left")
    a, b = (entry["value"] for entry in written["nodes"])
    assert written["value"]["rankdir"] == "RL" and a["x"] > b["x"] and a["y"] == b["y"]


def test_an_undirected_graph_has_no_arrows():
    document = sample()
    document["options"]["directed"] = False
    assert not any(route.directed for route in draw(document).routes)


def test_node_link_data_with_an_attribute_called_v_is_not_dagre():
    assert "dagre" not in draw({"nodes": [{"id": "a", "v": 1}], "links": []}).formats


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (graph([node("a"), node("a")]), r"nodes\[1\]: duplicate node id 'a'"),
        (graph([node("a", height=-1)]), "node 'a': height must not be negative"),
        (graph([node("a", x=5, y=5), node("b")]), "node 'b' has no position"),
        (graph([node("a")], [{"v": "a", "w": "c"}]), "edge 0: the target is the unknown node 'c'"),
        (graph([node("a", "g")]), "node 'a': lies in the unknown node 'g'"),
        (graph([node("a", "g"), node("g", "a")]), "node 'a': .* lies inside itself"),
        (graph([node("a", "g"), node("g", rankdir="up")]), "node 'g': rankdir must be one of"),
        (graph([node("a")], ranksep=-1), "ranksep must not be negative"),
        (graph([node("a")], rankdir="up"), "rankdir must be one of"),
    ],
)
def test_refusals_name_the_place_and_the_cause(document, message):
    with pytest.raises(LayeredRoutingError, match=f"^in.json: {message}"):
        draw(Source.from_bytes(json.dumps(document).encode(), "in.json"))


def test_damaged_files():
    data = SAMPLE.read_bytes()
    assert_survives_damage(lambda source: draw(source).export("dagre"), data, "in.json", count=200)


def random_graph(seed, rankdir):
    """Loops, cycles, parallel edges, labels, and clusters one inside the other."""
    chance = random.Random(seed)
    parents = {"a": "inner", "b": "inner", "c": "outer"} if seed % 3 == 0 else {}
    nodes = [node(name, parents.get(name), height=chance.choice([20, 50])) for name in "abcdefgh"]
    if parents:
        nodes += [node("inner", "outer"), node("outer")]
    values = [{}, {}, {"label": "ok", "width": 20, "height": 12}]
    edges = [
        dict(zip("vw", chance.choices("abcdefgh", k=2)), name=str(k), value=chance.choice(values))
        for k in range(12)
    ]
    return graph(nodes, edges, rankdir=rankdir) | {
        "options": {"multigraph": True, "compound": True}
    }


def test_layouts_by_dagre():
    rankdirs = list(RANKDIRS) * 4
    results = []
    for rankdir, document in zip(
        rankdirs, lay_out("dagre", [random_graph(*case) for case in enumerate(rankdirs)])
    ):
        drawing = draw(document)
        assert drawing.direction == RANKDIRS[rankdir]
        ranks = {entry["v"]: entry["value"].get("rank") for entry in document["nodes"]}
        layers = [{ranks[name] for name in layer.nodes} for layer in drawing.layers]
        assert layers == [{rank} for rank in sorted({ranks[name] for name in drawing.nodes})]
        results.append(json.loads(drawing.export("dagre")))
        assert_valid(results[-1], drawing.routes)
    assert len(lay_out("dagre", results)) == len(results), "dagre takes back what we wrote"


def link(source, target, **value):
    return {"v": source, "w": target, "value": value}


def values(document):
    return {entry["v"]: entry["value"] for entry in document["nodes"]}


def compound(nodes, edges, **value):
    return graph(nodes, edges, **value) | {"options": {"multigraph": True, "compound": True}}


@pytest.mark.parametrize("rankdir", RANKDIRS)
def test_nested_clusters_with_no_layout_and_edges_that_end_on_them(rankdir):
    nodes = [node("a"), node("b", "in"), node("c", "in"), node("d", "out"), node("e")]
    nodes += [{"v": "in", "parent": "out"}, {"v": "out", "value": {"label": "Outer"}}]
    edges = [link("a", "in"), link("b", "c"), link("c", "d"), link("out", "e"), link("a", "e")]
    written = rerouted(compound(nodes, edges, rankdir=rankdir))
    assert_valid(written)
    assert_valid(rerouted(written))


def side_by_side():
    nodes = [node("x"), node("y"), node("g", rankdir="TB"), *(node(name, "g") for name in "abc")]
    edges = [link("x", "a"), link("a", "b"), link("a", "c"), link("x", "y")]
    return compound(nodes, edges, rankdir="LR")


@pytest.mark.parametrize("by_dagre", [False, True])
def test_a_cluster_flows_in_its_own_direction(by_dagre):
    document = lay_out("dagre", [side_by_side()])[0] if by_dagre else side_by_side()
    written = rerouted(document)
    assert_valid(written)
    at = values(written)
    assert at["x"]["x"] < at["y"]["x"] and at["a"]["y"] < at["b"]["y"] == at["c"]["y"]


def test_a_hundred_levels():
    nodes = [{"v": f"g{k}", "parent": f"g{k + 1}"} for k in range(99)] + [{"v": "g99"}]
    written = rerouted(compound([*nodes, node("a", "g0"), node("b")], [link("a", "b")]))
    assert_valid(written)


def test_labels_lie_on_the_side_where_dagre_puts_them():
    def sides(document):
        axis = "x" if document["value"]["rankdir"] in ("TB", "BT") else "y"
        labels = [entry["value"] for entry in document["edges"]]
        return [round(label[axis] - label["points"][0][axis]) for label in labels]

    label = {"label": "ok", "width": 20, "height": 12, "labeloffset": 7}
    edges = [link(v, w, labelpos=side, **label) for v, w, side in zip("abc", "bcd", "lcr")]
    graphs = [graph([*map(node, "abcd")], edges, rankdir=rankdir) for rankdir in RANKDIRS]
    for document in lay_out("dagre", graphs):
        before, after = sides(document), sides(rerouted(document))
        assert before[0] < before[1] == 0 < before[2]
        assert after[0] < after[1] == 0 < after[2]
        half = 10 if document["value"]["rankdir"] in ("TB", "BT") else 6
        assert after[2] == half + 7


def test_ranksep_is_the_default_distance_between_layers():
    document = graph([node("a", x=20, y=15), node("b", x=20, y=95)], [link("a", "b")], ranksep=77)
    assert [n.y for n in draw(document).nodes.values()] == [0, 30 + 77]
    assert [n.y for n in draw(document, layer_spacing=40).nodes.values()] == [0, 30 + 40]


def test_what_only_dagre_can_follow_is_named():
    document = graph([node("a"), node("b")], [link("a", "b", minlen=2, weight=1)], nodesep=9)
    document["value"] |= {"align": "UL", "ranker": "longest-path"}
    with pytest.warns(LayeredRoutingWarning, match="do not follow dagre's align, ranker$"):
        draw(document)


def test_nodesep_minlen_and_rankalign_place_the_nodes_as_in_dagre():
    def figures(document):
        _, b, c = (entry["value"] for entry in document["nodes"])
        return abs(b["x"] - c["x"]) - b["width"], b["y"] - c["y"]

    nodes, links = [node("a"), node("b"), node("c", height=70)], [link("a", "b"), link("a", "c")]
    documents = [
        graph(nodes, links, nodesep=90, rankdir=rankdir, rankalign=rankalign)
        for rankdir in ("TB", "BT")
        for rankalign in ("top", "center", "bottom")
    ]
    for document, theirs in zip(documents, lay_out("dagre", documents)):
        assert figures(rerouted(document)) == pytest.approx(figures(theirs)), document["value"]
    fork = graph(nodes, [link("a", "b"), link("a", "c", minlen=2)])
    _, b, c = draw(fork).nodes.values()
    assert c.y > b.y + b.height


def test_attribute_names_are_taken_in_any_case_as_dagre_takes_them():
    nodes = [
        {"v": "a", "value": {"Width": 90, "HEIGHT": 50}},
        {"v": "b", "value": {"width": 10, "Width": 70, "Height": 44, "height": 20}},
    ]
    edges = [link("a", "b", label="ok", Width=24, Height=12, LabelPos="c")]
    document = graph(nodes, edges, rankdir="LR", RankDir="TB")
    (laid_out,) = lay_out("dagre", [document])
    start, *_, end = laid_out["edges"][0]["value"]["points"]
    assert (laid_out["value"]["width"], start["y"]) == (90, 50)
    assert laid_out["value"]["height"] - end["y"] == 20
    for given in (document, laid_out):
        drawing = draw(given)
        assert [(n.width, n.height) for n in drawing.nodes.values()] == [(90, 50), (70, 20)]
        label = drawing.routes[0].label
        assert (drawing.direction, label.width, label.height) == ("down", 24, 12)
        (again,) = lay_out("dagre", [json.loads(drawing.export("dagre"))])
        assert again["value"]["width"] == 90


@pytest.mark.parametrize("rankdir", ["TB", "LR"])
def test_a_negative_labeloffset_draws_the_label_over_its_line_and_beyond(rankdir):
    axis, half = ("x", 10) if rankdir == "TB" else ("y", 6)

    def offset(document):
        value = document["edges"][0]["value"]
        return round(value[axis] - value["points"][0][axis])

    graphs = [
        graph(
            [node("a"), node("b")],
            [link("a", "b", label="ok", width=20, height=12, labelpos=side, labeloffset=own)],
            rankdir=rankdir,
        )
        for side in "lr"
        for own in (-half, -2 * half - 5)
    ]
    laid_out = lay_out("dagre", graphs)
    assert [offset(rerouted(own)) for own in laid_out] == [0, half + 5, 0, -half - 5]
    assert [offset(rerouted(own)) for own in laid_out] == [*map(offset, laid_out)]


@pytest.mark.parametrize(
    ("stated", "weight"),
    [(5, 5), ("2.5", 2.5), (0, 1), (-3, 1), ("heavy", 1), (None, 1), ([2], 1), (float("nan"), 1)],
)
def test_a_weight_counts_if_it_is_a_positive_number(stated, weight):
    document = graph([node("a"), node("b")], [link("a", "b", Weight=stated)])
    assert read_dagre(document, {}).graph.edges[0].weight == weight


@pytest.mark.parametrize("rankdir", ["TB", "RL"])
def test_the_gaps_are_dagres_own_with_or_without_a_layout(rankdir):
    along, across = ("y", "x") if rankdir == "TB" else ("x", "y")

    def gaps(document):
        at = values(document)
        pairs = [(along, "a", "b"), (along, "b", "d"), (across, "b", "c")]
        return [abs(at[v][axis] - at[w][axis]) for axis, v, w in pairs]

    links = [link("a", "b"), link("a", "c"), link("b", "d", minlen=3)]
    given = graph([*map(node, "abcd")], links, rankdir=rankdir, rankalign="top")
    apart = graph([node("a"), node("b")], rankdir=rankdir)
    theirs, theirs_apart = lay_out("dagre", [given, apart])
    assert gaps(rerouted(theirs)) == gaps(theirs)
    assert (
        gaps(rerouted(given))[:2] == gaps(theirs)[:2]
        and gaps(rerouted(given))[2] >= gaps(theirs)[2] - 1e-6
    )
    assert (
        rerouted(apart)["value"].items()
        >= {k: theirs_apart["value"][k] for k in ("width", "height")}.items()
    )
