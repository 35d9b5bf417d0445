"""Routing a placement that has no layers: a flat list of phases."""

from collections.abc import Mapping, Sequence

from ..model.checks import Graph
from ..model.drawing import Drawing, EdgeRoute
from ..model.options import Options
from ..model.style import CLEARANCE
from .finder import WORTH, Finder
from .joining import joined, with_ports_of
from .lettering import lettered_routes
from .result import drawing_of, warn_of_overlaps
from .scene import Scene
from .search import BEND
from .spread import spread

# Budgets in beams, at first and for each edge; and the most for one search that is only to shorten.
_TO_SHORTEN, _TO_MEND, _MOST_STEPS = (60_000, 150), (50_000, 800), 600
_ROUNDS = 4
_WORTH_A_PUSH = 1.5 * BEND


def route_free(
    graph: Graph, options: Options, given: Mapping[int, EdgeRoute] | None = None
) -> Drawing:
    """Route around the nodes, which stay where they are, as do the routes `given` by edge index."""
    warn_of_overlaps(graph)
    return routed(graph, options, given or {})


def routed(
    graph: Graph, options: Options, given: Mapping[int, EdgeRoute], *, push: bool = False
) -> Drawing:
    """With `push`, given routes slide aside where that spares a new one a crossing or a detour."""
    if not graph.edges:
        return drawing_of(graph, options, [])
    graph = with_ports_of(graph, given)
    if not options.separate_edges:
        graph = joined(graph, given)
    scene = Scene(graph, options, given)
    _lay_edges(scene)
    if push:
        for e in sorted(scene.movable):
            _push_through(scene, e)
    return drawing_of(graph, options, lettered_routes(scene, given))


def _lay_edges(scene: Scene) -> None:
    """Give each movable edge a path."""
    edges = sorted(scene.movable, key=lambda e: (*_urgency(scene, e), e))
    unseen = [e for e in edges if scene.graph.edges[e].style == "invis"]
    edges = [e for e in edges if scene.graph.edges[e].style != "invis"]
    for e in edges:
        scene.put(e, Finder(scene, e).any())
    spread(scene, scene.movable)
    _shorten(scene, edges)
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


def _shorten(scene: Scene, edges: Sequence[int]) -> None:
    """Search again for each edge with a crossing or a detour, now that all others are there.

    Where one changes, those that it crossed or crosses and those beside it get another turn.
    """
    waiting = set(edges)
    scene.allow(*_TO_SHORTEN)
    for e in [*edges] * _ROUNDS:
        if e not in waiting or scene.steps < 0:
            continue
        waiting.remove(e)
        old = scene.paths[e]
        if len(old) <= 3 and not scene.crossings(e, old):
            continue
        price = scene.price(e, old)
        scene.put(e, ())
        finder = Finder(scene, e)
        new = finder.search(
            finder.standard(squeeze=True), bound=price + BEND / 2, steps=_MOST_STEPS
        )
        if new and scene.price(e, new) < price - WORTH:
            waiting.update(*(scene.crossings(e, path).values() for path in (old, new)))
            waiting.update(f for end in scene.ends[e] for f, _ in scene.ends.at_owner[end.owner.id])
            waiting.discard(e)
            old = new
        scene.put(e, old)


def _push_through(scene: Scene, e: int) -> None:
    """Squeeze an edge between the others, which become movable, if that pays and all then fit."""
    old = scene.paths[e]
    bound = scene.price(e, old) - _WORTH_A_PUSH
    if not scene.lines(e) or (len(old) <= 3 and not scene.crossings(e, old)):
        return
    scene.put(e, ())
    finder, scene.yielding = Finder(scene, e), range(len(scene.paths))
    new = finder.search(finder.standard(squeeze=True), bound=bound + BEND / 2, steps=_MOST_STEPS)
    scene.yielding = scene.movable
    if new and scene.price(e, new) < bound:
        scene.put(e, new)
        before = {f: scene.paths[f] for f in scene.too_close(e, CLEARANCE)}
        group = {e, *before}
        # Labels and common ink would have to follow.
        if not any(scene.labelled(f) or f in scene.ends.net for f in before):
            spread(scene, group)
            if not any(map(scene.too_close, group)):
                scene.movable.update(f for f in before if scene.paths[f] != before[f])
                return
            for f, path in before.items():
                scene.put(f, path)
    scene.put(e, old)


def _mend(scene: Scene, edges: Sequence[int]) -> bool:
    """Find another way for each edge that spreading could not make room for, the longest first.

    Edges on the same ink go with it. If that fails, those too close to it give way.
    """
    changed, tried = False, set()
    scene.allow(*_TO_MEND)
    for e in reversed(edges):
        if e not in tried and scene.steps > 0 and (rivals := scene.too_close(e)):
            kin = scene.ends.members[scene.ends.net[e]] if e in scene.ends.net else [e]
            group = [f for f in kin if f in scene.movable and scene.too_close(f) & rivals]
            others = sorted(rivals.intersection(scene.movable).difference(group))
            tried.update(group)
            steps = scene.steps
            if _relay(scene, group) or (others and _relay(scene, group + others)):
                changed, scene.steps = True, steps  # only what is in vain counts
    return changed


def _relay(scene: Scene, edges: Sequence[int]) -> bool:
    """Take some edges out and give them legible paths in turn, or else leave them as they were."""
    before = [scene.paths[e] for e in edges]
    for e in edges:
        scene.put(e, ())
    for e in edges:
        finder = Finder(scene, e)
        if not (path := finder.legible(finder.standard(squeeze=False))):
            for f, old in zip(edges, before):
                scene.put(f, old)
            return False
        scene.put(e, path)
    return True
