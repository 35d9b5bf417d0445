"""Taking a long edge out of an ordered skeleton, and putting it back along the best path.

Sweeps and sifting move one point at a time, so they cannot lift a whole line over a node. This is
the edge insertion of Batini, Talamo and Tamassia (1984). Each segment has as many bits as it
weighs, and each gap in a layer has the bits of the segments that end to its left. A new segment
between two gaps crosses just the segments that are in one set but not in the other.
"""

from itertools import accumulate
from operator import or_

from ..model.hierarchy import ROOT
from .sweeps import DOWN, UP, Layering

# How many places a point may move to either side.
_REACH = 8


class Reinsertion:
    def __init__(self, layering: Layering) -> None:
        self._layering, skeleton = layering, layering.skeleton
        up, down = layering.near
        self._bits = [0] * len(up), [0] * len(up)
        used = [0] * skeleton.height
        for v, neighbours in enumerate(down):
            for u, _, weight in neighbours:
                bits = ((1 << weight) - 1) << used[skeleton.layer[v]]
                used[skeleton.layer[v]] += weight
                self._bits[DOWN][v] |= bits
                self._bits[UP][u] |= bits
        passing = {
            v
            for v in range(len(up))
            if len(up[v]) == len(down[v]) == 1 and not skeleton.side[v]
            if v not in layering.precedence.bound
            # A node must not come to stand inside a chain.
            if not (layering.precedence.chains and v < len(skeleton.names))
        }
        self._runs: list[list[int]] = []
        """The paths on which nothing branches, each with the vertex before and the one after."""
        for v in sorted(passing):
            if up[v][0][0] not in passing:
                run = [up[v][0][0], v]
                while run[-1] in passing:
                    run.append(down[run[-1]][0][0])
                if len(run) > 3:
                    self._runs.append(run)

    def reinsert_all(self, budget: int) -> bool:
        """Say whether any run has moved."""
        moved = False
        for run in self._runs:
            if self._layering.steps < budget and self._reinsert(run):
                moved = True
        return moved

    def _reinsert(self, run: list[int]) -> bool:
        layering, bits = self._layering, self._bits
        place, layer_of = layering.place, layering.skeleton.layer
        rows = [layering.layers[layer_of[v]] for v in run]
        # Segments with an end in common do not cross, so those at the run's own vertices are out.
        channels = []
        for a, b, upper, lower in zip(run, run[1:], rows, rows[1:]):
            others = ~(bits[DOWN][a] | bits[UP][b])
            above = [*accumulate(map(bits[DOWN].__getitem__, upper), or_, initial=0)]
            below = [*accumulate(map(bits[UP].__getitem__, lower), or_, initial=0)]
            channels.append((above, below, others))
            layering.steps += 1 + len(upper) // 8
        present = sum(
            ((above[place[a]] ^ below[place[b]]) & others).bit_count()
            for a, b, (above, below, others) in zip(run, run[1:], channels)
        )
        reached: list[tuple[int, tuple[int, ...]]] = [(0, (place[run[0]],))] if present else []
        for v, row, (above, below, others) in zip(run[1:], rows[1:], channels):
            starts = [(cost, above[path[-1]] & others, path) for cost, path in reached]
            reached = []
            for gap in self._gaps(v, row) if v != run[-1] else [place[v]]:
                least, best, end = present, (), below[gap] & others
                for cost, start, path in starts:
                    cost += (start ^ end).bit_count()
                    if cost < least:
                        least, best = cost, path
                if best:
                    reached.append((least, (*best, gap)))
            layering.steps += len(starts) * 2
            if not reached:
                return False
        for v, row, gap in zip(run[1:-1], rows[1:], reached[0][1][1:]):
            row.insert(gap - (gap > place[v]), row.pop(place[v]))
            layering.set_layer(layer_of[v], row)
        return True

    def _gaps(self, v: int, row: list[int]) -> list[int]:
        """The gaps near a vertex that it may move to, each by the place of the vertex after it."""
        layering = self._layering
        skeleton, at = layering.skeleton, layering.place[v]
        gaps = [at, *range(at - 1, max(at - _REACH, -1), -1)]
        gaps += range(at + 2, min(at + _REACH, len(row)) + 1)
        if skeleton.borders:

            def holder(gap: int) -> int:
                if not gap:
                    return ROOT
                k = skeleton.holder[row[gap - 1]]
                return skeleton.tree.parent[k] if skeleton.side[row[gap - 1]] > 0 else k

            gaps = [gap for gap in gaps if holder(gap) == skeleton.holder[v]]
        return gaps
