"""Routing a placement that has no layers: a flat list of phases."""

from collections.abc import Iterable, Mapping, Sequence

from ..model.checks import Graph
from ..model.drawing import Drawing, EdgeRoute
from ..model.options import Options
from .finder import WORTH, Finder
from .lettering import lettered_routes
from .result import drawing_of, warn_of_overlaps, with_ports_of
from .scene import Scene
from .search import BEND
from .spread import spread

_ROUNDS = 2


def route_free(
    graph: Graph, options: Options, given: Mapping[int, EdgeRoute] | None = None
) -> Drawing:
    """Route around the nodes, which stay where they are, as do the routes `given` by edge index."""
    warn_of_overlaps(graph)
    return routed(graph, options, given or {})


def routed(graph: Graph, options: Options, given: Mapping[int, EdgeRoute]) -> Drawing:
    if not graph.edges:
        return drawing_of(graph, options, [])
    graph = with_ports_of(graph, given)
    scene = Scene(graph, options, given)
    _lay_edges(scene)
    return drawing_of(graph, options, lettered_routes(scene, given))


def _lay_edges(scene: Scene) -> None:
    """Give each movable edge a path."""
    edges = sorted(scene.movable, key=lambda e: (*_urgency(scene, e), e))
    unseen = [e for e in edges if scene.graph.edges[e].style == "invis"]
    edges = [e for e in edges if scene.graph.edges[e].style != "invis"]
    for e in edges:
        scene.put(e, Finder(scene, e).any())
    spread(scene, scene.movable)
    for _ in range(_ROUNDS):
        if not _shorten(scene, edges):
            break
        spread(scene, scene.movable)
    if _mend(scene, edges):
        spread(scene, scene.movable)
    for e in unseen:
        scene.put(e, Finder(scene, e).any())


def _urgency(scene: Scene, e: int) -> tuple[int, float]:
    """Edges on fixed ports have the least choice, and short ones go inside long ones."""
    source, target = scene.ends[e]
    (x0, y0), (x1, y1) = source.box.center, target.box.center
    return not (source.anchor or target.anchor), abs(x0 - x1) + abs(y0 - y1)


def _shorten(scene: Scene, edges: Sequence[int]) -> list[int]:
    """Search again for each edge with a crossing or a detour, now that all others are there."""
    changed = []
    for e in edges:
        old = scene.paths[e]
        price, crossings = scene.price(e, old)
        if not crossings and len(old) <= 3:
            continue
        scene.put(e, ())
        finder = Finder(scene, e)
        new = finder.search(finder.standard(squeeze=True), bound=price + BEND / 2)
        if new and scene.price(e, new)[0] < price - WORTH:
            changed.append(e)
            old = new
        scene.put(e, old)
    return changed


def _mend(scene: Scene, edges: Iterable[int]) -> list[int]:
    """Find another way for each edge that spreading could not make room for, the longest first."""
    changed = []
    for e in reversed(list(edges)):
        if scene.is_crowded(e):
            old = scene.paths[e]
            scene.put(e, ())
            finder = Finder(scene, e)
            new = finder.legible(finder.standard(squeeze=False))
            scene.put(e, new or old)
            changed += [e] * bool(new)
    return changed
