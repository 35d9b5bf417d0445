"""Between the sections of an ELK edge and the paths from its sources to its targets."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import pairwise

from ...formats.host_json import Data, member, members, point_data, position
from ...geometry import Point, corners
from .tree import ElkEdge


def read_paths(link: ElkEdge, origin: Point) -> list[list[Point]]:
    """For each pair of a source and a target its absolute corners, if the file has any."""
    sections = members(link.data, "sections") or [link.data]
    pieces = [[(x + origin[0], y + origin[1]) for x, y in _points(own)] for own in sections]
    if not link.is_hyperedge:
        return [[point for piece in pieces for point in piece]]
    at: dict[str, Point] = {}
    onward: dict[Point, list[list[Point]]] = defaultdict(list)
    for section, piece in zip(sections, pieces):
        for key, way in (("incomingShape", piece), ("outgoingShape", piece[::-1])):
            if way:
                onward[way[0]].append(way)
                at[str(section.get(key))] = way[0]
    paths = []
    for source in link.sources:
        reached = _ways_from(at[str(source.id)], onward) if str(source.id) in at else {}
        ends = (at.get(str(target.id)) for target in link.targets)
        paths += [list(corners(reached[end])) if end in reached else [] for end in ends]
    return paths


def _points(section: Data) -> list[Point]:
    start = member(section, "startPoint") or member(section, "sourcePoint")
    end = member(section, "endPoint") or member(section, "targetPoint")
    return [position(point) for point in (start, *members(section, "bendPoints"), end) if point]


def _ways_from(
    start: Point, onward: dict[Point, list[list[Point]]]
) -> dict[Point | None, list[Point]]:
    ways: dict[Point | None, list[Point]] = {start: [start]}
    queue = [start]
    for point in queue:
        for piece in onward[point]:
            if piece[-1] not in ways:
                ways[piece[-1]] = ways[point] + piece[1:]
                queue.append(piece[-1])
    return ways


def write_paths(link: ElkEdge, paths: Sequence[Sequence[Point]], shift: Point) -> None:
    """Give the edge new sections: one, or for a hyperedge one from each branching to the next."""
    edge, old = link.data, members(link.data, "sections")
    pieces = list(_pieces(paths)) if link.is_hyperedge else [paths[0]]
    # A lone section may carry the user's own fields.
    lone = len(old) == len(pieces) == 1
    sections = old if lone else [{} for _ in pieces]
    shapes: dict[Point, Hashable] = {}
    for (source, target), path in zip(link.pairs, paths):
        shapes |= {path[0]: source.id, path[-1]: target.id}
    arriving, leaving = defaultdict(list), defaultdict(list)
    for k, (section, piece) in enumerate(zip(sections, pieces)):
        section.setdefault("id", f"{edge.get('id', link.index)}_s{k}")
        leaving[piece[0]].append(section["id"])
        arriving[piece[-1]].append(section["id"])
    for section, piece in zip(sections, pieces):
        start, *bends, end = (point_data(point, shift) for point in piece)
        section.update(startPoint=start, endPoint=end)
        set_list(section, "bendPoints", bends)
        for way, point, others in (
            ("incoming", piece[0], arriving),
            ("outgoing", piece[-1], leaving),
        ):
            if point in shapes and not lone:
                section[way + "Shape"] = shapes[point]
            set_list(section, way + "Sections", [] if point in shapes else others[point])
    edge["sections"] = sections
    if not edge.keys().isdisjoint(("sourcePoint", "bendPoints", "targetPoint")):
        start, *bends, end = (point_data(point, shift) for point in paths[0])
        edge.update(sourcePoint=start, bendPoints=bends, targetPoint=end)


def _pieces(paths: Sequence[Sequence[Point]]) -> Iterator[Sequence[Point]]:
    """The ink of the paths, each stretch once, cut where it branches."""
    stops: dict[tuple[int, float], set[Point]] = defaultdict(set)
    for point in (point for path in paths for point in path):
        stops[0, point[0]].add(point)
        stops[1, point[1]].add(point)
    after: dict[Point, dict[Point, None]] = defaultdict(dict)
    before: dict[Point, set[Point]] = defaultdict(set)
    for p, q in (segment for path in paths for segment in pairwise(path)):
        axis = int(p[1] == q[1])
        between = {stop for stop in stops[axis, p[axis]] if min(p, q) <= stop <= max(p, q)}
        for a, b in pairwise(sorted(between | {p, q}, reverse=q < p)):
            if b not in before[a]:
                after[a][b] = None
                before[b].add(a)
    cuts = {path[k] for path in paths for k in (0, -1)}
    cuts |= {point for point in before if (len(before[point]), len(after[point])) != (1, 1)}
    for start in (point for point in list(after) if point in cuts):
        for piece in ([start, step] for step in after[start]):
            while piece[-1] not in cuts:
                piece += after[piece[-1]]
            yield corners(piece)


def set_list(element: Data, key: str, items: Sequence[object]) -> None:
    """Like ELK, write no empty lists."""
    if items:
        element[key] = list(items)
    else:
        element.pop(key, None)
