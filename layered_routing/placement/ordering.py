"""Ordering the layers: few crossings first, and then the written order wherever that is free."""

from collections.abc import Iterator, Mapping, Sequence

from .precedence import Precedence
from .skeleton import ABOVE, BELOW, Skeleton
from .sweeps import CROSSING_WEIGHT, Ordering

# A search from one start ends after so many sweeps, or so many in a row that bring nothing.
_MOST_SWEEPS, _PATIENCE = 12, 2
# The most starts: in all, and beyond the first two for each crossing that is left.
_MOST_STARTS, _STARTS_PER_CROSSING = 12, 1
# No search starts after this many steps. Further starts gain more where there are trunks.
_STEPS, _STEPS_WITH_TRUNKS = 6_000, 20_000
# A search that has started may take so many more steps for each vertex.
_STEPS_PER_VERTEX = 25
# The written order is worth a second sweep if it has no more crossings than this.
_PROMISING = 4


def order(skeleton: Skeleton, precedence: Precedence, by_edges: bool = False) -> Ordering:
    """With `by_edges`, the written order is that of each node's edges."""
    ordering, count = Ordering(skeleton, precedence), len(skeleton.layer)
    _start(ordering, _along_edges(ordering) if by_edges else range(count))
    ordering.sweep(BELOW, written=not by_edges)
    least = ordering.crossings()
    if 0 < least <= _PROMISING * CROSSING_WEIGHT and count > len(skeleton.names):
        ordering.sweep(ABOVE, written=not by_edges)
        least = ordering.crossings()
    if not least:
        return ordering
    best = [layer[:] for layer in ordering.layers]
    steps = _STEPS_WITH_TRUNKS if skeleton.has_trunks() else _STEPS
    for attempt, keys in enumerate(_starts(ordering), 1):
        _start(ordering, keys)
        cost = _improve(ordering, attempt % 2 == 0, _STEPS_WITH_TRUNKS + _STEPS_PER_VERTEX * count)
        if cost < least:
            least, best = cost, [layer[:] for layer in ordering.layers]
        wanted = min(2 + _STARTS_PER_CROSSING * least / CROSSING_WEIGHT, _MOST_STARTS)
        if not least or attempt >= wanted or ordering.steps > steps:
            break
    ordering.restore(best)
    return ordering


def _improve(ordering: Ordering, upward: bool, budget: int) -> int:
    """Sweep down and up, sift the best order, and return its crossings."""
    least, best, idle = -1, ordering.layers, 0
    for sweep in range(upward, _MOST_SWEEPS):
        ordering.sweep(ABOVE if sweep % 2 else BELOW)
        cost = ordering.crossings()
        idle += 1
        if cost < least or least < 0:
            least, best, idle = cost, [layer[:] for layer in ordering.layers], 0
        if not cost or idle >= _PATIENCE or ordering.steps > budget:
            break
    ordering.restore(best)
    return least - ordering.sift() if least else 0


def _starts(ordering: Ordering) -> Iterator[Sequence[float]]:
    """The orders of depth-first searches, which draw any tree without crossings."""
    skeleton = ordering.skeleton
    vertices = [v for v, side in enumerate(skeleton.side) if not side]
    around = [[u for u, _, _ in down + up] for up, down in zip(*ordering.near)]
    yield _search(sorted(vertices, key=skeleton.layer.__getitem__), around)
    yield _search(sorted(vertices, key=lambda v: -skeleton.layer[v]), around)
    from random import Random

    random = Random(0)
    while True:
        random.shuffle(vertices)
        for neighbours in around:
            if len(neighbours) > 2:
                random.shuffle(neighbours)
        yield _search(vertices, around)


def _along_edges(ordering: Ordering) -> list[int]:
    """A depth-first search from the sources down, which takes the edges as they were written."""
    above, below = ordering.near
    sources = [v for v, neighbours in enumerate(above) if not neighbours]
    return _search(sources, [[u for u, _, _ in neighbours] for neighbours in below])


def _search(roots: list[int], around: list[list[int]]) -> list[int]:
    visit, time = [-1] * len(around), 0
    waiting = roots[::-1]
    while waiting:
        if visit[v := waiting.pop()] < 0:
            visit[v] = time = time + 1
            waiting += reversed(around[v])
    return visit


def _start(ordering: Ordering, keys: Sequence[float]) -> None:
    """Sort each layer by `keys`. A cluster goes by the least key of its nodes."""
    skeleton = ordering.skeleton
    tree, least = skeleton.tree, dict.fromkeys(skeleton.spans, float("inf"))
    for v in range(len(skeleton.names)):
        for k in tree.around(skeleton.holder[v]):
            least[k] = min(least[k], keys[v])
    sort_by(ordering, keys, {k: key - 0.5 for k, key in least.items()})


def sort_by(ordering: Ordering, keys: Sequence[float], cluster_keys: Mapping[int, float]) -> None:
    """Sort each layer by `keys`, with the members of each cluster together."""
    skeleton = ordering.skeleton
    # The number of a cluster settles ties, so that two never interleave.
    paths = {
        k: [(cluster_keys[outer], outer) for outer in skeleton.tree.around(k)][::-1]
        for k in cluster_keys
    }

    def path(v: int) -> tuple[tuple[float, int], ...]:
        side = skeleton.side[v]
        key = side * float("inf") if side else keys[v]
        return *paths.get(skeleton.holder[v], ()), (key, -1)

    layers: list[list[int]] = [[] for _ in range(skeleton.height)]
    for v in sorted(range(len(keys)), key=path if paths else keys.__getitem__):
        layers[skeleton.layer[v]].append(v)
    ordering.restore(layers)
