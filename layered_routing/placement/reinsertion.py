"""Taking a whole line out of a spaced skeleton, and putting it back along the best path.

Sweeps and sifting move one vertex at a time and count only crossings, so they cannot lift a line
over a node, and do not mind a detour. This is the edge insertion of Batini, Talamo and Tamassia
(1984), with a price for length and bends too. It moves *runs*: a long edge, a trunk with its
branches, or a node.

Each segment has as many bits as it weighs, and each gap in a layer has the bits of the segments
that end to its left. A segment between two gaps crosses those in one set but not in the other.
"""

from itertools import accumulate
from math import inf
from operator import or_

from ..model.costs import BEND, CROSSING
from ..model.hierarchy import ROOT
from .skeleton import ABOVE, BELOW
from .sweeps import LINE_WEIGHT, Ordering

# How many places a vertex may move to either side.
_REACH = 8
# A line may pass this far outside a gap, since the gap can follow it.
_PLAY = 10
# A branch of a trunk weighs less than a line, but to cross it is hardly less of a crossing.
_CROSSING = 1.4 * CROSSING / LINE_WEIGHT**2
# A step aside has two bends, but beside a node the stage may save one of them.
_JOG = 1.8 * BEND
# A run is not tried again while its cost has changed by less than this.
_SAME = 1
_STEPS, _STEPS_PER_VERTEX = 30_000, 3

_Gap = tuple[int, float, float]
"""The place of the vertex after it, and its range of x."""
_Path = tuple[float, tuple[_Gap, ...]]
"""A cost, and gaps that are narrowed to the range in which the path can run straight."""
Costs = dict[tuple[int, ...], float]
"""Runs for which no better path was found, each with what it cost then."""


class Reinsertion:
    def __init__(self, ordering: Ordering, x: list[int], stuck: Costs) -> None:
        self._ordering, self._x, self._stuck = ordering, x, stuck
        skeleton, count = ordering.skeleton, len(x)
        self._bits = [0] * count, [0] * count
        self._sums: dict[tuple[int, int], list[int]] = {}
        self._all_gaps: dict[int, dict[int, tuple[_Gap, int]]] = {}
        """By layer and place, those that were asked for, each with the cluster that holds it."""
        self._prices: dict[tuple[int, int], float] = {}
        """For the upper and the lower end of each segment, the price of crossing one bit."""
        used = [0] * skeleton.height
        for v, neighbours in enumerate(ordering.near[BELOW]):
            for u, _, weight in neighbours:
                bits = ((1 << weight) - 1) << used[skeleton.layer[v]]
                used[skeleton.layer[v]] += weight
                self._bits[BELOW][v] |= bits
                self._bits[ABOVE][u] |= bits
                self._prices.setdefault((v, u), _CROSSING * weight)
        self._nets: list[list[list[int]]] = [[] for _ in x]
        """For each vertex, the outermost vertices of each net that it is in."""
        for segments in skeleton.nets.values():
            net = sorted({end.vertex for s in segments for end in s[:2]}, key=x.__getitem__)
            # Only the outermost vertices of a net matter, and a run leaves out at most two.
            outer = net if len(net) <= 6 else net[:3] + net[-3:]
            for v in net:
                self._nets[v].append(outer)

    def reinsert_all(self) -> bool:
        """Say whether any run has moved."""
        ordering, moved = self._ordering, False
        budget = ordering.steps + _STEPS + _STEPS_PER_VERTEX * len(self._x)
        for run in self._runs():
            if ordering.steps < budget and self._reinsert(run):
                moved = True
        return moved

    def _runs(self) -> list[list[int]]:
        """Paths down the layers that cover the vertices which may move, the longest first."""
        ordering = self._ordering
        skeleton, precedence = ordering.skeleton, ordering.precedence
        up, down = ordering.near
        # A node must not come to stand inside a chain.
        first = len(skeleton.names) if precedence.chains else 0
        free = {v for v in range(first, len(up)) if not (skeleton.side[v] or v in ordering.fixed)}
        passing = {v for v in free if v >= len(skeleton.names) or len(up[v]) + len(down[v]) <= 2}
        found = []
        for layer in ordering.layers:
            for v in layer:
                run = []
                while v in free:
                    free.remove(v)
                    run.append(v)
                    if v in passing:
                        onward = [u for u, _, _ in down[v] if u in passing and u in free]
                        v = max(onward, default=v)
                if run:
                    found.append(run)
        return sorted(found, key=len, reverse=True)

    def _reinsert(self, run: list[int]) -> bool:
        """Say whether the run has moved. Its vertices then have a rough x."""
        ordering, x = self._ordering, self._x
        present, _ = self._cheapest(run, 0, inf) or (0, ())
        if present < _JOG or abs(present - self._stuck.get(tuple(run), inf)) < _SAME:
            return False
        if not (found := self._cheapest(run, _REACH, present - BEND)):
            self._stuck[tuple(run)] = present
            return False
        for v, (gap, low, high) in zip(run, found[1]):
            index, at = ordering.skeleton.layer[v], ordering.place[v]
            row = ordering.layers[index]
            row.insert(gap - (gap > at), row.pop(at))
            ordering.set_layer(index, row)
            x[v] = round(min(max(x[v], low), high))
            self._sums.pop((index, ABOVE), None)
            self._sums.pop((index, BELOW), None)
            self._all_gaps.pop(index, None)
        return True

    def _cheapest(self, run: list[int], reach: int, limit: float) -> _Path | None:
        reached: list[_Path] = [(0, ())]
        for before, v, after in zip([-1, *run], run, [*run[1:], -1]):
            gaps = self._gaps(v, reach)
            costs = self._branch_costs(v, gaps, before, after)
            self._ordering.steps += len(gaps) * (1 + len(reached)) // 2
            if before < 0:
                reached = [(cost, (gap,)) for cost, gap in zip(costs, gaps) if cost < limit]
            else:
                reached = self._extended(reached, before, v, gaps, costs, limit)
            if not reached:
                return None
        return min(reached)

    def _extended(
        self, paths: list[_Path], u: int, v: int, gaps: list[_Gap], costs: list[float], limit: float
    ) -> list[_Path]:
        """The best path to each gap of `v`, given those to the gaps of `u` above it."""
        index = self._ordering.skeleton.layer[u]
        above, below = self._sum(index, BELOW), self._sum(index + 1, ABOVE)
        # Segments with an end in common do not cross.
        others = ~(self._bits[BELOW][u] | self._bits[ABOVE][v])
        price, reached = self._prices[u, v], []
        starts = [(cost, above[path[-1][0]] & others, path) for cost, path in paths]
        cheapest = min(starts)[0]
        for (gap, left, right), branches in zip(gaps, costs):
            least, best = limit - branches, None
            if cheapest >= least:
                continue
            end = below[gap] & others
            for cost, start, path in starts:
                if cost >= least:
                    continue
                cost += (start ^ end).bit_count() * price
                if cost < least:
                    _, low, high = path[-1]
                    if left > high:
                        cost, low, high = cost + _JOG + left - high, left, left
                    elif right < low:
                        cost, low, high = cost + _JOG + low - right, right, right
                    if cost < least:
                        least, best = cost, (path, low, high)
            if best:
                path, low, high = best
                reached.append((least + branches, (*path, (gap, max(low, left), min(high, right)))))
        return reached

    def _branch_costs(self, v: int, gaps: list[_Gap], before: int, after: int) -> list[float]:
        """For each gap, the cost of the segments at a vertex that are not in its run."""
        ordering, x, width = self._ordering, self._x, self._ordering.skeleton.width
        index, costs = ordering.skeleton.layer[v], [0.0] * len(gaps)
        for way, step, skipped in ((ABOVE, -1, before), (BELOW, 1, after)):
            for u, _, weight in ordering.near[way][v]:
                if u != skipped:
                    here, there = self._sum(index, way), self._sum(index + step, 1 - way)
                    others = ~(self._bits[way][v] | self._bits[1 - way][u])
                    end, price = there[ordering.place[u]], _CROSSING * weight
                    for k, (gap, _, _) in enumerate(gaps):
                        costs[k] += ((here[gap] ^ end) & others).bit_count() * price
                    ordering.steps += len(gaps) // 4
        for net in self._nets[v]:
            # A trunk is paid for once, so only the way to its span counts.
            if before not in net and (ends := [u for u in net if u != v and u != after]):
                low = min([x[u] - width[u] / 2 for u in ends])
                high = max([x[u] + width[u] / 2 for u in ends])
                for k, (_, left, right) in enumerate(gaps):
                    if left > high:
                        costs[k] += left - high + BEND
                    elif right < low:
                        costs[k] += low - right + BEND
        return costs

    def _sum(self, index: int, way: int) -> list[int]:
        """For each gap of a layer, the bits of the segments on one side that end to its left."""
        if (index, way) not in self._sums:
            bits = map(self._bits[way].__getitem__, self._ordering.layers[index])
            self._sums[index, way] = [*accumulate(bits, or_, initial=0)]
            self._ordering.steps += len(self._sums[index, way]) // 8
        return self._sums[index, way]

    def _gaps(self, v: int, reach: int) -> list[_Gap]:
        """The gaps that a vertex may move to, the one that it is in first."""
        skeleton, at = self._ordering.skeleton, self._ordering.place[v]
        row = self._ordering.layers[skeleton.layer[v]]
        found = [self._gap(row, at, at + 1)[0]]
        if reach:
            known, holder = self._all_gaps.setdefault(skeleton.layer[v], {}), skeleton.holder[v]
            leftward = range(at - 1, max(at - reach, -1), -1)
            for k in (*leftward, *range(at + 2, min(at + reach, len(row)) + 1)):
                if k not in known:
                    known[k] = self._gap(row, k, k)
                if known[k][1] == holder:
                    found.append(known[k][0])
        return found

    def _gap(self, row: list[int], first: int, after: int) -> tuple[_Gap, int]:
        """The room of the vertices from `first` until `after`, and the cluster that holds it."""
        skeleton, x = self._ordering.skeleton, self._x
        low, high, holder = -inf, inf, ROOT
        if first:
            u = row[first - 1]
            low, holder = x[u] + skeleton.width[u] / 2 - _PLAY, skeleton.holder[u]
            if skeleton.side[u] > 0:
                holder = skeleton.tree.parent[holder]
        if after < len(row):
            high = x[row[after]] - skeleton.width[row[after]] / 2 + _PLAY
        return (first, low, high) if low < high else (first, high, low), holder
