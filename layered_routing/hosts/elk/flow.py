"""The direction in which each level of an ELK graph flows."""

from collections import Counter
from collections.abc import Sequence

from ...errors import warn
from ...formats.host_json import size
from ...geometry import NOISE, Box, Frame
from ...model.graph import Edge
from ...support.values import choice, shown
from .options import keyword
from .tree import ElkNode, Tree

_DIRECTIONS = ("UNDEFINED", "RIGHT", "LEFT", "DOWN", "UP")
# Each with its reverse.
_WAYS = {"right": "left", "left": "right", "down": "up", "up": "down"}
_HANDLINGS = ("INHERIT", "INCLUDE_CHILDREN", "SEPARATE_CHILDREN")


def stated_direction(level: ElkNode) -> str | None:
    with level.located():
        stated = keyword(level.data, "direction", _DIRECTIONS) or "UNDEFINED"
        return None if choice(stated, "direction", _DIRECTIONS) == "UNDEFINED" else stated.lower()


def included_levels(tree: Tree) -> set[ElkNode]:
    """The clusters that ELK lays out together with the level around them, in its direction."""
    # ELK lays out an edge across a border only with INCLUDE_CHILDREN, so that goes without saying.
    includes: dict[ElkNode | None, bool] = {None: tree.crossed}
    for level in tree.levels:
        stated = keyword(level.data, "hierarchyHandling", _HANDLINGS)
        inherited = stated not in _HANDLINGS[1:]
        includes[level] = includes[level.parent] if inherited else stated == "INCLUDE_CHILDREN"
    return {level for level in tree.levels[1:] if includes[level] and includes[level.parent]}


def wanted_directions(tree: Tree, turned: str | None) -> dict[ElkNode, str]:
    """For a graph that we place. The caller may have `turned` the root and all silent levels."""
    included = included_levels(tree)
    found = {tree.root: turned or stated_direction(tree.root) or "right"}
    for level in tree.levels[1:]:
        outer = found[level.parent or level] if turned or level in included else "right"
        found[level] = stated_direction(level) or outer
    return found


def warn_of_own_directions(tree: Tree) -> None:
    """Name the clusters whose direction we follow, though ELK would use that of their parent."""
    flows, included = wanted_directions(tree, None), included_levels(tree)
    ignored = [c for c in tree.levels if c in included and flows[c] != flows[c.parent or c]]
    if ignored:
        warn(
            f"elk.direction of {', '.join(shown(cluster.id) for cluster in ignored[:5])} is "
            "followed, though ELK ignores a child's direction under INCLUDE_CHILDREN"
        )


def seen_directions(
    tree: Tree, edges: Sequence[Edge], levels: Sequence[ElkNode]
) -> dict[ElkNode, str]:
    """For a laid-out graph. A direction that was passed to `layout` leaves no trace in the options.

    Layers part the ends of the edges, which gives the axis. Then what is stated counts, and then
    the way that most edges run.
    """
    shapes = {shape.id: shape for shape in (tree.root, *tree.shapes)}
    boxes = {shape: Box(0, 0, *size(shape.data)).moved(*shape.corner) for shape in shapes.values()}
    apart: Counter[tuple[ElkNode, str]] = Counter()
    leaving: Counter[tuple[ElkNode, str]] = Counter()
    for edge, level in zip(edges, levels):
        a, b = (boxes[shapes[end].seen_from(level)] for end in (edge.source, edge.target))
        gaps = b.left - a.right, a.left - b.right, b.top - a.bottom, a.top - b.bottom
        apart.update((level, way) for way, gap in zip(_WAYS, gaps) if gap > 0)
        if edge.source_port is None and edge.waypoints[1:]:
            leaving.update((level, way) for way in _WAYS if _starts(edge, Frame(way)))
    included = included_levels(tree)
    found: dict[ElkNode, str] = {}
    for level in tree.levels:
        outer = found[level.parent] if level.parent else "right"
        stated = outer if level in included else stated_direction(level)
        usual = "right" if level.parent and stated_direction(level.parent) else outer
        scores = {
            way: (
                apart[level, way] + apart[level, _WAYS[way]],
                way == stated,
                apart[level, way] + leaving[level, way],
                way == usual,
            )
            for way in ("right", "down", "left", "up")
        }
        found[level] = max(scores, key=scores.__getitem__)
    return found


def _starts(edge: Edge, frame: Frame) -> bool:
    """Whether the first segment of an edge runs with the flow."""
    (x, y), (next_x, next_y) = map(frame.inward, edge.waypoints[:2])
    return abs(next_x - x) < NOISE and next_y > y
