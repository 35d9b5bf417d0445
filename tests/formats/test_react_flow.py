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
