"""A cluster keeps its members together, and the edges outside it grow in its place."""

from tests.placement.drawn import along, digraph, drawn

LONG_WAY = "ab bc cd de ef fg"


def test_edges_grow_so_that_a_cluster_need_not():
    drawing = drawn(digraph("ab bc cy ax rx sx"), clusters={"C": ["x", "y"]})
    assert along(drawing, "x") == along(drawing, "y")


def test_a_long_way_out_of_a_cluster_comes_back_against_the_flow():
    drawing = drawn(digraph(f"{LONG_WAY} gz"), clusters={"C": ["a", "z"]})
    assert along(drawing, "z") == along(drawing, "a") < along(drawing, "b") < along(drawing, "g")


def test_a_short_way_out_of_a_cluster_keeps_its_direction():
    drawing = drawn(digraph("ab bc cz"), clusters={"C": ["a", "z"]})
    assert along(drawing, "c") < along(drawing, "z")


def test_dots_ranks_change_only_to_draw_a_member_in():
    text = "digraph { newrank=true; subgraph cluster { x y } a -> b -> c -> y; a -> x; r -> x }"
    given, gathered = drawn(text, aspect=False), drawn(text)
    assert [set(layer.nodes) for layer in given.layers] == [{*"ar"}, {*"bx"}, {"c"}, {"y"}]
    assert [set(layer.nodes) for layer in gathered.layers] == [{*"ar"}, {"b"}, {"c"}, {*"xy"}]


def test_no_member_is_drawn_in_past_the_other_end_of_an_edge_to_its_cluster():
    body = "subgraph cluster { a z } a -> m; m -> z [lhead=cluster]"
    drawing = drawn(f"digraph {{ newrank=true; compound=true; {body} }}")
    layer = {name: k for k, own in enumerate(drawing.layers) for name in own.nodes}
    assert layer["m"] <= layer["z"]
