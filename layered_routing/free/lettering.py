"""Room for the labels that find none: other edges give way, or their own edge goes round."""

from collections.abc import Mapping
from itertools import product

from ..geometry import Point
from ..model.drawing import EdgeRoute
from .finder import Finder
from .labels import LabelSpace, missing_labels
from .result import traced
from .scene import Scene
from .spread import spread

# Labels that cover more lines than this are not worth the detours.
_MOST_EVICTED = 3


def lettered_routes(scene: Scene, given: Mapping[int, EdgeRoute]) -> list[EdgeRoute]:
    """The routes of all edges, each with its labels."""
    graph = scene.graph
    routes = [given[e] if e in given else traced(scene, e) for e in range(len(graph.edges))]
    if not (wanted := missing_labels(graph, routes)):
        return routes
    space = LabelSpace(graph, routes, scene.options)
    failed = space.place(wanted)
    failed = [(e, kind) for e, kind in failed if not space.squeeze(e, kind)]
    if failed:
        for e in {e for e, _ in wanted}:
            scene.put(e, scene.paths[e], space.routes[e].labels)
        for e, kind in failed:
            if not (getattr(space.routes[e], kind) or _evict(scene, space, e, kind)):
                _go_round(scene, space, e)
        for e, kind in missing_labels(graph, space.routes):
            space.force(e, kind)
    return space.routes


def try_path(scene: Scene, space: LabelSpace, e: int, path: list[Point]) -> bool:
    """Lay an edge on a path. Returns whether all its labels found a legible place there."""
    scene.put(e, path)
    spread(scene, {e})
    space.replace(e, traced(scene, e))
    failed = space.place(missing_labels(scene.graph, space.routes, [e]))
    placed = all(space.squeeze(*label) for label in failed)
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


def _go_round(scene: Scene, space: LabelSpace, e: int) -> None:
    """Take the cheapest way by other sides on which the edge's labels fit, if there is one."""
    old, route = scene.paths[e], space.routes[e]
    if e not in scene.movable:
        return
    scene.put(e, ())
    paths = []
    for sides in product(*([None] if end.anchor else range(4) for end in scene.ends[e])):
        finder = Finder(scene, e, sides)
        if path := finder.search(finder.standard(squeeze=False)):
            paths.append(path)
    paths.sort(key=lambda path: scene.price(e, path))
    if not any(try_path(scene, space, e, path) for path in paths):
        scene.put(e, old, route.labels)
        space.replace(e, route)
