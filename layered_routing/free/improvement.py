"""Better routes for single edges of a finished drawing, with all else fixed."""

from collections import Counter
from collections.abc import Container, Iterable
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from math import dist

from ..geometry import Box, Point, path_length
from ..labels import LabelSpace
from ..model.checks import Graph
from ..model.drawing import Drawing, EdgeRoute, bounds
from ..model.options import Options
from ..model.style import CLEARANCE
from ..rules import findings
from .ends import course_of
from .finder import WORTH, Finder
from .joining import with_ports_of
from .lettering import try_path
from .result import port_points, traced, with_ports_placed
from .scene import Scene, Standard
from .search import BEND
from .spread import spread

# In beams: at first, and for each edge of the drawing.
_BUDGET = 18_000, 300
# The beams for an edge that has no fault.
_STEPS_TO_SHORTEN = 500
# However many crossings it saves, a sound edge gets no longer than this, and a bend's worth.
_LONGEST = 1.25


def improve(
    graph: Graph,
    drawing: Drawing,
    options: Options,
    edges: Iterable[int],
    *,
    faulty: Container[int] = (),
    uncross: bool = False,
) -> Drawing:
    """Reroute each of `edges` that is `faulty` and can be mended, or has a cheaper legible route.

    To `uncross`, the most crossed of the other edges get their turn too, while the budget lasts.
    `graph` has the drawing's nodes and clusters. If no route changes, this returns `drawing`.
    Its layers and its counts of tracks are left as they are.
    """
    wanted = [e for e in edges if drawing.routes[e].style != "invis"]
    if not (wanted or (uncross and drawing.crossings)):
        return drawing
    work = _Improvement(with_ports_of(graph, dict(enumerate(drawing.routes))), drawing, options)
    wanted += work.crossed() if uncross else ()
    changed = [e for e in dict.fromkeys(wanted) if work.reroute(e, e in faulty)]
    return work.drawing() if changed else drawing


class _Improvement:
    def __init__(self, graph: Graph, drawing: Drawing, options: Options) -> None:
        self._original, self._routes = drawing, list(drawing.routes)
        self._scene = Scene(graph, options, dict(enumerate(drawing.routes)))
        self._space: LabelSpace | None = None
        self._scene.allow(*_BUDGET)

    @cached_property
    def _bounds(self) -> Box:
        return bounds(self._original)

    def drawing(self) -> Drawing:
        drawing, met = self._original, port_points(self._routes)
        return replace(
            drawing,
            routes=tuple(self._routes),
            nodes={name: with_ports_placed(node, met) for name, node in drawing.nodes.items()},
            clusters=tuple(with_ports_placed(cluster, met) for cluster in drawing.clusters),
        )

    def crossed(self) -> list[int]:
        seen = ((e, route) for e, route in enumerate(self._routes) if route.style != "invis")
        counts = Counter({e: len(self._scene.crossings(e, route.points)) for e, route in seen})
        return [e for e, count in counts.most_common() if count]

    def reroute(self, e: int, faulty: bool) -> bool:
        scene, old = self._scene, self._routes[e]
        if scene.steps < 0:
            return False
        price, crossings = scene.price(e, old.points), len(scene.crossings(e, old.points))
        scene.put(e, ())
        path = self._search(e, None if faulty else price + BEND / 2)
        if path and not faulty:
            path = path if len(scene.crossings(e, path)) <= crossings else None
        new = path and self._laid(e, path, faulty)
        if new and not faulty:
            jogs = any(dist(p, q) < CLEARANCE for p, q in pairwise(new.points))
            roundabout = path_length(new.points) > _LONGEST * path_length(old.points) + BEND
            new = None if jogs or roundabout or scene.price(e, new.points) > price - WORTH else new
        # The search knows which ink a net of its own may share, but not a net that it did not lay.
        if new and new != old and (e not in scene.ends.net or self._no_worse(e, new)):
            self._keep(e, new)
            return True
        self._keep(e, old)
        return False

    def _search(self, e: int, bound: float | None) -> list[Point] | None:
        options, points = self._scene.options, self._routes[e].points
        sides: list[int | None] = [None, None]
        if options.sides == "flow":
            sides = [course_of(points[0], points[1]), course_of(points[-1], points[-2])]
        finder = Finder(self._scene, e, sides)
        roomy = Standard(max(0.8 * options.lane_margin, 4), max(0.8 * options.track_spacing, 4))
        if bound is None:
            path = finder.search(roomy, within=self._bounds, steps=2 * _STEPS_TO_SHORTEN)
            other = finder.legible(finder.standard(squeeze=False))
            if other and (not path or self._saves(e, path, other)):
                path = other
        else:
            within = self._bounds.grown(1.5 * options.lane_margin)
            path = finder.search(roomy, within=within, bound=bound, steps=_STEPS_TO_SHORTEN)
        return path

    def _saves(self, e: int, path: list[Point], other: list[Point]) -> bool:
        return self._scene.price(e, other) < self._scene.price(e, path) - 2 * BEND

    def _laid(self, e: int, path: list[Point], faulty: bool) -> EdgeRoute | None:
        """The edge on this path, if its labels fit: in good places, unless it was faulty."""
        scene = self._scene
        if not scene.labelled(e):
            scene.put(e, path)
            spread(scene, {e})
            return traced(scene, e)
        self._space = self._space or LabelSpace(scene.graph, self._routes, scene.options)
        fits = try_path(scene, self._space, e, path, tightly=faulty)
        return self._space.routes[e] if fits else None

    def _no_worse(self, e: int, new: EdgeRoute) -> bool:
        def flaws(route: EdgeRoute) -> tuple[int, int]:
            self._routes[e] = route
            found = findings(self.drawing())
            return sum(not finding.blemish for finding in found), len(found)

        self._scene.steps -= 4 * len(self._routes)
        old = self._routes[e]
        after = flaws(new)
        return after == (0, 0) or all(a <= b for a, b in zip(after, flaws(old)))

    def _keep(self, e: int, route: EdgeRoute) -> None:
        self._routes[e] = route
        self._scene.put(e, route.points, route.labels)
        if self._space:
            self._space.replace(e, route)
