"""Enlarging the nodes whose sizes we chose, where their edges have too little room.

The router widens a plain node for its free ends. What ports and loops need is known beforehand, so
it is added before the nodes are placed. If a drawing has flaws all the same, the nodes beside them
grow, and the graph is drawn again. At a node that cannot grow, an end may take another side.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from itertools import pairwise
from math import ceil

from ..buses.groups import groups_at_ports
from ..errors import without_warnings
from ..geometry import Box, Frame, Point
from ..geometry.frame import NORMALS
from ..model.anchors import arrows_of, breadth, usable
from ..model.drawing import Drawing
from ..model.graph import SIDES, Label, Node
from ..model.heads import heading
from ..model.outline import box_of, stretched
from ..model.problem import Problem, Sketched, Unplaced
from ..model.settings import Settings, Size
from ..model.style import LOOP_GAP, PITCH
from ..rules import Finding
from ..stage import crowded_ports, faults_left, hooks_left, severity
from ..support.values import jsonable
from .placed import Placed

Drawn = tuple[Drawing, Placed]
"""A drawing, and what the stage made it from."""

# In each round a node beside a flaw grows by this share of its size, and by a line's room at least.
_GROWTH = 0.25
# A graph is drawn again at most so often, and beyond the first time only for so many edges in all.
_MOST_ROUNDS, _EDGES_IN_ALL_ROUNDS = 8, 3000
# Growing is given up after so many rounds in a row that brought nothing.
_MOST_FAILURES = 4
# With more edges, a mere hook is not worth the time of another drawing.
_MOST_EDGES_FOR_HOOKS = 500
# So many loops fit a flank whatever their labels, since those can stick out at both its ends.
_LOOPS_A_FLANK = 2
_SIDE_FACING: dict[Point, str] = {normal: side for side, normal in NORMALS.items()}


def with_enough_room(
    problem: Problem, settings: Settings, previous: Drawing | None, draw: Callable[[Problem], Drawn]
) -> Drawn:
    """The best that `draw` makes of a problem, with its nodes as large as it takes."""
    if not isinstance(problem.start, Unplaced | Sketched):
        return draw(problem)
    if previous:
        problem = _enlarged(problem, _earlier_sizes(problem, previous))
    roomy = _enlarged(problem, _sizes_for_ports(problem, settings))
    if isinstance(problem.start, Unplaced) or not settings.keep_nodes:
        roomy = _enlarged(roomy, _sizes_for_loops(roomy, settings))
    if previous and roomy is not problem and isinstance(problem.start, Unplaced):
        with without_warnings():
            _, placed = draw(problem)
        if placed.otherwise:
            roomy = problem  # the old sizes still do
    problem = roomy
    best = latest = draw(problem)
    if best[1].otherwise:
        return best  # the nodes have stayed, and it has no more flaws than it had
    if not isinstance(problem.start, Unplaced):
        return best  # its flaws may be due to the caller's positions
    failures = 0
    for _ in range(min(_MOST_ROUNDS, 1 + _EDGES_IN_ALL_ROUNDS // (len(problem.graph.edges) + 1))):
        if failures == _MOST_FAILURES or not (roomier := _relieved(problem, latest[0], settings)):
            break
        problem = roomier
        with without_warnings():
            latest = draw(problem)
        if _badness(latest[0], settings) < _badness(best[0], settings):
            best, failures = latest, 0
        else:
            failures += 1
    return best


def _badness(drawing: Drawing, settings: Settings) -> tuple[int, ...]:
    return *severity(drawing), len(crowded_ports(drawing)), len(_hooks(drawing, settings))


def _hooks(drawing: Drawing, settings: Settings) -> list[Finding]:
    """An arrowhead that still has no stem was squeezed in at a crowded node."""
    if not settings.wants_stems or len(drawing.routes) > _MOST_EDGES_FOR_HOOKS:
        return []
    return hooks_left(drawing)


def _may_grow(name: Hashable, problem: Problem) -> bool:
    if name not in problem.graph.nodes:
        return False
    node = problem.graph.nodes[name]
    return name in problem.scalable or (node.grows and not any(port.side for port in node.ports))


def _enlarged(problem: Problem, sizes: Mapping[Hashable, Size]) -> Problem:
    """With some nodes at least so large. One that does not `grow` keeps its proportions."""
    nodes = {}
    for name, (width, height) in sizes.items():
        node = problem.graph.nodes[name]
        if not (node.width and node.height) or (width <= node.width and height <= node.height):
            continue
        width, height = max(width, node.width), max(height, node.height)
        if not node.grows:
            factor = max(width / node.width, height / node.height)
            width, height = round(factor * node.width, 2), round(factor * node.height, 2)
        nodes[name] = stretched(node, width, height)
    if not nodes:
        return problem
    return replace(problem, graph=replace(problem.graph, nodes={**problem.graph.nodes, **nodes}))


def _earlier_sizes(problem: Problem, previous: Drawing) -> dict[Hashable, Size]:
    """A node that we enlarged does not shrink again after an edit."""
    before = {jsonable(name): node for name, node in previous.nodes.items()}
    sizes = {}
    for name in problem.scalable:
        node, was = problem.graph.nodes[name], before.get(jsonable(name))
        if node.grows and not any(port.side for port in node.ports):
            continue  # the router widens it anew
        if was and (was.label, was.shape, was.fontsize) == (node.label, node.shape, node.fontsize):
            sizes[name] = was.width, was.height
    return sizes


def _sizes_for_loops(problem: Problem, settings: Settings) -> dict[Hashable, Size]:
    """Loops lie side by side on the flanks, unless wide labels send some to the other sides."""
    edges, frame = problem.graph.edges, Frame(settings.direction)
    loops = defaultdict(list)
    for edge in edges:
        free = edge.source_port is None and edge.target_port is None
        if edge.source == edge.target and free and edge.style != "invis":
            loops[edge.source].append(edge)
    crowded = [name for name, own in loops.items() if len(own) > 2]
    if not crowded:
        return {}
    degree = Counter(name for edge in edges for name in (edge.source, edge.target))
    sizes = {}
    for name in (name for name in crowded if _may_grow(name, problem)):
        node, own = problem.graph.nodes[name], loops[name]
        share = LOOP_GAP + max(breadth(arrow, e.width) for e in own for arrow in arrows_of(e))
        heights = [edge.label.height for edge in own if isinstance(edge.label, Label)]
        if frame.transposed and heights:
            across = 0 if node.grows else PITCH * (degree[name] - 4 * _LOOPS_A_FLANK)
            sizes[name] = _side_for(node, _LOOPS_A_FLANK * share), _side_for(node, across)
        else:
            if len(own) > 2 * _LOOPS_A_FLANK:
                share = max(share, max(heights, default=0) + settings.label_gap)
            along = _side_for(node, ceil(len(own) / 2) * share)
            sizes[name] = (along, 0) if frame.transposed else (0, along)
    return sizes


def _side_for(node: Node, room: float) -> float:
    """The length of a side on which free ends have this much room."""
    low, high = usable(node, 0, 1)
    return ceil(room / (high - low)) + 1


def _sizes_for_ports(problem: Problem, settings: Settings) -> dict[Hashable, Size]:
    """The lines of each fixed port lie side by side, and clear of the next port's."""
    graph = problem.graph
    names = [name for name in problem.scalable if any(p.side for p in graph.nodes[name].ports)]
    if not names:
        return {}
    groups = groups_at_ports(graph)
    widest: dict[Hashable, float] = defaultdict(float)
    for edge in graph.edges:
        for name, arrow in zip((edge.source, edge.target), arrows_of(edge)):
            usual = settings.track_spacing + edge.width - 1
            widest[name] = max(widest[name], usual, breadth(arrow, edge.width))
    sizes = {}
    for name in names:
        node = graph.nodes[name]
        lines = {port.id: len(groups.get((name, port.id), [port])) for port in node.ports}
        lengths = {side: _side_for_ports(node, side, lines, widest[name]) for side in SIDES}
        width, height = (
            max(lengths["top"], lengths["bottom"]),
            max(lengths["left"], lengths["right"]),
        )
        sizes[name] = width, height
    return sizes


def _side_for_ports(node: Node, side: str, lines: Mapping[Hashable, int], pitch: float) -> float:
    """The length of a side whose ports, which keep their shares of it, have so many `lines`."""
    axis, length = (1, node.height) if side in ("left", "right") else (0, node.width)
    ports = [(box_of(p).center[axis], lines[p.id]) for p in node.ports if p.side == side]
    needed = 0.0
    for (a, some), (b, others) in pairwise([(0, 0), *sorted(ports), (length, 0)]):
        if b > a:
            needed = max(needed, length * pitch * (some + others) / 2 / (b - a))
    return ceil(round(needed, 6))


def _relieved(problem: Problem, drawing: Drawing, settings: Settings) -> Problem | None:
    """With more room where a drawing has flaws, if there is any way to give that."""
    sizes: dict[Hashable, Size] = {}
    crowded = set(problem.graph.crowded)
    may_divert = isinstance(problem.start, Unplaced) and problem.start.avoids_crowds
    for flaw in (*faults_left(drawing), *crowded_ports(drawing), *_hooks(drawing, settings)):
        name, ends = _nearest_ends(flaw, drawing)
        if _may_grow(name, problem):
            node = drawing.nodes[name]
            width, height = sizes.get(name, (node.width, node.height))
            for _, _, side in ends:
                if side in ("left", "right"):
                    height = ceil(node.height + max(_GROWTH * node.height, PITCH))
                else:
                    width = ceil(node.width + max(_GROWTH * node.width, PITCH))
            sizes[name] = width, height
        elif may_divert and ends and any(port.side for port in drawing.nodes[name].ports):
            fresh = [end for end in ends if end not in problem.graph.crowded]
            if crowded.isdisjoint(fresh):  # else a neighbour has made room already
                crowded.update(fresh[:1])
    if not sizes and crowded == problem.graph.crowded:
        return None
    problem = replace(problem, graph=replace(problem.graph, crowded=frozenset(crowded)))
    return _enlarged(problem, sizes)


def _nearest_ends(flaw: Finding, drawing: Drawing) -> tuple[Hashable, list[tuple[int, int, str]]]:
    """The node that most likely caused a flaw, and the ends of its edges there, with their sides.

    That is the nearest of those at which the edges meet.
    """
    ends: dict[Hashable, list[tuple[int, int, str]]] = defaultdict(list)
    for e in flaw.edges:
        route = drawing.routes[e]
        for role, name in enumerate((route.source, route.target)):
            if name in drawing.nodes and route.points:
                ends[name].append((e, role, _SIDE_FACING[heading(route.points, role)]))
    if not (ends and flaw.at):
        return None, []
    spot = Box(*flaw.at, *flaw.at)
    name = min(ends, key=lambda n: (len(ends[n]) < 2, box_of(drawing.nodes[n]).distance(spot)))
    return name, ends[name]
