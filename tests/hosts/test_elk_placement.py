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


def test_an_option_on_a_part_where_we_cannot_follow_it_is_named():
    given = document("pa", "p", hierarchyHandling="INCLUDE_CHILDREN")
    inner = node("a", **stating(layerConstraint="LAST"))
    given["children"].append(graph([inner], id="g", **stating(aspectRatio=3)))
    assert warnings_of(given) == [
        "the ELK options layered.layering.layerConstraint, aspectRatio are not followed"
    ]


# The tests here and in the other files on ELK show that these are followed.
FOLLOWED = """alignment aspectRatio direction edgeLabels.inline edgeLabels.placement hypernode
hierarchyHandling noLayout nodeLabels.placement nodeSize.constraints nodeSize.minimum padding
port.anchor port.borderOffset port.index port.side portConstraints position noModelOrder mergeEdges
separateConnectedComponents componentComponent edgeEdge edgeLabel edgeNode nodeNode baseValue
edgeEdgeBetweenLayers edgeNodeBetweenLayers nodeNodeBetweenLayers forceNodeModelOrder
semiInteractive layerConstraint shortness insideSelfLoops.activate insideSelfLoops.yo"""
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
