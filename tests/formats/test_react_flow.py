import json

import pytest

from layered_routing import LayeredRoutingError, draw


def node(name, x, y, **more):
    return {"id": name, "position": {"x": x, "y": y}, "data": {"label": name.upper()}, **more}


def box(part):
    return part.x, part.y, part.width, part.height


def test_corners_sizes_parents_and_handles_are_read():
    nodes = [
        node("g", 100, 200, type="group", data={}, style={"width": "400px", "height": 300}),
        node("a", 20, 40, parentId="g", width=10, measured={"width": 90, "height": 30}),
        node("b", 300, 220, parentNode="g", width=80, height=20, origin=[0.5, 1]),
        node("c", -200, 0),
    ]
    edges = [{"id": "e", "source": "a", "target": "b", "sourceHandle": "out", "label": "go"}]
    edges.append({"id": "f", "source": "c", "target": "a", "targetHandle": None})
    drawing = draw({"nodes": nodes, "edges": edges, "viewport": {"zoom": 1}}, keep_nodes=True)
    assert {part.label: box(part) for part in drawing.nodes.values()} == {
        "A": (120, 240, 90, 30),
        "B": (360, 400, 80, 20),
        "C": (-200, 0, 150, 40),
    }
    (group,) = drawing.clusters
    assert box(group) == (100, 200, 400, 300) and list(group.members) == ["a", "b"]
    route = drawing.route("a", "b")
    assert (route.source_port, route.label.text) == ("out", "go")


def test_nodes_that_wait_at_the_origin_are_placed_the_way_their_handles_face():
    nodes = [node(name, 0, 0, sourcePosition="right") for name in "ab"]
    a, b = draw({"nodes": nodes, "edges": [["a", "b"]]}).nodes.values()
    assert a.y == b.y and a.x + a.width < b.x


def edge(source, target, **more):
    return {"source": source, "target": target, **more}


def held(nodes, edges):
    return draw({"nodes": nodes, "edges": edges}, keep_nodes=True)


def handle(name, kind, position, x, y):
    return {"id": name, "type": kind, "position": position, "x": x, "y": y, "width": 8, "height": 8}


@pytest.mark.parametrize("hiding", [{"hidden": True}, {"style": {"display": "none"}}])
def test_what_is_hidden_is_in_no_output_and_no_obstacle(hiding):
    nodes = [node("a", 0, 0), node("secret", 0, 100, **hiding), node("b", 0, 200)]
    nodes.append(node("child", 300, 0, parentId="secret"))
    edges = [edge("a", "b"), edge("a", "secret", label="secret")]
    edges.append(edge("a", "child", label="secret", **hiding))
    drawing = held(nodes, edges)
    assert [route.points for route in drawing.routes] == [((75, 40), (75, 200))]
    assert box(drawing.nodes["child"]) == (300, 100, 150, 40) and not drawing.clusters
    assert "secret" not in (json.dumps(drawing.to_dict()) + drawing.to_svg()).lower()


def test_edges_meet_the_outer_middle_of_listed_handles():
    handles = [handle("yes", "source", "right", 146, 6), handle("no", "source", "left", -4, 26)]
    handles.append(handle("yes", "target", "top", 16, -4))
    nodes = [node("a", 0, 0, handles=handles), node("b", 300, 100), node("c", -300, 100)]
    edges = [edge("a", "b"), edge("a", "c", sourceHandle="no"), edge("c", "a", targetHandle="yes")]
    first, second, back = (route.points for route in held(nodes, edges).routes)
    assert (first[0], second[0], back[-1]) == ((154, 10), (-4, 30), (20, -4))


def test_unlisted_handles_lie_in_the_middle_of_their_sides():
    nodes = [node("a", 0, 0, sourcePosition="right"), node("b", 250, 100)]
    nodes.append(node("c", 0, 200, targetPosition="right"))
    ends = [(r.points[0], r.points[-1]) for r in held(nodes, [["a", "b"], ["b", "c"]]).routes]
    assert ends == [((150, 20), (325, 100)), ((325, 140), (150, 220))]


@pytest.mark.parametrize("kind", ["default", "custom"])
def test_a_source_and_a_target_handle_may_have_one_id(kind):
    nodes = [node(name, 0, 150 * k, type=kind) for k, name in enumerate("abc")]
    edges = [edge(*ends, sourceHandle="x", targetHandle="x") for ends in ("ab", "bc")]
    into, out = held(nodes, edges).routes
    assert (into.points[-1], out.points[0]) == ((75, 150), (75, 190))


def test_another_direction_frees_the_usual_handles():
    drawing = draw({"nodes": [node("a", 0, 0), node("b", 0, 99)], "edges": [["a", "b"]]}, "right")
    assert not any(part.ports for part in drawing.nodes.values())


def test_arrowheads_follow_the_markers_if_there_are_any():
    nodes = [node(name, 200 * k, 100 * k) for k, name in enumerate("abcde")]
    start, end = {"markerStart": {"type": "arrow"}}, {"markerEnd": "own-marker"}
    edges = [edge("a", "b", **start), edge("b", "c", **end), edge("c", "d", **start, **end)]
    heads = [(r.source_arrow, r.directed) for r in held(nodes, [*edges, edge("d", "e")]).routes]
    assert heads == [(True, False), (False, True), (True, True), (False, False)]
    assert held(nodes, [edge("d", "e")]).routes[0].directed


def test_styles_are_read_as_css():
    style = {"background": "#fee", "color": "navy", "border": "2px dashed rgb(1, 2, 3)"}
    nodes = [node("a", 0, 0, style=style), node("b", 0, 200, style={"background": "var(--x)"})]
    styles = [{"stroke": "red", "strokeWidth": "3px", "strokeDasharray": "9 9"}]
    styles += {"strokeDasharray": "1,3"}, {"strokeDasharray": "0", "cursor": "pointer"}
    edges = [edge("a", "b", style=style) for style in styles]
    drawing = held(nodes, [*edges, edge("a", "b", animated=True, label={"type": "div"})])
    a, b = drawing.nodes.values()
    assert (a.fillcolor, a.fontcolor, a.color) == ("#fee", "navy", "rgb(1, 2, 3)")
    assert (a.penwidth, a.style, b.fillcolor) == (2, "dashed", None)
    assert [route.style for route in drawing.routes] == ["dashed", "dotted", None, "dashed"]
    assert (drawing.routes[0].color, drawing.routes[0].width) == ("red", 3)
    assert drawing.routes[-1].label is None


def test_a_group_keeps_its_box_whatever_lies_outside():
    nodes = [node("g", 100, 100, type="group", style={"width": 300, "height": 200})]
    nodes += node("a", 20, 40, parentId="g"), node("out", 500, 300, parentId="g")
    nodes.append(node("kept", 900, 120, parentId="g", extent="parent"))
    drawing = held(nodes, [])
    (group,) = drawing.clusters
    assert box(group) == (100, 100, 300, 200) and list(group.members) == ["a", "kept"]
    assert [box(drawing.nodes[name])[:2] for name in ("out", "kept")] == [(600, 400), (250, 220)]


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"parentId": "z"}, "node 'a': the parent is the unknown node 'z'"),
        ({"parentId": "a"}, "node 'a': its parents form a cycle"),
        ({"measured": {"width": -1}}, "node 0: width must not be negative"),
        ({"position": {"x": None, "y": 0}}, "node 0: x must be a number"),
    ],
)
def test_faults_are_named(fields, message):
    with pytest.raises(LayeredRoutingError, match=message):
        draw({"nodes": [node("a", 0, 0, **fields)], "edges": []})
