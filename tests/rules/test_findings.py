"""Each rule on the smallest drawing that breaks it, and on the nearest one that does not."""

import pytest

from layered_routing import Edge, LayeredRoutingError, Node, route_channel, route_graph, verify
from layered_routing.model.document import drawing_from
from layered_routing.rules import Breach, verdict


def box(x, y, width, height, **more):
    return {"x": x, "y": y, "width": width, "height": height, **more}


def edge(ends, *xy, **more):
    return {"source": ends[0], "target": ends[1], "points": [*zip(xy[::2], xy[1::2])], **more}


def drawing(*edges, nodes=(), clusters=()):
    """Nodes a and b lie above c and d, at x = 0 and 100, with a gap from y = 30 to 130."""
    corners = zip("abcd", [(0, 0), (100, 0), (0, 130), (100, 130)])
    fixed = [box(x, y, 60, 30, id=name) for name, (x, y) in corners]
    return {"nodes": [*fixed, *nodes], "edges": list(edges), "clusters": list(clusters)}


def found(data):
    return [finding[:3] for finding in verdict(drawing_from(data), foreign=True)]


def down(x, **more):
    return edge("ac", x, 30, x, 130, **more)


def step(ends, start, level, end, **more):
    return edge(ends, start, 30, start, level, end, level, end, 130, **more)


def tip(x):
    return {"arrowheads": [box(x - 5, 120, 10, 10)]}


def group(x, y, width, height, members, **more):
    return box(x, y, width, height, id="g", members=list(members), **more)


OUT, IN = {"source_port": "out"}, {"target_port": "in"}
AC = group(-20, -30, 100, 200, "ac")


def beside(x, y=70):
    return [box(x, y, 20, 20, id="n")]


def false_join(level):
    """b's edge to d joins a's at `level`; a also leads to c."""
    return drawing(
        edge("ad", 30, 30, 30, 60, 130, 60, 130, 130, **OUT, **IN),
        step("ac", 30, 60, 50, **OUT),
        edge("bd", 150, 30, 150, level, 130, level, 130, 130, **OUT, **IN),
    )


def fan(level):
    """Two edges leave a's port, and from `level` on run along one line."""
    first = edge("ad", 30, 30, 30, 50, 80, 50, 80, 110, 110, 110, 110, 130, **OUT)
    second = edge("ac", 30, 30, 30, level, 80, level, 80, 100, 50, 100, 50, 130, **OUT)
    return drawing(first, second)


def fork(**more):
    return drawing(step("ac", 30, 60, 50, **OUT), step("ad", 30, 60, 130, **OUT, **more))


def rail(directed):
    """Both of a and b lead to both of c and d, on one line."""
    x = {"a": 30, "b": 130, "c": 50, "d": 110}
    pairs = ("ac", "ad", "bc", "bd")
    return drawing(*(step(p, x[p[0]], 60, x[p[1]], **OUT, **IN, directed=directed) for p in pairs))


def into_a_dot(color):
    first = edge("an", 30, 30, 30, 50, 80, 50, 80, 78, **IN)
    second = edge("bn", 130, 30, 130, 50, 80, 50, 80, 78, **IN, color=color)
    return drawing(first, second, nodes=[box(78, 78, 4, 4, id="n")])


def around(size):
    """Arrowheads at the top and at the left of one small node."""
    x, y = 80 - size / 2, 80 - size / 2
    first = edge("an", 30, 30, 30, 80, x, 80, arrowheads=[box(x - 20, 70, 20, 20)])
    second = edge("bn", 130, 30, 130, 40, 80, 40, 80, y, arrowheads=[box(70, y - 20, 20, 20)])
    return drawing(first, second, nodes=[box(x, y, size, size, id="n")])


def sideways(offset):
    """a leads to c and d, and b only to d. All ports face sideways, but the direction is down."""
    nodes = [
        box(x, y, 40, 20, id=name)
        for name, x, y in (("a", 0, 0), ("b", 0, 100), ("c", 200, 0), ("d", 200, 100))
    ]
    edges = [
        edge("ac", 40, 10, 100, 10, 100, 2, 200, 2, **OUT),
        edge("ad", 40, 10, 100 + offset, 10, 100 + offset, 110, 200, 110, **OUT, **IN),
        edge("bd", 40, 118, 100 + 2 * offset, 118, 100 + 2 * offset, 110, 200, 110, **IN),
    ]
    return {"nodes": nodes, "edges": edges}


# The problem, its edges and nodes, a drawing for each value, a bad value and a good one.
def lanes(*edges, longer=0, second="bd"):
    first = box(-20, -20, 100, 200, id="one", members=["a", "c"])
    other = box(80, -20, 100, 200 + longer, id="two", members=list(second))
    return drawing(*edges) | {"lanes": [first, other]}


def one_lane(*nodes):
    return drawing(nodes=nodes) | {"lanes": [box(-20, -20, 200, 200, id="one", members=[*"abcdn"])]}


def around_b(x):
    return lanes(edge("bd", 160, 15, x, 15, x, 145, 160, 145))


CASES = [
    (Breach.OUTSIDE_BAND, (), ("n", "one"), lambda x: one_lane(*beside(x)), 165, 160),
    (Breach.FOREIGN_BAND, (), ("d", "two"), lambda held: lanes(second=held), "b", "bd"),
    (Breach.BANDS_OUT_OF_LINE, (), ("one", "two"), lambda n: lanes(longer=n), 10, 0),
    (Breach.LEAVES_POOL, (0,), (), around_b, 190, 170),
    (Breach.NO_ROUTE, [0], "", lambda n: drawing(edge("ac", *[9, 30, 9, 130][:n])), 2, 4),
    (Breach.SLANTED, [0], "", lambda x: drawing(edge("ac", 9, 30, x, 130)), 9.01, 9 + 1e-9),
    (Breach.MISSES_END, [0], "c", lambda y: drawing(edge("ac", 9, 30, 9, y)), 128, 129),
    (Breach.TOUCH, [0, 1], "", lambda x: drawing(down(9), down(x)), 9 + 1e-9, 12),
    (
        Breach.TOUCH,
        [0, 1],
        "",
        lambda more: drawing(down(9, **OUT), step("ad", 9, 60, 130, **more)),
        IN,
        OUT,
    ),
    (Breach.FALSE_PATH, [2, 0], "", sideways, 0, 20),
    (
        Breach.GAP,
        [0, 1],
        "",
        lambda x: drawing(
            edge("ac", 9, 30, 9, 60, 40, 60, 40, 130), edge("ad", x, 30, x, 60, 130, 60, 130, 130)
        ),
        42,
        43,
    ),
    (Breach.MIXED_ARROWS, [0, 1], "", lambda arrow: fork(directed=arrow), False, True),
    (Breach.NO_DIRECTION, [0, 1, 2, 3], "", rail, False, True),
    (Breach.MERGED, [0, 1], "", lambda x: drawing(down(9, **OUT), down(x, **OUT)), 9, 19),
    (Breach.MIXED_LOOKS, [0, 1], "n", into_a_dot, "red", None),
    (Breach.HEADS_OVERLAP, [0, 1], "", around, 10, 4),
    (
        Breach.TOUCH,
        [0, 1],
        "",
        lambda x: drawing(step("ac", 10, 70, 30), step("ad", x, 70, 130)),
        30,
        33,
    ),
    (
        Breach.TOUCH,
        [0, 1],
        "",
        lambda x: drawing(down(59), edge("ab", x, 30, 80, 30, 80, 15, 100, 15)),
        58,
        60,
    ),
    (Breach.FALSE_PATH, [2, 1], "", false_join, 60, 90),
    (Breach.THROUGH_NODE, [0], "n", lambda x: drawing(down(9), nodes=beside(x)), 0, 12),
    (Breach.THROUGH_NODE, [0], "c", lambda y: drawing(edge("ac", 9, 30, 9, y)), 160, 140),
    (
        Breach.THROUGH_LABEL,
        [1, 0],
        "",
        lambda x: drawing(down(9, label=box(0, 70, 30, 10)), down(x)),
        29,
        31,
    ),
    (Breach.NODES_OVERLAP, [], "an", lambda y: drawing(nodes=beside(-5, y)), 29, 30),
    (Breach.LABEL_ON_NODE, [0], "a", lambda y: drawing(down(9, label=box(12, y, 9, 9))), 29, 30),
    (
        Breach.LABELS_OVERLAP,
        [0, 1],
        "",
        lambda y: drawing(down(9, label=box(12, 50, 20, 9)), down(40, label=box(18, y, 20, 9))),
        58,
        59,
    ),
    (Breach.LABEL_ASTRAY, [0], "", lambda x: drawing(down(9, label=box(x, 70, 9, 9))), 30, 29),
    (
        Breach.LABEL_ON_TRUNK,
        [0, 1],
        "",
        lambda y: drawing(down(30, label=box(6, y, 20, 9), **OUT), step("ad", 30, 60, 130, **OUT)),
        40,
        63,
    ),
    (
        Breach.LABEL_DOUBTFUL,
        [0, 1],
        "",
        lambda x: drawing(down(9, label=box(13, 70, 20, 9)), down(x)),
        37,
        38,
    ),
    (Breach.MEMBER_OUTSIDE, [], "ag", lambda y: drawing(clusters=[AC | {"y": y}]), 2, 1),
    (
        Breach.FOREIGN_NODE,
        [],
        "ng",
        lambda x: drawing(nodes=beside(x), clusters=[AC]),
        -39,
        -40,
    ),
    (Breach.TOO_CLOSE, [0, 1], "", lambda x: drawing(down(9), down(x)), 11.9, 12),
    (Breach.RING, [0, 1], "", fan, 70, 50),
    (Breach.GRAZES, [0], "n", lambda x: drawing(down(9), nodes=beside(x)), 11.9, 12),
    (
        Breach.HEADS_OVERLAP,
        [0, 1],
        "",
        lambda x: drawing(down(9, **tip(9)), down(x, **tip(x))),
        17,
        18,
    ),
    (
        Breach.END_LABEL_COVERED,
        [0],
        "",
        lambda x: drawing(down(9, end_labels=[box(x, 110, 9, 9)])),
        8,
        9,
    ),
    (
        Breach.END_LABEL_ASTRAY,
        [0],
        "",
        lambda x: drawing(down(9, end_labels=[box(x, 110, 9, 9)])),
        30,
        29,
    ),
    (
        Breach.FOREIGN_CLUSTER,
        [0],
        "g",
        lambda x: drawing(down(9), nodes=beside(30), clusters=[group(x, 60, 60, 40, "n")]),
        0,
        15,
    ),
    (
        Breach.REENTERS,
        [0],
        "g",
        lambda x: drawing(edge("ac", 60, 9, x, 9, x, 140, 60, 140), clusters=[AC]),
        90,
        70,
    ),
    (
        Breach.ALONG_BORDER,
        [0],
        "g",
        lambda x: drawing(edge("ac", 60, 9, x, 9, x, 140, 60, 140), clusters=[AC]),
        77.1,
        77,
    ),
    (
        Breach.MISSES_END,
        [0],
        "g",
        lambda x: drawing(edge("bg", 100, 9, x, 9), clusters=[AC]),
        70,
        80,
    ),
    (
        Breach.REENTERS,
        [0],
        "g",
        lambda x: drawing(edge("bg", 130, 30, 130, 70, x, 70), clusters=[AC]),
        -20,
        80,
    ),
    (
        Breach.THROUGH_TITLE,
        [0],
        "g",
        lambda x: drawing(down(x), clusters=[AC | {"title": box(-15, 60, 30, 12)}]),
        14,
        15,
    ),
    (
        Breach.LABEL_ON_BORDER,
        [0],
        "g",
        lambda width: drawing(down(50, label=box(54, 70, width, 9)), clusters=[AC]),
        28,
        26,
    ),
    (
        Breach.LABEL_ON_TITLE,
        [0],
        "g",
        lambda y: drawing(
            down(30, label=box(5, y, 20, 9)), clusters=[AC | {"title": box(-15, 60, 30, 12)}]
        ),
        71,
        72,
    ),
]


@pytest.mark.parametrize(("problem", "edges", "nodes", "make", "bad", "good"), CASES)
def test_a_rule_and_its_limit(problem, edges, nodes, make, bad, good):
    assert found(make(bad)) == [(problem, tuple(edges), tuple(nodes))]
    assert found(make(good)) == []


def test_equal_texts_may_share_a_trunk():
    def labelled(text):
        on_trunk, by_branch = box(6, 40, 20, 9, text="go"), box(134, 90, 20, 9, text=text)
        return drawing(
            down(30, label=on_trunk, **OUT), step("ad", 30, 60, 130, label=by_branch, **OUT)
        )

    assert found(labelled("go")) == []
    assert found(labelled("stop")) == [(Breach.LABEL_ON_TRUNK, (0, 1), ())]


def test_every_problem_has_a_case():
    assert {case[0] for case in CASES} == set(Breach)


def test_a_cluster_must_lie_in_its_parent():
    outer = box(-10, -40, 100, 220, id="h", members=["g"])
    assert found(drawing(clusters=[AC, outer])) == [(Breach.MEMBER_OUTSIDE, (), ("g", "h"))]


def test_clusters_that_overlap_are_judged_each_by_its_own_members():
    row = box(-10, -10, 180, 50, id="h", members=["a", "b"])
    assert found(drawing(down(9), edge("ab", 60, 9, 100, 9), clusters=[AC, row])) == []


def test_invisible_edges_are_not_judged():
    ghost = edge("ad", 9, 30, 9, 200, 50, 210, label=box(0, 0, 9, 9))
    assert len(found(drawing(down(9), ghost))) > 3
    assert found(drawing(down(9), ghost | {"style": "invis"})) == []


def test_only_our_own_data_has_arrowheads_that_go_without_saying():
    data = drawing(down(9), down(13))
    assert verify(data) == []
    [fault] = verify(data | {"format": "layered-routing/drawing"})
    assert (fault.problem, fault.blemish) == ("arrowheads overlap", True)


def test_verify_names_the_edges_and_the_place_and_puts_faults_first():
    data = drawing(down(9, key="k"), down(11), nodes=[box(0, 70, 20, 20, id="n")])
    faults = verify(data)
    assert faults == verify(drawing_from(data))
    assert [fault.blemish for fault in faults] == [False, False, True]
    assert str(faults[0]) == "edge through a node at (9, 80): ('a', 'c', 'k'); 'n'"
    assert faults[2].edges == (("a", "c", "k"), ("a", "c"))


def test_verify_takes_either_result_or_its_data():
    nodes = [Node("a", 0, 0, 60, 30), Node("b", 100, 90, 60, 30)]
    for result in route_channel([(0, 9), (9, 0)]), route_graph(nodes, [Edge("a", "b")]):
        data = result.to_dict()
        assert verify(routing=result) == verify(data) == []
        data["edges"][0]["points"][-1][0] += 500
        assert verify(data)


@pytest.mark.parametrize(
    "given", [None, "drawing.json", [], {}, {"nodes": []}, {"nodes": 1, "edges": []}]
)
def test_verify_refuses_anything_else(given):
    with pytest.raises(LayeredRoutingError):
        verify(given)
