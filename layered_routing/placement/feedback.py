"""An order of a strong component in which the arcs that lead backward weigh little.

The least weight is a minimum feedback arc set, which is NP-hard. We start from a few orders, among
them the greedy one of Eades, Lin and Smyth (1993), and *sift*: each vertex in turn moves to its
best place. A round takes O(m log m).

The fewest are not always the best. If five steps of a flowchart can each go back to the first, one
reversed arc would do, but the chart would begin at its second step. So we prefer an order that is
*rooted*: each vertex comes after one of its predecessors, unless the flow enters there.
"""

from collections.abc import Collection, Mapping, Sequence
from heapq import heapify, heappop, heappush
from math import inf

WeightedArc = tuple[int, int, int]
"""A tail, a head and a weight."""

_MOST_ROUNDS = 8
# A flowchart has fewer forward arcs for each vertex than this, and a web of dependencies has more.
_DENSE = 2
# The loops of a flowchart are entered at so many vertices at most.
_MOST_ENTRIES = 2
# A dense component gives up its start only if that costs so many times as much.
_CLEARLY = 1.5


def better_order(
    given: list[int], arcs: Sequence[WeightedArc], entries: Collection[int]
) -> list[int]:
    """`given` is that of a depth-first search. It follows the author, and so it wins a near tie."""
    component = _Component(given, arcs)
    starts = [given, component.greedy(), component.by_levels()]
    free = min(map(component.sifted, starts), key=component.cost)
    starts = [given, component.rooted(free, entries)]
    best = min((component.sifted(start, entries) for start in starts), key=component.cost)
    if component.cost(best) + min(weight for _, _, weight in arcs) >= component.cost(given):
        best = given

    of_best, of_free = component.backward(best), component.backward(free)
    if sum(of_free) >= sum(of_best):
        return best
    # Weights say which arcs matter, and what is entered all over has no start to keep.
    if max(of_free) < max(of_best) or len(entries) > _MOST_ENTRIES:
        return free
    pairs = {(tail, head) for tail, head, _ in arcs}
    is_dense = len(pairs) - len(of_best) > _DENSE * len(given)
    return free if is_dense and _CLEARLY * sum(of_free) <= sum(of_best) else best


class _Component:
    def __init__(self, vertices: list[int], arcs: Sequence[WeightedArc]) -> None:
        self._arcs = arcs
        self._heads: dict[int, dict[int, int]] = {v: {} for v in vertices}
        """The successors of each vertex, with the weight of all arcs to each."""
        self._tails: dict[int, dict[int, int]] = {v: {} for v in vertices}
        for tail, head, weight in arcs:
            total = self._heads[tail].get(head, 0) + weight
            self._heads[tail][head] = self._tails[head][tail] = total

    def backward(self, order: list[int]) -> list[int]:
        """The weights of the arcs that lead backward."""
        place = {v: k for k, v in enumerate(order)}
        return [weight for tail, head, weight in self._arcs if place[tail] > place[head]]

    def cost(self, order: list[int]) -> int:
        return sum(self.backward(order))

    def greedy(self) -> list[int]:
        """Take away a sink, or else a source, or else the vertex that is most like a source."""
        leaving = {v: sum(heads.values()) for v, heads in self._heads.items()}
        entering = {v: sum(tails.values()) for v, tails in self._tails.items()}

        def priority(v: int) -> float:
            return entering[v] - leaving[v] if entering[v] and leaving[v] else -inf

        queue = [(priority(v), v) for v in leaving]
        heapify(queue)
        waiting, front, back = set(leaving), [], []
        while waiting:
            known, v = heappop(queue)
            if v not in waiting or known != priority(v):
                continue
            waiting.remove(v)
            if leaving[v]:
                front.append(v)
            else:
                back.append(v)
            for neighbours, totals in ((self._heads[v], entering), (self._tails[v], leaving)):
                for other, weight in neighbours.items():
                    if other in waiting:
                        totals[other] -= weight
                        heappush(queue, (priority(other), other))
        return front + back[::-1]

    def by_levels(self) -> list[int]:
        """Each vertex tries to lie one level below its tails, and one above its heads."""
        level = dict.fromkeys(self._heads, 0.0)
        for _ in range(_MOST_ROUNDS):
            for v, heads in self._heads.items():
                tails = self._tails[v]
                total = sum(weight * (level[tail] + 1) for tail, weight in tails.items())
                total += sum(weight * (level[head] - 1) for head, weight in heads.items())
                level[v] = total / (sum(tails.values()) + sum(heads.values()))
        return sorted(level, key=level.__getitem__)

    def rooted(self, order: list[int], entries: Collection[int]) -> list[int]:
        """The order, with each vertex put off until the flow has reached it."""
        place = {v: k for k, v in enumerate(order)}
        queue = [k for k, v in enumerate(order) if v in entries]
        reached, found = set(queue), []
        while queue:
            found.append(order[heappop(queue)])
            for head in self._heads[found[-1]]:
                if place[head] not in reached:
                    reached.add(place[head])
                    heappush(queue, place[head])
        return found

    def sifted(self, order: list[int], entries: Collection[int] | None = None) -> list[int]:
        """With `entries`, the order is rooted and stays so."""
        for _ in range(_MOST_ROUNDS):
            place: dict[int, float] = {v: k for k, v in enumerate(order)}
            earlier = {v: self._earlier(v, place) for v in order} if entries else {}
            moved = False
            for v in order:
                low, high = -inf, inf
                if entries:
                    if v not in entries:
                        low = min(place[tail] for tail in self._tails[v])
                    heads = (head for head in self._heads[v] if head not in entries)
                    high = min((place[u] for u in heads if earlier[u] == {v}), default=inf)
                best = self._best_place(v, place, low, high)
                if best != place[v]:
                    place[v], moved = best, True
                    if entries:
                        self._update(v, place, earlier)
            if not moved:
                break
            order = sorted(order, key=place.__getitem__)
        return order

    def _earlier(self, v: int, place: Mapping[int, float]) -> set[int]:
        return {tail for tail in self._tails[v] if place[tail] < place[v]}

    def _update(self, v: int, place: Mapping[int, float], earlier: dict[int, set[int]]) -> None:
        """Bring the `earlier` predecessors up to date, once `v` has moved."""
        earlier[v] = self._earlier(v, place)
        for head in self._heads[v]:
            if place[v] < place[head]:
                earlier[head].add(v)
            else:
                earlier[head].discard(v)

    def _best_place(self, v: int, place: Mapping[int, float], low: float, high: float) -> float:
        """Between `low` and `high`. It is the present one, unless another is better."""
        # What it costs to pass each neighbour on the way from the front to the back.
        tolls = [(place[head], weight) for head, weight in self._heads[v].items()]
        tolls += ((place[tail], -weight) for tail, weight in self._tails[v].items())
        tolls.sort()
        best, least = place[v], sum(toll for at, toll in tolls if at < place[v])
        cost, before = 0, tolls[0][0] - 2
        for after, toll in (*tolls, (tolls[-1][0] + 2, 0)):
            middle = (before + after) / 2
            if cost < least and before < middle < after and low < middle < high:
                best, least = middle, cost
            cost, before = cost + toll, after
        return best
