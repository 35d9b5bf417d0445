"""Each option that bears on routes is followed as elkjs follows it, or is named in a warning."""

import random
import re
import warnings
from copy import deepcopy
from itertools import pairwise, product

import pytest

from layered_routing import LayeredRoutingError, LayeredRoutingWarning, draw
from layered_routing.hosts.elk import read_elk
from tests.hosts.elk_documents import (
    as_drawing,
    edge,
    faults,
    graph,
    node,
    on_canvas,
    points,
    rerouted,
)
from tests.js.hosts import lay_out

DIRECTIONS = ["DOWN", "UP", "RIGHT", "LEFT"]
FIXED = {"portConstraints": "FIXED_SIDE"}
MERGED = {"mergeEdges": True}


def label(**options):
    return {"text": "ok", "width": 20, "height": 12, "layoutOptions": options}


def pair(port_options, other_options, node_options=FIXED):
    def own(name, options):
        port = {"id": name + ".p", "width": 30, "height": 14, "layoutOptions": options}
        return node(name, width=90, ports=[port], layoutOptions=node_options)

    return graph([own("a", port_options), own("b", other_options)], [edge("a.p", "b.p")])


def labelled(own, on_edge=(), **options):
    edges = [edge("a", "b", labels=[own], layoutOptions=dict(on_edge))]
    return graph([node("a"), node("b")], edges, layoutOptions=options)


def fan_in(prefix="", **fields):
    names = [prefix + name for name in "abc"]
    return graph([*map(node, names)], [edge(name, names[2]) for name in names[:2]], **fields)


GRAPHS = {
    "anchor": pair({"side": "EAST", "anchor": "(30,3)"}, {"side": "WEST", "port.anchor": "0; 11"}),
    "inside": pair({"side": "EAST", "borderOffset": -30}, {"side": "WEST", "borderOffset": -30}),
    "inside, free": pair({"borderOffset": -30}, {"borderOffset": -30}, {}),
    "off the border": pair({"side": "2", "borderOffset": 9}, {"side": "4", "borderOffset": 9}),
    "south": pair({"side": "SOUTH"}, {"side": "NORTH"}),
    "inline": labelled(label(inline=True)),
    "head on the edge": labelled(label(), {"edgeLabels.placement": "HEAD"}),
    "merged": fan_in(layoutOptions=MERGED),
    "merged in one level": graph([fan_in("1", id="g", layoutOptions=MERGED), fan_in("2", id="h")]),
    "hypernode": fan_in(),
    **{
        (direction, side): labelled(label(), **{"elk.direction": direction, "sideSelection": side})
        for direction in DIRECTIONS
        for side in ("ALWAYS_UP", "ALWAYS_DOWN")
    },
}
GRAPHS["hypernode"]["children"][2]["layoutOptions"] = {"hypernode": "true"}


@pytest.fixture(scope="module")
def by_elkjs():
    return dict(zip(GRAPHS, lay_out("elk", list(GRAPHS.values()))))


@pytest.fixture(params=["laid out", "not laid out"])
def documents(request):
    return request.getfixturevalue("by_elkjs") if request.param == "laid out" else GRAPHS


@pytest.mark.parametrize("name", ["anchor", "inside", "inside, free", "off the border", "south"])
def test_edges_meet_ports_where_elk_has_them_meet(by_elkjs, documents, name):
    def tips(document):
        path, (a, b) = points(document["edges"][0]), document["children"]
        return [
            path[0][0] - a["x"],
            path[0][1] - a["y"],
            path[-1][0] - b["x"],
            path[-1][1] - b["y"],
        ]

    written = rerouted(documents[name])
    assert tips(written) == pytest.approx(tips(by_elkjs[name]))
    assert (len(points(written["edges"][0])) == 2) == (name != "south")


def label_offset(document):
    """From the line to the middle of its label, across the flow."""
    (own,) = document["edges"]
    (text,), ((x, y), (other_x, _)) = own["labels"], points(own)
    return round(text["x"] + 10 - x if x == other_x else text["y"] + 6 - y)


@pytest.mark.parametrize("name", [name for name in GRAPHS if isinstance(name, tuple)])
def test_the_side_of_the_labels(by_elkjs, documents, name):
    assert label_offset(rerouted(documents[name])) * label_offset(by_elkjs[name]) > 0


def test_an_inline_label_lies_on_its_line(documents):
    assert label_offset(rerouted(documents["inline"])) == 0


def test_an_inline_label_is_known_without_its_option(by_elkjs):
    (own,) = by_elkjs["inline"]["edges"]
    silent = own | {"labels": [own["labels"][0] | {"layoutOptions": {}}]}
    assert label_offset(rerouted(by_elkjs["inline"] | {"edges": [silent]})) == 0


def test_a_placement_on_the_edge_is_not_its_labels(documents):
    (route,) = draw(documents["head on the edge"]).routes
    assert route.label.text == "ok" and route.target_label is None


def test_end_labels_get_room_at_their_ends_when_we_place_the_graph():
    head, tail = (label(**{"edgeLabels.placement": end}) for end in ("HEAD", "TAIL"))
    document = graph([node("a"), node("b")], [edge("a", "b", labels=[head, tail])])
    (own,) = rerouted(document, layer_spacing=120)["edges"]
    (start, _), (end, _) = points(own)
    assert 0 <= own["labels"][1]["x"] - start < 20 and 0 <= end - own["labels"][0]["x"] - 20 < 20
    assert own["labels"][0]["layoutOptions"] == head["layoutOptions"]


@pytest.mark.parametrize(
    ("name", "arrowheads"), [("merged", 1), ("hypernode", 1), ("merged in one level", 3)]
)
def test_edges_merge_where_elk_merges_them(by_elkjs, documents, name, arrowheads):
    for document in (by_elkjs[name], rerouted(documents[name])):
        assert (
            len({tuple(own["points"][-1]) for own in as_drawing(document)["edges"]}) == arrowheads
        )


def test_the_caller_may_part_merged_edges(by_elkjs):
    assert len({r.points[-1] for r in draw(by_elkjs["merged"], merge_ports=False).routes}) == 2


def test_what_is_not_to_be_laid_out_is_left_alone():
    off = {"layoutOptions": {"elk.noLayout": True}}
    section = {"id": "s", "startPoint": {"x": 1, "y": 1}, "endPoint": {"x": 9, "y": 7}}
    note, caption = node("note", 3, 4) | off, label() | off | {"x": 1, "y": 2}
    aside = [edge("b", "a", sections=[section]) | off, edge("note", "a")]
    document = graph([node("a"), note, node("b")], [edge("a", "b", labels=[caption]), *aside])
    for written in (rerouted(document), rerouted(rerouted(document))):
        assert written["children"][1] == note and written["edges"][1:] == aside
        assert written["edges"][0]["labels"] == [caption] and len(points(written["edges"][0])) == 2


def defaults(**options):
    return read_elk(graph([node("a", 5, 5)], layoutOptions=options), {}).stated


def test_spacings_become_defaults_and_the_base_value_scales_them():
    assert "track_spacing" not in defaults(**{"elk.spacing.edgeEdgeBetweenLayers": 7}), "no such id"
    scaled = defaults(baseValue=40, **{"elk.spacing.edgeNode": "7"})
    stated = {"layer_spacing": 40, "track_spacing": 20, "track_margin": 20}
    assert (
        scaled.items() >= (stated | {"line_spacing": 20, "line_margin": 7, "label_gap": 4}).items()
    )


def test_tracks_keep_the_files_spacing_unless_the_caller_says_otherwise():
    def ports(name, x, top):
        return [
            {"id": f"{name}{k}", "x": x, "y": top + 20 * k, "width": 0, "height": 0}
            for k in range(2)
        ]

    children = [
        node("a", 0, 0, ports=ports("a", 40, 5)),
        node("b", 200, 90, ports=ports("b", 0, 5)),
    ]
    options = {"edgeEdgeBetweenLayers": 25}
    document = graph(children, [edge("a0", "b0"), edge("a1", "b1")], layoutOptions=options)
    for spacing, wishes in ((25, {}), (12, {"track_spacing": 12})):
        written = rerouted(document, keep_nodes=False, **wishes)
        first, second = (points(own)[1][0] for own in written["edges"])
        assert first - second == spacing and faults(written) == []


def test_segments_nearer_than_the_files_spacing_do_not_share_a_track():
    def tracks(**options):
        a = [{"id": f"a{y}", "x": 40, "y": y} for y in (0, 30)]
        b = [{"id": f"b{y}", "x": 0, "y": y} for y in (0, 30)]
        children = [node("a", 0, 0, ports=a), node("b", 120, 25, ports=b)]
        for own in a + b:
            own["layoutOptions"] = {"side": "EAST" if own in a else "WEST"}
        edges = [edge("a0", "b0"), edge("a30", "b30")]
        return draw(graph(children, edges, layoutOptions=options)).tracks

    assert (tracks(), tracks(edgeEdge=15)) == (1, 2)


@pytest.mark.parametrize("direction", ["RIGHT", "DOWN"])
@pytest.mark.parametrize(("gap", "count"), [(60, 0), (45, 1)])
def test_a_spacing_for_which_the_nodes_leave_no_room_is_named(direction, gap, count):
    def turned(item):
        swap = {"x": "y", "y": "x", "width": "height", "height": "width"}
        return {swap.get(k, k): v for k, v in item.items()} if direction == "DOWN" else item

    def box(name, x, y, port_x):
        ports = [turned({"id": f"{name}{k}", "x": port_x, "y": 5 + 20 * k}) for k in range(2)]
        return turned(node(name, x, y, width=40, height=30, ports=ports))

    document = graph(
        [box("a", 0, 0, 40), box("b", 40 + gap, 90, 0)],
        [edge("a0", "b0"), edge("a1", "b1")],
        layoutOptions={"edgeEdgeBetweenLayers": 30, "elk.direction": direction},
    )
    with warnings.catch_warnings(record=True, action="always") as caught:
        first, second = (r.points[1][direction == "DOWN"] for r in draw(document).routes)
        draw(document, track_spacing=10)
        draw(document, keep_nodes=False)
    assert (abs(first - second) < 30) == bool(count)
    said = f"edgeEdgeBetweenLayers asks for 30, .* has {abs(first - second):.1f}$"
    assert [bool(re.search(said, str(own.message))) for own in caught] == [True] * count


def warnings_of(document):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", LayeredRoutingWarning)
        read_elk(deepcopy(document), {})
    return [str(warning.message) for warning in caught]


def test_options_that_are_not_followed_are_named_once():
    options = {"elk.edgeRouting": "SPLINES", "portPort": "10.0", "spacing.nodeNode": 50}
    edges = [
        edge("a", "b", layoutOptions={"straightness": 6}),
        edge("b", "a", properties={"yo": False}),
    ]
    document = graph([node("a", 0, 0), node("b", 90, 0)], edges, layoutOptions=options)
    assert warnings_of(document) == [
        "the ELK options edgeRouting, layered.priority.straightness are not followed"
    ]
    unplaced = graph([node("a")], layoutOptions={"thoroughness": 50, "algorithm": "layered"})
    assert warnings_of(unplaced) == ["the ELK option layered.thoroughness is not followed"]


@pytest.mark.parametrize(
    ("inner", "outer", "message"),
    [
        ("wide", 15, "edgeEdgeBetweenLayers is ignored: 'WIDE' is not a length"),
        (5, 0, "edgeEdgeBetweenLayers is ignored: 0 would merge lines"),
    ],
)
def test_spacings_that_cannot_be_followed(inner, outer, message):
    cluster = graph([node("a", 9, 9)], layoutOptions={"edgeEdgeBetweenLayers": inner})
    cluster |= node("g", 9, 9, width=60, height=50)
    (warning,) = warnings_of(graph([cluster], layoutOptions={"edgeEdgeBetweenLayers": outer}))
    assert warning.endswith(message)


def test_a_bad_anchor_is_refused():
    with pytest.raises(LayeredRoutingError, match=r"node 'a': port 'a.p': port.anchor must be two"):
        draw(pair({"anchor": "(3)"}, {}))


def step(node_fields=(), **fields):
    return graph([node("a", **dict(node_fields)), node("b")], [edge("a", "b")], **fields)


def with_port(side):
    port = {"id": "p", "width": 6, "height": 6, "layoutOptions": {"port.side": side}}
    return step({"ports": [port], "layoutOptions": FIXED})


DOWN = step(layoutOptions={"elk.direction": "DOWN"})
SLIPS = {
    "elk.direction 'down' must be 'DOWN'": (step(layoutOptions={"elk.direction": "down"}), DOWN),
    "direction must be spelt elk.direction": (step(layoutOptions={"direction": "DOWN"}), DOWN),
    "elk.direction is in properties, beside layoutOptions": (
        step(layoutOptions={}, properties={"elk.direction": "DOWN"}),
        DOWN,
    ),
    "port.side 'North' must be 'NORTH'": (with_port("North"), with_port("NORTH")),
    "elk.padding '[TOP=40]' must be '[top=40]'": (
        step(layoutOptions={"elk.padding": "[TOP=40]"}),
        step(layoutOptions={"elk.padding": "[top=40]"}),
    ),
}


def places(document):
    parts = (part for child in document["children"] for part in (child, *child.get("ports", ())))
    return [(part["x"], part["y"]) for part in parts]


def test_what_elk_ignores_is_followed_with_a_warning():
    by_elk = iter(lay_out("elk", [own for both in SLIPS.values() for own in both]))
    for cause, (slip, right) in SLIPS.items():
        assert places(next(by_elk)) != places(next(by_elk))
        assert warnings_of(right) == []
        with pytest.warns(LayeredRoutingWarning, match=f"would ignore them: {re.escape(cause)}$"):
            assert places(rerouted(slip)) == places(rerouted(right))


def test_the_spelling_that_elk_takes_counts():
    options = {"elk.direction": "DOWN", "direction": "LEFT", "mergeEdges": "True"}
    document = step(layoutOptions=options, properties={"elk.direction": "UP"})
    assert warnings_of(document) == [] and draw(document).direction == "down"


def test_a_new_direction_is_written_where_elk_reads_it():
    slips = [slip for slip, right in SLIPS.values() if right is DOWN]
    for laid_out in lay_out("elk", [rerouted(slip, direction="up") for slip in slips]):
        (ax, ay), (bx, by) = places(laid_out)
        assert ax == bx and ay > by


@pytest.mark.filterwarnings("error::layered_routing.LayeredRoutingWarning")
def test_padding_takes_any_number_that_elk_takes():
    options = {"elk.padding": "[top=4.5e+1,left=1.0E2,bottom=.5E2,right=+3e1]"}
    given = graph([{"id": "c", "children": [node("a")], "layoutOptions": options}], [])
    drawing = draw(given)
    (cluster,), a = drawing.clusters, drawing.nodes["a"]
    assert (a.x - cluster.x, a.y - cluster.y) == (100, 45)
    assert (cluster.width - a.width, cluster.height - a.height) == (130, 95)
    (theirs,) = lay_out("elk", [given])[0]["children"]
    assert (theirs["width"], theirs["height"]) == (cluster.width, cluster.height)


@pytest.mark.parametrize(
    ("handling", "direction", "ignored"),
    [
        ("INCLUDE_CHILDREN", "DOWN", True),
        ("INCLUDE_CHILDREN", "RIGHT", False),
        ("SEPARATE_CHILDREN", "DOWN", False),
    ],
)
def test_a_direction_that_elk_ignores_is_followed_with_a_warning(handling, direction, ignored):
    child = graph([node("a"), node("b")], [edge("a", "b")], id="c")
    child["layoutOptions"] = {"elk.direction": direction}
    given = graph([child], [])
    given["layoutOptions"] = {"elk.direction": "RIGHT", "elk.hierarchyHandling": handling}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        a, b = draw(given).nodes.values()
    assert (a.x == b.x) == (direction == "DOWN")
    assert ["'c'" in str(w.message) and "ELK ignores" in str(w.message) for w in caught] == [
        True
    ] * ignored
    a, b = lay_out("elk", [given])[0]["children"][0]["children"]
    assert (a["x"] == b["x"]) == (direction == "DOWN" and not ignored)


def test_an_edge_is_as_thick_as_it_says():
    given = graph([node("a"), node("b")], [edge("a", "b", layoutOptions={"thickness": 6})])
    assert warnings_of(given) == [] and draw(given).routes[0].width == 6


def test_held_levels_keep_their_own_track_spacing():
    def level(name, spacing):
        def ports(owner, x):
            return [{"id": f"{name}{owner}{k}", "x": x, "y": 5 + 20 * k} for k in range(2)]

        children = [node(name + "a", 12, 12, ports=ports("a", 40))]
        children.append(node(name + "b", 52 + 20 + spacing, 100, ports=ports("b", 0)))
        edges = [edge(f"{name}a{k}", f"{name}b{k}") for k in range(2)]
        options = {"edgeEdgeBetweenLayers": spacing}
        return graph(children, edges, id=name, width=200, height=150, layoutOptions=options)

    given = graph([level("g", 12) | {"x": 12, "y": 12}, level("h", 40) | {"x": 12, "y": 200}])
    with warnings.catch_warnings(action="error"):
        a, b, c, d = (route.points[1][0] for route in draw(given).routes)
    assert (a - b, c - d) == (12, 40)


def test_elks_own_route_stays_where_ours_would_break_a_stated_spacing():
    def random_graph(seed):
        chance = random.Random(seed)
        count = chance.randint(5, 14)
        nodes = [node(f"n{k}", width=60, height=chance.choice([40, 70])) for k in range(count)]
        ends = [[f"n{chance.randrange(count)}" for _ in "st"] for _ in range(int(count * 1.4))]
        edges = [edge(*pair, id=f"e{k}") for k, pair in enumerate(ends)]
        options = {"edgeEdgeBetweenLayers": 20, "edgeNodeBetweenLayers": 20}
        return graph(nodes, edges, layoutOptions=options)

    for given in lay_out("elk", [*map(random_graph, (9, 25, 33))]):
        with warnings.catch_warnings(action="error"):
            written = rerouted(given)
        assert faults(written) == [] and written["children"] == given["children"]
        tracks = [
            (x, *sorted((y, v)))
            for own in written["edges"]
            if own["sources"] != own["targets"]
            for (x, y), (u, v) in pairwise(points(own))
            if x == u
        ]
        boxes = [
            (c["x"] + dx, c["y"], c["y"] + c["height"]) for c in given["children"] for dx in (0, 60)
        ]
        for track, other in product(tracks, tracks + boxes):
            abreast = min(track[2], other[2]) - max(track[1], other[1]) > 1
            assert track is other or not abreast or abs(track[0] - other[0]) > 19.4
        assert [*map(points, written["edges"])] != [*map(points, given["edges"])]


def test_elks_own_route_stays_where_ours_would_leave_the_root():
    corners = [{"x": x, "y": y} for x, y in [(50, 15), (50, 210), (150, 210), (150, 15)]]
    section = {"startPoint": {"x": 40, "y": 15}, "endPoint": {"x": 160, "y": 15}}
    nodes = [node("a", 0, 0), node("wall", 80, 0, height=200), node("b", 160, 0)]
    free = graph(nodes, [edge("a", "b")], width=200, height=220)
    assert not on_canvas(rerouted(free)) and on_canvas(rerouted(free, keep_nodes=False))
    routed = free | {"edges": [edge("a", "b", sections=[section | {"bendPoints": corners}])]}
    assert on_canvas(rerouted(routed))
