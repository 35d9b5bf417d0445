"""Room for the labels that find none: other edges give way, or their own edge goes round."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from itertools import product

from ..geometry import Point, corners
from ..labels import LabelSpace, missing_labels
from ..model.drawing import EdgeRoute
from ..model.graph import Label
from ..model.style import CLEARANCE
from .finder import TIGHT, VALID, Finder
from .nets import siblings
from .result import traced
from .scene import Scene, Standard
from .search import SIGN, Gate
from .spread import spread

# Labels that cover more lines than this are not worth the detours.
_MOST_EVICTED = 3
# In beams: for one search; and for all, at first and for each edge of the drawing.
_STEPS, _BUDGET = 400, (36_000, 600)


def lettered_routes(scene: Scene, given: Mapping[int, EdgeRoute]) -> list[EdgeRoute]:
    """The routes of all edges, each with its labels."""
    graph = scene.graph
    routes = [traced(scene, e) if e in scene.movable else given[e] for e in range(len(graph.edges))]
    if not (wanted := missing_labels(graph, routes)):
        return routes
    space = LabelSpace(graph, routes, scene.options)
    failed = space.place(wanted)
    failed = [(e, kind) for e, kind in failed if not space.squeeze(e, kind)]
    if failed:
        scene.allow(*_BUDGET)
        for e in {e for e, _ in wanted}:
            scene.put(e, scene.paths[e], space.routes[e].labels)
        for e, kind in failed:
            if not getattr(space.routes[e], kind):
                _make_room(scene, space, e, kind)
    return space.routes


def try_path(
    scene: Scene, space: LabelSpace, e: int, path: list[Point], tightly: bool = True
) -> bool:
    """Lay an edge on a path. Returns whether all its labels fit there, if only `tightly`."""
    scene.put(e, path)
    spread(scene, {e})
    return _lay(scene, space, e, list(scene.paths[e]), tightly)


def _lay(scene: Scene, space: LabelSpace, e: int, path: list[Point], tightly: bool = True) -> bool:
    scene.put(e, path)
    space.replace(e, traced(scene, e))
    failed = space.place(missing_labels(scene.graph, space.routes, [e]))
    placed = all(tightly and space.squeeze(*label) for label in failed)
    scene.put(e, scene.paths[e], space.routes[e].labels)
    return placed


def _evict(scene: Scene, space: LabelSpace, e: int, kind: str) -> bool:
    """Put a label over other edges, if they all find another way."""
    before = {e: (scene.paths[e], space.routes[e])}
    covered = space.cover(e, kind, scene.movable)
    before |= {f: (scene.paths[f], space.routes[f]) for f in covered}
    scene.put(e, scene.paths[e], space.routes[e].labels)
    if 0 < len(covered) <= _MOST_EVICTED:
        for f in covered:
            scene.put(f, ())
        for f in covered:
            finder = Finder(scene, f)
            path = finder.legible(finder.standard(squeeze=False))
            if not (path and path != before[f][0] and try_path(scene, space, f, path)):
                break
        else:
            return True
    for f, (old, route) in before.items():
        scene.put(f, old, route.labels)
        space.replace(f, route)
    return False


def _make_room(scene: Scene, space: LabelSpace, e: int, kind: str) -> None:
    if scene.steps > 0 and _evict(scene, space, e, kind):
        return
    movable = e in scene.movable and scene.steps > 0
    if movable and _take_first(scene, space, e, _by_other_sides(scene, e), try_path):
        return
    movable &= kind == "label"
    if movable and _take_first(scene, space, e, _past_room(scene, space, e, TIGHT), _lay):
        return
    route = space.routes[e]
    if not space.force(e, kind) and movable:
        space.replace(e, route)
        if not _take_first(scene, space, e, _past_room(scene, space, e, VALID), _lay):
            space.force(e, kind)
    scene.put(e, scene.paths[e], space.routes[e].labels)


def _take_first(
    scene: Scene,
    space: LabelSpace,
    e: int,
    paths: Iterable[list[Point]],
    lay: Callable[[Scene, LabelSpace, int, list[Point]], bool],
) -> bool:
    """Take the cheapest of the paths on which the edge's labels fit."""
    old, route = scene.paths[e], space.routes[e]
    scene.put(e, ())
    found = list(paths)
    scene.put(e, ())
    if any(lay(scene, space, e, path) for path in sorted(found, key=partial(scene.price, e))):
        return True
    scene.put(e, old, route.labels)
    space.replace(e, route)
    return False


def _by_other_sides(scene: Scene, e: int) -> Iterator[list[Point]]:
    choices = ([None] if end.anchor or siblings(scene, end) else range(4) for end in scene.ends[e])
    for sides in product(*choices):
        finder = Finder(scene, e, sides)
        if path := finder.search(finder.standard(squeeze=False), steps=_STEPS):
            yield path


def _past_room(scene: Scene, space: LabelSpace, e: int, least: Standard) -> Iterator[list[Point]]:
    """Paths along each side of the nearest free place for the edge's label."""
    gap = scene.options.label_gap
    box = space.nearest_free(e, "label", gap + 2 * CLEARANCE)
    label = [Label("", box.width, box.height, box.left, box.top)]
    finder = Finder(scene, e)
    for course, side in product(range(4), (-1, 1)):
        axis = course >> 1
        at, middle = box[2 - axis + side] + side * gap, SIGN[course] * box.center[axis]
        onward = Gate(course, at, at, at, middle, middle, middle + 2 * CLEARANCE, fixed=True)
        back = Gate(course ^ 1, at, at, at, -middle, -middle, 2 * CLEARANCE - middle, fixed=True)
        for standard in (finder.standard(squeeze=False), least):
            scene.put(e, (), label)
            first = finder.search(standard, goal=back, steps=_STEPS)
            scene.put(e, first or (), label)
            if first and (last := finder.search(standard, start=onward, steps=_STEPS)):
                yield corners(first + last)
                break
