"""Each option that bears on placement is followed as elkjs follows it, or is named in a warning."""

import pytest

from layered_routing import draw
from tests.hosts.elk_documents import edge, faults, graph, node, rerouted
from tests.hosts.test_elk_options import DIRECTIONS, warnings_of
from tests.js.hosts import lay_out

pytestmark = pytest.mark.filterwarnings("error::layered_routing.LayeredRoutingWarning")


def document(pairs, names, direction="DOWN", **options):
    """`names` are the nodes in their order, or a dict of each one's fields."""
    fields = names if isinstance(names, dict) else {name: {} for name in names}
    children = [node(name, **more) for name, more in fields.items()]
    options["elk.direction"] = direction
    return graph(children, [edge(*pair) for pair in pairs.split()], layoutOptions=options)


def stating(**options):
    return {"layoutOptions": options}


def both(*documents):
    """For each document, its children by id as we place them and as elkjs does."""
    for given, theirs in zip(documents, lay_out("elk", list(documents))):
        ours = rerouted(given)
        assert faults(ours) == []
        yield [{child["id"]: child for child in each["children"]} for each in (ours, theirs)]


def order(children, names, axis="x"):
    return "".join(sorted(names, key=lambda name: children[name][axis]))


def test_a_forced_order_holds_although_it_costs_a_crossing():
    pairs, model = "pa pb pc ax cx by", {"considerModelOrder.strategy": "NODES_AND_EDGES"}
    forced = document(pairs, "pabcxy", forceNodeModelOrder=True, **model)
    unsorted = document(pairs, "pabcxy", **{"crossingMinimization.strategy": "NONE"}, **model)
    for results in both(forced, unsorted):
        assert [order(children, "abc") for children in results] == ["abc", "abc"]
    assert draw(forced).crossings > draw(document(pairs, "pabcxy", **model)).crossings == 0


def test_a_forced_order_holds_for_clusters():
    given = document("pa pb pc ax cx by", "paxy", forceNodeModelOrder=True)
    given["children"][2:2] = [graph([node("b")], id="g"), node("c")]
    nodes = draw(given).nodes
    assert nodes["a"].x < nodes["b"].x < nodes["c"].x


@pytest.mark.parametrize(("direction", "axis"), [("DOWN", "x"), ("LEFT", "y")])
def test_positions_order_a_layer(direction, axis):
    at = "({},0)" if axis == "x" else "(0,{})"
    names = {"p": {}} | {n: stating(position=at.format(k)) for n, k in zip("abc", (5, 9, 1))}
    (results,) = both(document("pa pb pc", names, direction, semiInteractive=True))
    assert [order(children, "abc", axis) for children in results] == ["cab", "cab"]


def test_alignment():
    cases = [
        (direction, side)
        for direction in DIRECTIONS
        for side in (("TOP", "BOTTOM") if direction in ("DOWN", "UP") else ("LEFT", "RIGHT"))
    ]
    documents = []
    for direction, side in cases:
        large = stating(alignment=side) | {"width": 100, "height": 90}
        documents.append(
            document("pa pb", {"p": {}, "a": stating(alignment=side), "b": large}, direction)
        )
    for (direction, side), results in zip(cases, both(*documents)):
        axis = "y" if direction in ("DOWN", "UP") else "x"
        ours, theirs = (children["a"][axis] - children["b"][axis] for children in results)
        assert ours == theirs == (0 if side in ("TOP", "LEFT") else 60), (direction, side)


def test_layer_constraints():
    names = {name: {} for name in "abcd"} | {
        "s": stating(layerConstraint="FIRST_SEPARATE"),
        "t": stating(layerConstraint="LAST_SEPARATE"),
    }
    (results,) = both(document("ab bc cd sd at", names))
    assert [order(children, names, "y") for children in results] == ["sabcdt", "sabcdt"]


def test_an_edge_with_priority_is_kept_short():
    # Not against elkjs, whose balancing of the layers overlooks the priority.
    for index, beside in ((3, "b"), (4, "c")):
        given = document("ab bc cd ax xd", "abcdx")
        given["edges"][index] |= stating(shortness=5)
        nodes = draw(given).nodes
        assert nodes["x"].y == nodes[beside].y


@pytest.mark.parametrize(("options", "gap"), [({"nodeNode": 70}, 70), ({"baseValue": 50}, 50)])
def test_the_gap_between_nodes(options, gap):
    (results,) = both(document("pa pb", "pab", **options))
    assert [abs(c["a"]["x"] - c["b"]["x"]) - 40 for c in results] == [gap, gap]


def test_unconnected_parts_are_packed_to_the_aspect_ratio_unless_they_are_not_separated():
    names = [f"n{k}" for k in range(36)]
    square, row = (
        document("", names, aspectRatio=1, separateConnectedComponents=separate)
        for separate in (True, False)
    )
    packed, unpacked = both(square, row)
    ours, theirs = (len({child["y"] for child in each.values()}) for each in packed)
    assert ours == 6 and theirs > 1
    assert all(len({child["y"] for child in each.values()}) == 1 for each in unpacked)
    (results,) = both(document("", "ab", componentComponent=75, aspectRatio=9))
    assert [abs(c["a"]["x"] - c["b"]["x"]) - 40 for c in results] == [75, 75]


def test_a_wide_fan_wraps_only_if_a_shape_is_asked_for_and_buses_are_not_refused():
    def rows(given, **options):
        return len({node.y for node in draw(given, **options).nodes.values()}) - 1

    leaves = "abcdefghijklmnopqrstuvwx"
    pairs = " ".join(f"z{leaf}" for leaf in leaves)
    plain, shaped = document(pairs, "z" + leaves), document(pairs, "z" + leaves, aspectRatio=1)
    assert rows(plain) == rows(shaped, buses=False) == rows(shaped, aspect=False) == 1
    assert rows(shaped) == rows(plain, aspect=1) > 2


@pytest.mark.parametrize("direction", DIRECTIONS)
def test_padding_is_followed_where_edges_cross_the_border(direction):
    given = document("pa ab bq", "pq", direction, hierarchyHandling="INCLUDE_CHILDREN")
    room = {"elk.padding": "[left=31,top=52,right=43,bottom=24]"}
    given["children"].append(graph([node("a"), node("b")], id="g", layoutOptions=room))
    for children in next(both(given)):
        box, inside = children["g"], children["g"]["children"]
        left, top = (min(child[axis] for child in inside) for axis in "xy")
        right = box["width"] - max(child["x"] for child in inside) - 40
        bottom = box["height"] - max(child["y"] for child in inside) - 30
        assert (left, top, right, bottom) == (31, 52, 43, 24)


def test_a_node_grows_for_its_label_on_request():
    options = {
        "nodeSize.constraints": "NODE_LABELS",
        "nodeLabels.placement": "INSIDE V_TOP H_CENTER",
    }
    labels = [{"text": "long", "width": 120, "height": 14}]
    (results,) = both(document("", {"a": {"labels": labels, "layoutOptions": options}}))
    assert [children["a"]["width"] for children in results] == [130, 130]


# The tests here and in the other files on ELK show that these are followed.
FOLLOWED = """alignment aspectRatio direction edgeLabels.inline edgeLabels.placement hypernode
hierarchyHandling noLayout nodeLabels.placement nodeSize.constraints nodeSize.minimum padding
port.anchor port.borderOffset port.index port.side portConstraints position noModelOrder mergeEdges
separateConnectedComponents componentComponent edgeEdge edgeLabel edgeNode nodeNode baseValue
edgeEdgeBetweenLayers edgeNodeBetweenLayers nodeNodeBetweenLayers forceNodeModelOrder
semiInteractive layerConstraint shortness insideSelfLoops.activate insideSelfLoops.yo
portPort thickness partitioning.activate partitioning.partition"""
WITHOUT_EFFECT = "debugMode junctionPoints layerId positionId"


def test_every_other_option_of_elk_layered_is_named():
    (known,) = lay_out("elk-options", [{}])
    silent = tuple(f".{name}" for name in (*FOLLOWED.split(), *WITHOUT_EFFECT.split()))
    others = [name for name in known if not name.endswith(silent)]
    assert len(others) > 100
    for name in others:
        (warning,) = warnings_of(document("ab", "ab", **{name: "123"}))
        assert warning == f"the ELK option {name.removeprefix('org.eclipse.elk.')} is not followed"


def test_a_node_grows_for_its_ports_on_request():
    ports = [{"id": f"p{k}", "width": 2, "height": 2} for k in range(9)]
    fields = {"ports": ports, **stating(**{"nodeSize.constraints": "PORTS"})}
    (results,) = both(document("", {"a": fields}))
    assert all(children["a"]["width"] >= 100 for children in results)


def layers(children, axis="y"):
    found = sorted({child[axis] for child in children.values()})
    return ["".join(n for n in children if children[n][axis] == at) for at in found]


def test_only_the_separate_layers_hold_nothing_else():
    kinds = {"s": "FIRST_SEPARATE", "f": "FIRST", "l": "LAST", "t": "LAST_SEPARATE"}
    names = {name: {} for name in "abc"} | {n: stating(layerConstraint=k) for n, k in kinds.items()}
    shared = {name: own for name, own in names.items() if name not in "st"}
    apart, together = both(document("ab bc fc al sf lt", names), document("ab bc fc al", shared))
    assert [*map(layers, apart)] == [["s", "af", "b", "cl", "t"]] * 2
    assert [*map(layers, together)] == [["af", "b", "cl"]] * 2


@pytest.mark.parametrize("way_in", ["across the border", "by a port"])
def test_a_layer_constraint_holds_within_its_cluster(way_in):
    inner = document("ab bc fc", {"a": {}, "b": {}, "c": {}, "f": stating(layerConstraint="FIRST")})
    given = document("pa", "p", hierarchyHandling="INCLUDE_CHILDREN")
    if way_in == "by a port":
        inner["ports"], given["edges"] = [{"id": "i", "width": 0, "height": 0}], [edge("p", "i")]
        inner["edges"].append(edge("i", "a"))
    given["children"].append(inner | {"id": "g"})
    for children in next(both(given)):
        assert layers({own["id"]: own for own in children["g"]["children"]}) == ["af", "b", "c"]


def test_a_cluster_may_have_a_layer_constraint():
    given = document("ab bc ag", "abc")
    given["children"].append(graph([node("x")], id="g", **stating(layerConstraint="LAST_SEPARATE")))
    assert all(children["g"]["y"] > children["c"]["y"] + 30 for children in next(both(given)))


def test_the_model_order_of_edges_or_of_nodes():
    strategies = {"NODES_AND_EDGES": "cabzxy", "PREFER_EDGES": "cabzxy", "PREFER_NODES": "abcxyz"}
    documents = [
        document("rc ra rb ax ay cz", "rabcxyz", **{"considerModelOrder.strategy": strategy})
        for strategy in strategies
    ]
    for wanted, results in zip(strategies.values(), both(*documents)):
        assert [order(c, "abc") + order(c, "xyz") for c in results] == [wanted] * 2


@pytest.mark.parametrize("pairs", ["rz ra az", "ra rz az"])
def test_the_model_order_of_a_long_edge(pairs):
    given = document(pairs, "raz", **{"considerModelOrder.strategy": "NODES_AND_EDGES"})
    for result in (rerouted(given), *lay_out("elk", [given])):
        first, second = (own["sections"][0]["startPoint"]["x"] for own in result["edges"][:2])
        assert first < second


def test_the_model_order_of_edges_gives_way_to_a_crossing():
    given = document(
        "ra rb rc ax cx by", "rabcxy", **{"considerModelOrder.strategy": "PREFER_EDGES"}
    )
    assert draw(given).crossings == 0


def test_each_level_has_its_own_spacings():
    def gaps(children, parent, left, right):
        across = abs(children[left]["x"] - children[right]["x"]) - 40
        return across, min(children[n]["y"] for n in (left, right)) - children[parent]["y"] - 30

    def nested(outer, inner, way_in="bg"):
        given = document(f"pa pb {way_in}", "pab", **outer)
        given["children"].append(document("qx qy", "qxy", **inner) | {"id": "g"})
        return given

    wide = {"nodeNode": 100, "nodeNodeBetweenLayers": 150}
    included = {"hierarchyHandling": "INCLUDE_CHILDREN"}
    cases = [nested(wide, {}), nested({}, wide), nested(included, wide, "bq")]
    for wide_inside, results in zip((False, True, True), both(*cases)):
        for children in results:
            inside = {own["id"]: own for own in children["g"]["children"]}
            found = gaps(children, "p", "a", "b"), gaps(inside, "q", "x", "y")
            stated, usual = reversed(found) if wide_inside else found
            assert stated == (100, 150) and 20 <= min(usual) <= max(usual) < 50


def test_the_caller_overrules_the_spacing_of_every_level():
    given = graph([document("qx", "qx", nodeNodeBetweenLayers=150) | {"id": "g"}])
    q, x = draw(given, layer_spacing=70).nodes.values()
    assert x.y - q.y == 30 + 70


def test_a_cluster_packs_its_parts_to_its_own_aspect_ratio():
    given = graph([document("", "abcdefghi", aspectRatio=1) | {"id": "box"}])
    assert len({own.y for own in draw(given).nodes.values()}) == 3


@pytest.mark.parametrize("direction", DIRECTIONS)
def test_a_least_size_holds_where_edges_cross_the_border(direction):
    def least(size):
        return stating(**{"nodeSize.constraints": "MINIMUM_SIZE", "nodeSize.minimum": size})

    given = document("pa ab bq", "pq", direction, hierarchyHandling="INCLUDE_CHILDREN")
    inner = graph([node("a")], id="h", **least("(150,120)"))
    given["children"].append(graph([inner, node("b")], id="g", **least("(400,300)")))
    written = rerouted(given)
    outer = written["children"][2]
    assert faults(written) == [] and outer["width"] >= 400 and outer["height"] >= 300
    assert (outer["children"][0]["width"], outer["children"][0]["height"]) == (150, 120)


@pytest.mark.parametrize("side", ["H_LEFT", "H_CENTER", "H_RIGHT"])
def test_a_title_lies_where_it_is_asked_to(side):
    title = {"text": "g", "width": 20, "height": 12}
    title |= stating(**{"nodeLabels.placement": f"INSIDE V_TOP {side}"})
    given = document("pa", "p", "RIGHT", hierarchyHandling="INCLUDE_CHILDREN")
    given["children"].append(graph([node("a", width=200)], id="g", labels=[title]))
    for box in (children["g"] for children in next(both(given))):
        share = box["labels"][0]["x"] / (box["width"] - 20)
        assert share == pytest.approx({"H_LEFT": 0, "H_CENTER": 0.5, "H_RIGHT": 1}[side], abs=0.05)
