"""The ranks that dot gave the nodes, which its output does not state."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate, pairwise

from ...geometry import Box, Frame, hull
from .layout import DotJson

# A longer edge is refused in DOT, but JSON from elsewhere may state anything.
_MOST_MINLEN = 1000


def read_ranks(layout: DotJson, boxes: Sequence[Box], frame: Frame) -> list[int]:
    """The rank of each node, given their boxes in the routing frame. A rank may be empty."""
    # dot centres the nodes of a rank on one line. Gaps would not do: xlabels reach across them.
    lines = [frame.inward(item.point(item["pos"], "pos"))[1] for item in layout.nodes]
    on_line = defaultdict(list)
    for line, box in zip(lines, boxes):
        on_line[line].append(box)
    row = {line: k for k, line in enumerate(sorted(on_line))}
    gaps = [b.top - a.bottom for a, b in pairwise(hull(on_line[line]) for line in row)]
    # Only `minlen` leaves ranks empty. They are where dot left the most room along such an edge.
    long_edges = [
        (range(*sorted(row[lines[end]] for end in ends)), minlen)
        for item, ends in zip(layout.edges, layout.ends)
        if (minlen := min(item.number("minlen", 1), _MOST_MINLEN)) >= 2
        and item.flag("constraint", True)
    ]
    steps = [1] * len(gaps)
    for span, minlen in sorted(long_edges, key=lambda edge: len(edge[0])):
        for _ in range(int(minlen) - sum(steps[k] for k in span) if span else 0):
            steps[max(span, key=lambda k: gaps[k] / (steps[k] + 1))] += 1
    ranks = [0, *accumulate(steps)]
    return [ranks[row[line]] for line in lines]
