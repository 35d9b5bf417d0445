"""With `cluster_rankdir`, a cluster's own `rankdir` is followed. dot ignores it."""

from dataclasses import replace
from functools import partial

from ...model.fitting import Fitting
from ...model.graph import Cluster
from ...model.outline import box_of, resized
from ...model.problem import Problem, Unplaced
from .graph import DotGraph
from .layout import RANKDIRS


def with_own_directions(problem: Problem, start: Unplaced, dot: DotGraph) -> Problem:
    """If some cluster flows another way, each gets layers of its own in place of dot's ranks."""
    ways = {name: way for way, name in RANKDIRS.items()}
    stated = {
        cluster.id: ways.get(dot.layout.subgraphs[place]["rankdir"])
        for place, cluster in dot.clusters.items()
    }
    if set(stated.values()) <= {None, problem.direction}:
        return problem
    clusters = [replace(each, direction=stated[each.id]) for each in problem.graph.clusters]
    fittings = {each.id: Fitting(finish=partial(_titled, each)) for each in clusters}
    return replace(
        problem,
        graph=replace(problem.graph, clusters=clusters),
        start=Unplaced(start.wishes._replace(layers=None), fittings),
    )


def _titled(given: Cluster, sized: Cluster) -> Cluster:
    """The title keeps to the sides that the author chose."""
    return replace(sized, title=resized(given, box_of(sized)).title)
