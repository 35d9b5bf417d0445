"""The sizes, ports and labels of the ELK nodes that we place, beside those of elkjs."""

import random
from itertools import combinations, permutations

import pytest

from layered_routing import draw, verify
from tests.hosts.elk_documents import blemishes, edge, faults, graph, node, rerouted
from tests.hosts.test_elk_options import DIRECTIONS
from tests.js.hosts import lay_out

pytestmark = pytest.mark.filterwarnings("error::layered_routing.LayeredRoutingWarning")

SIDES = ["NORTH", "EAST", "SOUTH", "WEST"]
FLOW = {"DOWN": ("SOUTH", "NORTH"), "UP": ("NORTH", "SOUTH"), "RIGHT": ("EAST", "WEST")}
FLOW["LEFT"] = "WEST", "EAST"


def port(name, side=None, **fields):
    options = {"port.side": side} if side else {}
    return {"id": name, "width": 6, "height": 6, "layoutOptions": options} | fields


def ported(name, ports, constraint="FIXED_SIDE", **options):
    options["portConstraints"] = constraint
    return node(name, width=70, height=70, ports=ports, layoutOptions=options)


def flowing(direction, children, pairs):
    edges = [edge(*pair) for pair in pairs]
    return graph(children, edges, layoutOptions={"elk.direction": direction})


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize("constraint", ["FREE", "FIXED_SIDE"])
def test_parallel_edges_do_not_cross_however_their_ports_are_listed(direction, constraint):
    out, into = FLOW[direction] if constraint == "FIXED_SIDE" else (None, None)
    a = ported("a", [port(name, out) for name in "pqr"], constraint)
    b = ported("b", [port(name, into) for name in "xyz"], constraint)
    for targets in permutations("xyz"):
        assert draw(flowing(direction, [a, b], zip("pqr", targets))).crossings == 0


def test_a_fixed_order_holds_although_edges_cross():
    a = ported("a", [port(name, "EAST") for name in "pq"], "FIXED_ORDER")
    b = ported("b", [port(name, "WEST") for name in "xy"], "FIXED_ORDER")
    assert draw(flowing("RIGHT", [a, b], ["px", "qy"])).crossings == 1
    b["layoutOptions"]["portConstraints"] = "FIXED_SIDE"
    assert draw(flowing("RIGHT", [a, b], ["px", "qy"])).crossings == 0


@pytest.mark.parametrize("nested", [False, True])
@pytest.mark.parametrize("direction", DIRECTIONS)
def test_ports_make_no_crossing_in_a_graph_that_needs_none(direction, nested):
    """Diamonds with a long edge beside them, each end at a port of its own, in a random order."""
    chance = random.Random(direction)
    pairs = ["ab", "ac", "bd", "cd", "ad", "de", "de", "df"]
    ports = {name: [] for name in "abcdef"}
    for k, pair in enumerate(pairs):
        for name, side in zip(pair, FLOW[direction]):
            ports[name].append(port(f"{name}{k}", side))
    children = [ported(name, chance.sample(own, len(own))) for name, own in ports.items()]
    given = flowing(direction, children, [(f"{s}{k}", f"{t}{k}") for k, (s, t) in enumerate(pairs)])
    if nested:
        given = graph([given | {"id": "g", "ports": [port("spare")]}])
    written = rerouted(given)
    assert draw(given).crossings == 0 and faults(written) == blemishes(written) == []


@pytest.mark.parametrize("side", ["NORTH", "SOUTH"])
@pytest.mark.parametrize("targets", ["xy", "yx"])
def test_edges_between_flanks_nest(side, targets):
    a, b = (ported(n, [port(p, side) for p in own]) for n, own in (("a", "pq"), ("b", "xy")))
    assert draw(flowing("RIGHT", [a, b], zip("pq", targets))).crossings == 0


def test_free_ports_of_an_edge_against_the_flow_face_each_other():
    a, b = (ported(n, [*map(port, own)], "FREE") for n, own in (("a", "pq"), ("b", "xy")))
    given = flowing("RIGHT", [a, b], ["px", "yq"])
    for result in (rerouted(given), *lay_out("elk", [given])):
        assert not any(own["sections"][0].get("bendPoints") for own in result["edges"])


def random_node(seed):
    chance = random.Random(seed)

    def label(**options):
        extent = {"width": chance.randint(10, 70), "height": chance.randint(8, 16)}
        return {"text": "t", "layoutOptions": options} | extent

    cells = [(h, v) for h in ("LEFT", "CENTER", "RIGHT") for v in ("TOP", "CENTER", "BOTTOM")]
    labels = [
        label(**{"nodeLabels.placement": f"INSIDE H_{h} V_{v}"})
        for h, v in chance.choices(cells, k=chance.randint(1, 4))
    ]
    ports, text = [], label()
    for side in SIDES:
        extent = {"width": chance.choice([4, 20]), "height": chance.choice([4, 20])}
        ports += [
            port(f"{side}{k}", side, labels=[dict(text)], **extent)
            for k in range(chance.randint(0, 4))
        ]
    constraints = ["PORTS", "PORT_LABELS", "NODE_LABELS", *chance.choice([[], ["MINIMUM_SIZE"]])]
    options = {"nodeSize.constraints": " ".join(constraints), "nodeSize.minimum": "(150,60)"}
    own = ported("a", ports, "FIXED_ORDER", **options) | {"labels": labels}
    return graph([own], layoutOptions=chance.choice([{}, {"spacing.portPort": 17}]))


def box(part):
    return [part[key] for key in ("x", "y", "width", "height")]


def overlap(a, b):
    return all(a[k] < b[k] + b[k + 2] - 1e-6 and b[k] < a[k] + a[k + 2] - 1e-6 for k in (0, 1))


def test_constraints_give_a_node_the_size_and_the_ports_that_elk_gives_it():
    graphs = [*map(random_node, range(30))]
    for given, laid_out in zip(graphs, lay_out("elk", graphs)):
        (ours,), (theirs,) = rerouted(given)["children"], laid_out["children"]
        assert box(ours)[2:] == box(theirs)[2:]
        for mine, other in zip(ours["ports"], theirs["ports"]):
            assert box(mine) == pytest.approx(box(other))
            assert box(mine["labels"][0]) == box(other["labels"][0])
        assert not any(overlap(box(a), box(b)) for a, b in combinations(ours["labels"], 2))


@pytest.mark.parametrize("constraint", ["FIXED_POS", "FIXED_RATIO"])
def test_fixed_ports_stay_on_the_border_of_a_node_that_grows(constraint):
    ports = [port("p", "EAST", x=70, y=14), port("q", "SOUTH", x=35, y=70)]
    options = {"nodeSize.constraints": "MINIMUM_SIZE", "nodeSize.minimum": "(140,105)"}
    given = graph([ported("a", ports, constraint, **options)])
    ours, theirs = (each["children"][0] for each in (rerouted(given), *lay_out("elk", [given])))
    assert [*map(box, ours["ports"])] == [*map(box, theirs["ports"])]


@pytest.mark.parametrize("fields", [{}, {"width": 50, "height": 30}, {"width": 250, "height": 30}])
def test_the_labels_of_ports_do_not_overlap_whatever_the_size(fields):
    text = {"text": "t", "width": 60, "height": 10}
    ports = [port(f"p{k}", "SOUTH", labels=[dict(text)]) for k in range(4)]
    own = {"id": "a", "ports": ports, "layoutOptions": {"portConstraints": "FIXED_SIDE"}} | fields
    ports = rerouted(graph([own]))["children"][0]["ports"]
    labels = [[p["x"] + p["labels"][0]["x"], p["y"] + p["labels"][0]["y"], 60, 10] for p in ports]
    assert not any(overlap(a, b) for a, b in combinations(labels, 2))


def test_the_root_and_clusters_have_their_least_size():
    least = {"nodeSize.constraints": "MINIMUM_SIZE", "nodeSize.minimum": "(300,200)"}
    title = {"text": "g", "width": 200, "height": 12}
    fitted = {
        "nodeSize.constraints": "NODE_LABELS",
        "nodeLabels.placement": "INSIDE V_TOP H_CENTER",
    }
    given = graph(
        [graph([node("a")], id="g", labels=[title], layoutOptions=fitted)], layoutOptions=least
    )
    for result in (rerouted(given), *lay_out("elk", [given])):
        assert (result["width"], result["height"], result["children"][0]["width"]) == (
            300,
            200,
            210,
        )


def test_an_edge_joins_the_trunk_of_a_loop_whose_source_has_other_edges():
    inner = graph([ported("a", [*map(port, "pq")], "FREE")], id="h")
    outer = graph([inner, ported("b", [port("r")], "FREE")], id="g")
    ports = [port("x", "WEST"), port("y"), port("z")]
    hub = ported("c", ports, "FREE", **{"nodeSize.constraints": "PORTS"})
    assert verify(draw(flowing("LEFT", [outer, hub], ["zz", "zp", "qy", "rx", "zy"]))) == []
