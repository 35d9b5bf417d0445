"""Who paints what, judged unit by unit on a grid; and the colours that the canvas writes."""

from collections import Counter
from itertools import pairwise
from random import Random

import pytest

from layered_routing import Cluster, Label, Node
from layered_routing.geometry import Box
from layered_routing.render.canvas import Canvas
from layered_routing.render.ink import Brushwork
from layered_routing.render.pen import Pen
from tests.render import by_hand
from tests.render.test_pictures import having


def units(path):
    """The unit steps of a path on the grid, in order, each without its direction."""
    steps = []
    for (x, y), (u, v) in pairwise(path):
        length = abs(u - x) + abs(v - y)
        points = [(x + (u - x) * i // length, y + (v - y) * i // length) for i in range(length + 1)]
        steps += map(frozenset, pairwise(points))
    return steps


def places(stretches):
    return [place for start, end in stretches for place in range(round(start), round(end))]


@pytest.mark.parametrize("seed", range(40))
def test_the_first_route_paints_shared_ink_and_only_unshared_ink_is_alone(seed):
    random, paths = Random(seed), []
    for _ in range(random.randint(1, 9)):
        (x, u), (y, middle, v) = random.sample(range(7), 2), sorted(random.sample(range(7), 3))
        path = [(x, y), (x, middle), (u, middle), (u, v)]
        paths.append(random.choice([path, path[::-1], [(x, 0), (x, 6)], [(0, y), (6, y)]]))
    drawing = by_hand.drawing(routes=[by_hand.route(k, k, *path) for k, path in enumerate(paths)])
    ink = Brushwork(drawing, [Pen("plain", 1, (0, 0), 0)] * len(paths), jumps=False)
    users, seen = Counter(step for path in paths for step in units(path)), set()
    for k, steps in enumerate(map(units, paths)):
        assert places(ink.painted[k]) == [i for i, step in enumerate(steps) if step not in seen]
        assert places(ink.alone()[k]) == [i for i, step in enumerate(steps) if users[step] == 1]
        seen.update(steps)


@pytest.mark.filterwarnings("ignore:.*does not fit its box")
def test_a_label_is_backed_by_the_innermost_filled_cluster_that_holds_it():
    nodes = [Node(k, 0, 100 * k, 9, 9) for k in range(3)]
    clusters = [
        Cluster("unseen", -30, 20, 60, 60, [0], style="invis"),
        Cluster("inner", -40, -5, 80, 160, ["unseen", 1], fillcolor="gold"),
        Cluster("outer", -50, -9, 100, 300, ["inner", 2], fillcolor="pink"),
    ]
    routes = [
        by_hand.route(0, 2, (0, 9), (0, 400), label=Label("x", 20, 14, -10, y))
        for y in (40, 150, 350)
    ]
    svg = by_hand.drawing(nodes, routes, clusters).to_svg()
    assert [rect.get("fill") for rect in having(svg, "backing")] == ["gold", "pink", "white"]


def test_an_opacity_is_stated_only_where_it_differs_from_the_inherited_one():
    canvas = Canvas(9, 9, "test")
    group = canvas.link(canvas.group(canvas.svg, color="#00f8", fill="#f003"), "page.html")
    for fill in ("#0f03", "red", "currentColor"):
        canvas.rect(group, Box(0, 0, 1, 1), class_="spot", fill=fill)
    found = [(r.get("fill"), r.get("fill-opacity")) for r in having(canvas.tostring(), "spot")]
    assert found == [("#00ff00", None), ("red", "1"), ("currentColor", "0.533")]
