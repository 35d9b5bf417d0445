"""The lanes and stages that a caller asks for: by their members, or by a node attribute."""

from collections.abc import Callable, Hashable, Mapping, Sequence, Set
from dataclasses import replace
from math import isfinite
from typing import Any

from ..errors import LayeredRoutingError, located
from ..model.checks import Graph
from ..model.drawing import Band, Drawing
from ..model.hierarchy import ROOT
from ..model.pool import Group, Pool
from ..model.problem import Problem
from ..support.limits import MAX_EDGES
from ..support.values import items, shown

Values = Callable[[str], Mapping[Any, Any]]
"""Given the name of an attribute, its value at each node."""


def with_bands(
    problem: Problem,
    lanes: object,
    stages: object,
    values: Values | None = None,
    spelled: Callable[[Hashable], Hashable] = lambda name: name,
) -> Problem:
    """The caller's bands take the place of the graph's own. A host's nodes have no `values`."""

    def groups(asked: object, kind: str) -> list[Group]:
        if not isinstance(asked, str):
            return _listed(asked, kind, spelled)
        if not values:
            raise LayeredRoutingError(
                f"this graph's nodes have no attributes to make {kind}s of; list their members"
            )
        return _by_value(asked, values(asked), kind)

    pool = problem.pool or Pool()
    if lanes is not None:
        pool = pool._replace(lanes=groups(lanes, "lane"))
    if stages is not None:
        pool = pool._replace(stages=groups(stages, "stage"))
    return replace(problem, pool=checked_pool(pool, problem.graph))


def stored_pool(drawing: Drawing, direction: str) -> Pool:
    """The bands of a drawing, for drawing it again. In another direction, titles wrap anew."""

    def group(band: Band) -> Group:
        if not band.title or (band.heading and direction == drawing.direction):
            return Group(band.id, band.members, band.title)
        name, text = str(band.id), band.title.text
        is_wrapped_name = "".join(text.split()) == "".join(name.split())
        return Group(band.id, band.members, name if is_wrapped_name else text)

    return Pool([*map(group, drawing.lanes)], [*map(group, drawing.stages)])


def checked_pool(pool: Pool, graph: Graph) -> Pool | None:
    """With every node of the graph in a band, and each cluster in just one."""
    lanes, stages = _completed(pool.lanes, graph, "lane"), _completed(pool.stages, graph, "stage")
    return pool._replace(lanes=lanes, stages=stages) if lanes or stages else None


def _completed(groups: Sequence[Group], graph: Graph, kind: str) -> list[Group]:
    """With a cluster's nodes in place of the cluster, and a last group for the nodes in none."""
    if not groups:
        return []
    tree = graph.hierarchy
    home: dict[Hashable, int] = {}
    for k, group in enumerate(groups):
        for member in group.members:
            if member not in graph.nodes and member not in tree.index:
                raise LayeredRoutingError(
                    f"{kind} {shown(group.id)}: unknown node or cluster {shown(member)}"
                )
            for name in tree.nodes[tree.index[member]] if member in tree.index else [member]:
                if home.setdefault(name, k) != k:
                    raise _in_two(name, groups[home[name]].id, group.id, kind)
    found = list(groups)
    if len(home) < len(graph.nodes) and found[-1].id is not None:
        found.append(Group(None, []))
    members: list[list[Hashable]] = [[] for _ in found]
    for name in graph.nodes:
        members[home.setdefault(name, len(found) - 1)].append(name)

    def place(name: Hashable) -> str:
        band = found[home[name]].id
        return f"{shown(name)} is in " + ("none" if band is None else shown(band))

    for k in tree.children[ROOT]:
        first, *others = tree.nodes[k]
        if apart := [name for name in others if home[name] != home[first]]:
            raise LayeredRoutingError(
                f"cluster {shown(graph.clusters[k].id)} spans two {kind}s: "
                f"{place(first)}, and {place(apart[0])}"
            )
    return [group._replace(members=own) for group, own in zip(found, members)]


def _listed(asked: object, kind: str, spelled: Callable[[Hashable], Hashable]) -> list[Group]:
    if not isinstance(asked, Mapping):
        raise LayeredRoutingError(
            f"{kind}s must be a dict from a {kind}'s name to its members, or the name of an "
            f"attribute, not {shown(asked)}"
        )
    found = []
    for name, given in asked.items():
        with located(f"{kind} {shown(name)}"):
            members = items(given, "members", MAX_EDGES)
            for member in members:
                if not _is_hashable(member):
                    raise LayeredRoutingError(f"unknown node or cluster {shown(member)}")
        title = None if name is None else str(name)
        found.append(Group(name, [*map(spelled, members)], title))
    return found


def _by_value(attribute: str, values: Mapping[Any, Any], kind: str) -> list[Group]:
    members: dict[Hashable, list[Hashable]] = {}
    for node, value in values.items():
        several = isinstance(value, list | tuple | Set)
        # NaN is what pandas has for a missing value.
        stated = [
            each
            for each in (sorted(value, key=repr) if several else [value])
            if each is not None and str(each) not in ("", "nan")
        ]
        if len(stated) > 1:
            raise _in_two(node, stated[0], stated[1], kind)
        if stated:
            name = stated[0] if _is_hashable(stated[0]) else str(stated[0])
            members.setdefault(name, []).append(node)
    if values and not members:
        raise LayeredRoutingError(f"no node has the attribute {shown(attribute)} for the {kind}s")
    names = list(members)
    if all(map(_is_number, names)):
        names.sort(key=lambda name: float(str(name)))
    return [Group(name, members[name], str(name)) for name in names]


def _is_number(value: object) -> bool:
    """DOT and tables have their numbers as text."""
    try:
        return isfinite(float(str(value)))
    except ValueError:
        return False


def _is_hashable(value: object) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True


def _in_two(node: Hashable, first: object, second: object, kind: str) -> LayeredRoutingError:
    return LayeredRoutingError(
        f"node {shown(node)} is in two {kind}s, {shown(first)} and {shown(second)}"
    )
