"""What can be wrong with a drawing, and by how much."""

from collections.abc import Container, Hashable
from enum import StrEnum
from typing import NamedTuple

from ..geometry import Point

# What reaches no further than this into a box only touches it: about half a stroke.
SLACK = 0.5
# How far a thing may stick out of the cluster that holds it, or one arrowhead into another.
HEAD_OVERLAP = 1
# How far a route may end from its node or port. Hosts round, and stop short of the stroke.
MISS = 1.5
# Lines that are near each other read as one only if they keep together for longer than this.
TOGETHER = 4
# A label further than this from its edge belongs to none.
ASTRAY = 20
# A label is plainly its edge's if any edge with another text is at least this much further off.
PLAINLY = 1
# Overlaps can be quadratic in number, so each item is reported against only so many others.
MOST_RIVALS = 8


class Breach(StrEnum):
    NO_ROUTE = "edge has no route"
    SLANTED = "slanted segment"
    MISSES_END = "edge misses its node or port"
    TOUCH = "edges overlap or touch"
    FALSE_PATH = "common ink shows a false path"
    MIXED_ARROWS = "edges with different arrowheads share ink"
    NO_DIRECTION = "many-to-many net has no direction"
    THROUGH_NODE = "edge through a node"
    THROUGH_LABEL = "edge through a label"
    NODES_OVERLAP = "nodes overlap"
    LABEL_ON_NODE = "label on a node"
    LABELS_OVERLAP = "labels overlap"
    LABEL_ASTRAY = "label away from its edge"
    LABEL_ON_TRUNK = "label by ink that another edge shares"
    MEMBER_OUTSIDE = "member outside its cluster"
    FOREIGN_NODE = "node in a foreign cluster"
    OUTSIDE_BAND = "member outside its band"
    FOREIGN_BAND = "node in a foreign band"
    BANDS_OUT_OF_LINE = "bands out of line"
    LEAVES_POOL = "edge or label outside the pool"

    TOO_CLOSE = "edges run too close"
    GAP = "lines end too close on one track"
    RING = "net forms a ring"
    MERGED = "parallel edges are one line"
    MIXED_LOOKS = "edges that look different share ink at a point"
    GRAZES = "edge grazes a node"
    HEADS_OVERLAP = "arrowheads overlap"
    END_LABEL_COVERED = "end label covered"
    END_LABEL_ASTRAY = "end label away from its edge"
    LABEL_DOUBTFUL = "label as near to another edge"
    FOREIGN_CLUSTER = "edge through a foreign cluster"
    REENTERS = "edge leaves and re-enters a cluster"
    ALONG_BORDER = "edge runs along a border"
    THROUGH_TITLE = "edge through a title"
    LABEL_ON_BORDER = "label across a border"
    LABEL_ON_TITLE = "label on a title"

    def found(
        self, edges: tuple[int, ...], nodes: tuple[Hashable, ...] = (), at: Point | None = None
    ) -> "Finding":
        return Finding(self.value, edges, nodes, at, self in BLEMISHES)


BLEMISHES = frozenset(
    {
        Breach.TOO_CLOSE,
        Breach.GAP,
        Breach.RING,
        Breach.MERGED,
        Breach.MIXED_LOOKS,
        Breach.GRAZES,
        Breach.HEADS_OVERLAP,
        Breach.END_LABEL_COVERED,
        Breach.END_LABEL_ASTRAY,
        Breach.LABEL_DOUBTFUL,
        Breach.FOREIGN_CLUSTER,
        Breach.REENTERS,
        Breach.ALONG_BORDER,
        Breach.THROUGH_TITLE,
        Breach.LABEL_ON_BORDER,
        Breach.LABEL_ON_TITLE,
    }
)
"""These make a drawing harder to read. The others make it invalid."""
HOOK = "arrowhead without a stem"
"""Too slight for `verify` to report, but mended where there is room."""
_OF_LABELS = {
    Breach.LABEL_ON_NODE,
    Breach.LABELS_OVERLAP,
    Breach.LABEL_ASTRAY,
    Breach.LABEL_ON_TRUNK,
    Breach.LABEL_DOUBTFUL,
    Breach.END_LABEL_COVERED,
    Breach.END_LABEL_ASTRAY,
    Breach.LABEL_ON_BORDER,
    Breach.LABEL_ON_TITLE,
}


class Finding(NamedTuple):
    """A broken rule. `problem` equals a `Breach`, and `edges` are indices into the routes.

    Where a line meets a label, the line's edge comes first, except that a covered end label or
    one with no plain owner puts its own first. A false path leads from the first edge's source to
    the second's target. `nodes` may hold the id of a cluster or a band, which then comes last.
    """

    problem: str
    edges: tuple[int, ...]
    nodes: tuple[Hashable, ...]
    at: Point | None
    blemish: bool

    @property
    def labelled(self) -> int | None:
        """The edge whose label is at fault, if a label is."""
        if self.problem == Breach.THROUGH_LABEL:
            return self.edges[1]
        return self.edges[0] if self.problem in _OF_LABELS else None

    def names(self, edges: Container[int], nodes: Container[Hashable] = ()) -> bool:
        return any(e in edges for e in self.edges) or any(name in nodes for name in self.nodes)
