"""The direction in which each level of an ELK graph flows."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence

from ...formats.host_json import size
from ...geometry import NOISE, Box, Frame
from ...model.graph import Edge
from ...support.values import choice
from .options import keyword
from .tree import Shape, Tree

_DIRECTIONS = ("UNDEFINED", "RIGHT", "LEFT", "DOWN", "UP")
_HANDLINGS = ("INHERIT", "INCLUDE_CHILDREN", "SEPARATE_CHILDREN")


def stated_direction(level: Shape) -> str | None:
    with level.located():
        stated = keyword(level.data, "direction", _DIRECTIONS) or "UNDEFINED"
        return None if choice(stated, "direction", _DIRECTIONS) == "UNDEFINED" else stated.lower()


def included_levels(tree: Tree) -> set[Shape]:
    """The clusters that ELK lays out together with the level around them, in its direction."""
    # ELK lays out an edge across a border only with INCLUDE_CHILDREN, so that goes without saying.
    includes: dict[Shape | None, bool] = {None: tree.crossed}
    for level in tree.levels:
        stated = keyword(level.data, "hierarchyHandling", _HANDLINGS)
        inherited = stated not in _HANDLINGS[1:]
        includes[level] = includes[level.parent] if inherited else stated == "INCLUDE_CHILDREN"
    return {level for level in tree.levels[1:] if includes[level] and includes[level.parent]}


def wanted_directions(tree: Tree, turned: str | None) -> dict[Shape, str]:
    """For a graph that we place. The caller may have `turned` the root and all silent levels."""
    included = included_levels(tree)
    found = {tree.root: turned or stated_direction(tree.root) or "right"}
    for level in tree.levels[1:]:
        outer = found[level.parent or level] if turned or level in included else "right"
        found[level] = stated_direction(level) or outer
    return found


def seen_directions(tree: Tree, edges: Sequence[Edge], levels: Sequence[Shape]) -> dict[Shape, str]:
    """For a laid-out graph. A direction that was passed to `layout` leaves no trace in the options.

    Layers part the ends of the edges, which gives the axis. Then what is stated counts, and then
    the way that most edges run.
    """
    shapes = {shape.id: shape for shape in (tree.root, *tree.shapes)}
    within: dict[Shape, list[Edge]] = defaultdict(list)
    for edge, level in zip(edges, levels):
        within[level].append(edge)
    included = included_levels(tree)
    found: dict[Shape, str] = {}
    for level in tree.levels:
        outer = found[level.parent] if level.parent else "right"
        stated = outer if level in included else stated_direction(level)
        usual = "right" if level.parent and stated_direction(level.parent) else outer
        ends = [_end_boxes(edge, level, shapes) for edge in within[level]]
        scores = {}
        for direction in ("right", "down", "left", "up"):
            frame = Frame(direction)
            boxes = [(frame.box_inward(a), frame.box_inward(b)) for a, b in ends]
            forward = sum(a.bottom < b.top for a, b in boxes)
            parted = forward + sum(b.bottom < a.top for a, b in boxes)
            leaving = sum(_leaves_forward(edge, frame) for edge in within[level])
            scores[direction] = parted, direction == stated, forward + leaving, direction == usual
        found[level] = max(scores, key=scores.__getitem__)
    return found


def _end_boxes(edge: Edge, level: Shape, shapes: Mapping[Hashable, Shape]) -> tuple[Box, Box]:
    """The children of the level that hold the ends, or the level itself."""

    def box(name: Hashable) -> Box:
        shape = shapes[name].lineage()[: level.depth + 2][-1]
        return Box(0, 0, *size(shape.data)).moved(*shape.corner)

    return box(edge.source), box(edge.target)


def _leaves_forward(edge: Edge, frame: Frame) -> bool:
    if edge.source_port is not None or len(edge.waypoints) < 2:
        return False
    (x, y), (next_x, next_y) = map(frame.inward, edge.waypoints[:2])
    return abs(next_x - x) < NOISE and next_y > y
