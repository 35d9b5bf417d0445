"""Regular structure is drawn regularly, and clusters and text get their room."""

from itertools import pairwise

import networkx as nx
import pytest

from layered_routing import draw
from tests.placement.drawn import DIRECTIONS, across, digraph, drawn, middle


def as_dot(edges):
    return f"digraph {{ node [shape=box] {' '.join(f'{a} -> {b}' for a, b in edges.split())} }}"


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize("written", [digraph, as_dot])
@pytest.mark.parametrize("edges", ["fa fb aj bj", "sf fa fb aj bj jt", "sf fa fb ac bd cj dj jt"])
def test_a_fork_and_its_join_lie_midway_and_mirror_each_other(edges, written, direction):
    drawing = drawn(written(edges), direction)
    axis = (across(drawing, "a") + across(drawing, "b")) / 2
    assert [across(drawing, "f"), across(drawing, "j")] == pytest.approx([axis, axis], abs=1)
    k = direction in ("right", "left")
    for hub in "fj":
        left, right = (
            r.points for r in drawing.routes if hub in (r.source, r.target) and is_arm(r)
        )
        assert [2 * axis - p[k] for p in left] == pytest.approx([p[k] for p in right], abs=2)
        assert [p[1 - k] for p in left] == pytest.approx([p[1 - k] for p in right])


def is_arm(route):
    return not {route.source, route.target} & {"s", "t"}


@pytest.mark.parametrize("count", [2, 3, 4, 5])
@pytest.mark.parametrize("buses", [True, False])
def test_a_fork_lies_midway_between_its_outer_branches(count, buses):
    drawing = drawn([pair for v in range(count) for pair in (("f", v), (v, "j"))], buses=buses)
    axis = (across(drawing, 0) + across(drawing, count - 1)) / 2
    assert [across(drawing, "f"), across(drawing, "j")] == pytest.approx([axis, axis], abs=1)


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize(
    "shape", ["ab ac cd ce", "ab ac bd cd", "ab ac ad be de", "ab bc ac cd ce"]
)
def test_equal_subgraphs_are_drawn_alike(shape, direction):
    graph = nx.DiGraph()
    for copy in "123":
        graph.add_edge("root", f"a{copy}")
        graph.add_edges_from((a + copy, b + copy) for a, b in shape.split())
    nx.set_node_attributes(graph, 50, "width")
    drawing, names = drawn(graph, direction), sorted({*shape} - {" "})
    first, *others = (
        [across(drawing, name + copy) - across(drawing, "a" + copy) for name in names]
        for copy in "123"
    )
    assert others == [pytest.approx(first, abs=1)] * 2


@pytest.mark.parametrize("direction", DIRECTIONS)
def test_a_chain_is_one_straight_line(direction):
    graph = digraph("sa ab bc cd dt sx xy xz yt zt")
    for name, size in zip("abcd", (30, 140, 55, 90)):
        graph.nodes[name].update(width=size, height=size)
    drawing = drawn(graph, direction)
    assert [across(drawing, name) for name in "bcd"] == pytest.approx([across(drawing, "a")] * 3)
    assert [len(drawing.route(*pair).points) for pair in pairwise("abcd")] == [2, 2, 2]


def paddings(cluster, members):
    """Left, top, right and bottom."""
    return [
        min(item.x for item in members) - cluster.x,
        min(item.y for item in members) - cluster.y,
        cluster.x + cluster.width - max(item.x + item.width for item in members),
        cluster.y + cluster.height - max(item.y + item.height for item in members),
    ]


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize("edges", ["s -> {a b c}", "{a b c} -> s"])
def test_a_cluster_has_its_margin_on_all_sides(edges, direction):
    text = "digraph { subgraph cluster_o { margin=20 subgraph cluster_i { margin=33 a b } } %s }"
    drawing = drawn(text % edges, direction)
    outer, inner = drawing.clusters
    assert paddings(inner, [drawing.nodes[name] for name in "ab"]) == pytest.approx([33] * 4, abs=1)
    assert paddings(outer, [inner]) == pytest.approx([20] * 4, abs=1)


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize(
    ("graph", "clusters"),
    [(digraph("sa"), {"box": ["a"]}), ("digraph { subgraph cluster { a } s -> a }", None)],
)
def test_an_arrowhead_fits_inside_the_border(graph, clusters, direction):
    drawing = drawn(graph, direction, clusters=clusters)
    arrow = drawing.route("s", "a").arrowheads[1].length
    entry = ["right", "down", "left", "up"].index(direction)
    assert paddings(drawing.clusters[0], [drawing.nodes["a"]])[entry] > arrow > 0


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize(("just", "loc"), ["lt", "ct", "rt", "lb", "rb"])
def test_a_title_lies_where_the_author_put_it(just, loc, direction):
    text = f"digraph {{ subgraph cluster {{ label=T labeljust={just} labelloc={loc} %s }} }}"
    (cluster,) = drawn(text % "a [width=3] a -> b", direction).clusters
    x, y = middle(cluster.title)
    assert "lcr"[int(3 * x / cluster.width)] == just and "tb"[int(2 * y / cluster.height)] == loc


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.filterwarnings("ignore:.*size too small")
def test_text_that_overflows_its_node_takes_room(direction):
    label = "label=the_caption_is_much_wider_than_its_node"
    needed = drawn(f"digraph {{ a [shape=plain {label}] }}").nodes["a"].width
    text = f"digraph {{ node [shape=box fixedsize=shape {label}] a -> {{b c}} }}"
    for fixed in ("shape", "true"):
        drawing = draw(text.replace("=shape", f"={fixed}"), direction)
        a, b, c = (middle(drawing.nodes[name])[0] for name in "abc")
        assert abs((c if direction in ("down", "up") else a) - b) >= needed


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize("branches", ["cx", "xe", "bx ye", "cx xy"])
def test_the_main_chain_runs_straight_past_short_branches(direction, branches):
    drawing = drawn(digraph(f"{branches} ab bc cd de ef fg"), direction)
    assert len({round(across(drawing, name), 6) for name in "abcdefg"}) == 1


def test_siblings_are_entered_by_the_same_side():
    drawing = drawn(digraph("ab ac ae be cd de"), node_size=(40, 30))
    assert all(drawing.route("a", name).points[-1][1] == drawing.nodes[name].y for name in "bc")


@pytest.mark.parametrize("ranksep", [0.2, 0.3, 0.5])
def test_the_band_for_a_label_bends_no_edge_of_a_fork(ranksep):
    drawing = drawn(
        f"""digraph {{ ranksep={ranksep}; nodesep=0.4; node [shape=box width=2.2]; a; b [width=1.5]
        a -> b [color=red]; a -> c [label=x] }}"""
    )
    assert [len(route.points) for route in drawing.routes] == [2, 2]


@pytest.mark.parametrize("seed", range(4))
def test_straight_lines_are_not_bought_with_long_ways_across(seed):
    def length_across(drawing):
        return sum(abs(a[0] - b[0]) for route in drawing.routes for a, b in pairwise(route.points))

    graph = nx.DiGraph(list(nx.gnm_random_graph(30, 90, seed).edges))
    assert length_across(draw(graph)) < 1.25 * length_across(draw(graph, align=False))
