"""In which of its rows a cluster needs borders.

Clusters that are nested d deep over d rows would have d² of them. But where a cluster holds nothing
but one other, its borders only say that the inner lies within the outer, and another row says that
already. So each row keeps the borders near which something happens, and the rest are *implied*.

A set of rows is a mask, as in `bitsets`.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence

from ..support.bitsets import bits, mask_of
from .hierarchy import ROOT, Hierarchy

# Down to this depth, clusters have borders in all their rows, and lines may use all their room.
SHALLOW = 4


def bordered_rows(
    tree: Hierarchy,
    spans: Mapping[int, range],
    rows: Mapping[Hashable, int],
    edges: Iterable[tuple[Hashable, Hashable]],
) -> dict[int, Sequence[int]]:
    """For each cluster in `spans`, the rows in which it has borders. `rows` has those of the nodes.

    They include the rows in which it or its parent holds a node or a line, and the rows next to
    those. So whatever has to keep to one side of a border finds it at both ends of a segment.
    """
    if all(tree.depth[k] <= SHALLOW for k in spans):
        return dict(spans)
    whole = {k: _mask(span[0], span[-1]) for k, span in spans.items()}
    busy = {k: _without_one_child(k, tree, spans, whole) for k in spans}
    busy[ROOT] = 0
    for name, row in rows.items():
        busy[tree.holder(name)] |= 1 << row
    for source, target in edges:
        ends = [
            1 << rows[end] if end in rows else whole[tree.index[end]] for end in (source, target)
        ]
        for k, passed in _passed(tree, whole, source, target, ends[0] | ends[1]).items():
            busy[k] |= passed
    found: dict[int, Sequence[int]] = dict(spans)
    for k in spans:
        if tree.depth[k] > SHALLOW:
            needed = busy[k] | busy[tree.parent[k]]
            nearby = needed | (needed << 1) | (needed >> 1)
            found[k] = list(bits(nearby & whole[k]))
    return found


def _mask(first: int, last: int) -> int:
    """The rows from the `first` to the `last`."""
    return (2 << last) - (1 << first)


def _without_one_child(
    k: int, tree: Hierarchy, spans: Mapping[int, range], whole: Mapping[int, int]
) -> int:
    """The rows of a cluster, except those through which a single child passes."""
    covered = contested = 0
    for child in tree.children[k]:
        contested |= covered & whole[child]
        contested |= mask_of((spans[child][0], spans[child][-1]))
        covered |= whole[child]
    return (whole[k] & ~covered) | contested


def _passed(
    tree: Hierarchy, whole: Mapping[int, int], source: Hashable, target: Hashable, ends: int
) -> dict[int, int]:
    """The rows in which an edge may lie in each cluster. `ends` has the rows of its two ends.

    Between those it needs only the innermost cluster around each end that reaches so far.
    """
    left, entered = tree.path(tree.holder(source), tree.holder(target))
    common = tree.parent[left[-1]] if left else tree.holder(source)
    found: dict[int, int] = defaultdict(int)
    for outward in (left, entered[::-1]):
        remaining = _mask(next(bits(ends)), ends.bit_length() - 1)
        for k in (*outward, common):
            if k != ROOT:
                found[k] |= (remaining | ends) & whole[k]
                remaining &= ~whole[k]
    return found
