"""The search over beams, beside Dijkstra's on a full grid."""

import heapq
import random
from itertools import pairwise

import pytest

from layered_routing import Edge, Node, Port
from layered_routing.free.finder import Finder
from layered_routing.free.scene import CROSSING, Scene, Standard
from layered_routing.free.search import BEND
from layered_routing.model.checks import checked_graph
from layered_routing.model.drawing import route_of
from layered_routing.model.obstacles import Obstacles
from layered_routing.model.settings import Settings

STEP = 10
COURSES = {"right": (1, 0), "left": (-1, 0), "bottom": (0, 1), "top": (0, -1)}


def cheapest(nodes, line, start, goal):
    """From a point and a course to another, a step from all nodes and never along the line."""
    solid = {
        (x, y)
        for n in nodes
        for x in range(n.x, n.x + n.width + 1, STEP)
        for y in range(n.y, n.y + n.height + 1, STEP)
    }
    heap, done = [(0, *start)], set()
    while heap:
        cost, point, course = heapq.heappop(heap)
        if (point, course) == goal:
            return cost
        if (point, course) in done or (point in solid and point != start[0]):
            continue
        done.add((point, course))
        straight = point in line or point == start[0]
        for turn in [course] if straight else [course, course[::-1], (-course[1], -course[0])]:
            onward = point[0] + STEP * turn[0], point[1] + STEP * turn[1]
            if all(-60 <= at <= 420 for at in onward) and not (onward in line and turn[0]):
                price = STEP + BEND * (turn != course) + CROSSING * (onward in line)
                heapq.heappush(heap, (cost + price, onward, turn))
    return None


@pytest.mark.parametrize("seed", range(40))
def test_the_way_found_is_about_the_cheapest(seed):
    rng = random.Random(seed)
    cells = rng.sample([(x, y) for x in range(0, 360, 90) for y in range(0, 360, 90)], 11)
    sides = [rng.choice(list(COURSES)) for _ in cells]
    nodes = [
        Node(
            k, x + rng.choice([0, 10]), y + rng.choice([0, 10]), 60, 40, ports=[Port(0, side=side)]
        )
        for k, ((x, y), side) in enumerate(zip(cells, sides))
    ]
    edges = [Edge(0, 1, source_port=0, target_port=0, directed=False), Edge(2, 3, directed=False)]
    graph = checked_graph(nodes, edges)
    left, right = rng.choice([(-500, 900), (-500, 200), (100, 260)])
    fence = route_of(edges[1], [(left, 160), (right, 160)])
    scene = Scene(Obstacles(graph, {1: fence}), Settings())
    path = Finder(scene, 0).search(Standard(STEP, STEP))

    start, goal = ((n.x + n.ports[0].x, n.y + n.ports[0].y) for n in list(graph.nodes.values())[:2])
    inward = tuple(-d for d in COURSES[sides[1]])
    line = {(x, 160) for x in range(left, right + 1, STEP)}
    best = cheapest(nodes, line, (start, COURSES[sides[0]]), (goal, inward))
    assert (path[0], path[-1]) == (start, goal)
    assert all(p[0] == q[0] or p[1] == q[1] for p, q in pairwise(path))
    assert best <= scene.cost(0, path).price <= 1.2 * best
