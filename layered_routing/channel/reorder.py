"""The last try before a dogleg: every order of the edges in a small tangle of groups.

`nets` knows one safe way to draw a group. Others may exist, where a reader strays only toward
targets that the source has anyway, or where its way runs against the ports that face each other.
Edges on one track never mislead less than on two, so it is enough to put single edges in order from
the top, keeping for each line the sources whose readers are on it.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from itertools import combinations

from ..support.bitsets import Budget, OutOfSteps, bits
from .edges import Channel, WallPort
from .nets import Nets, find_nets
from .trunks import STRAIGHT, Trunks, group_trunks, lay_trunks

_MAX_PIECES = 16
_STEPS_A_TANGLE = 3000

# For each line, the set of sources whose readers are on it.
Readers = tuple[int, ...]


def whole_trunks(channel: Channel) -> Trunks:
    """The trunks of the nets, before any cycle is broken."""
    trunks = lay_trunks(channel, find_nets(channel))
    nets = trunks.nets
    if not (nets.levels and trunks.need_doglegs):
        return trunks
    names, levels, split = list(nets.trunk), dict(nets.levels), set(nets.split)
    for edges in _tangles(channel, trunks):
        for level, row in enumerate(_rows(channel.part(edges), edges, nets)):
            for e in row:
                if e in levels:
                    names[e], levels[e] = ("row", row[0]), (level, level)
                    split.discard(e)
    return lay_trunks(channel, nets._replace(trunk=names, levels=levels, split=split))


def _tangles(channel: Channel, trunks: Trunks) -> Iterator[list[int]]:
    """The edges of groups that bear on each other's order, wherever a dogleg is in sight."""
    nets = trunks.nets
    groups = group_trunks(channel, nets)
    part_of = {trunk: part[0] for part in groups.cycles for trunk in part}
    tangle = {g: part_of.get(t, t) for g, t in zip(nets.group, groups.first) if t != STRAIGHT}
    members = defaultdict(list)
    for e, group in enumerate(nets.group):
        if group in tangle:
            members[tangle[group]].append(e)
    for edges in members.values():
        ways = {
            channel.arrows[e][0][1] - channel.arrows[e][1][1] for e in edges if e in nets.levels
        }
        # Readers are followed from one wall to the other, so they must all go the same way.
        if ways in ({-1}, {1}) and any(
            e in nets.split or trunks.first[e] in trunks.cyclic for e in edges
        ):
            yield edges


def _rows(tangle: Channel, edges: Sequence[int], nets: Nets) -> list[list[int]]:
    """The `edges` on trunks from the top, with no dogleg; nothing if no such way is found."""
    loose = [i for i, e in enumerate(edges) if e in nets.levels]
    names: list[Hashable] = [nets.group[e] for e in edges]
    for i in loose:
        names[i] = tangle.ports[i]
    if len({name for name, (a, b) in zip(names, tangle.ports) if a[0] != b[0]}) > _MAX_PIECES:
        return []
    pieces = lay_trunks(tangle, Nets((), names, (names, names)))
    if not pieces.cycles:
        with suppress(OutOfSteps):
            return [
                [
                    e
                    for e, piece in zip(edges, pieces.first)
                    if piece != STRAIGHT and row & (1 << piece)
                ]
                for row in _OrderSearch(tangle, pieces, loose).run()
            ]
    return []


class _OrderSearch:
    """Sets of pieces are the bits of integers. A row is a set that shares a trunk."""

    def __init__(self, tangle: Channel, pieces: Trunks, loose: Sequence[int]) -> None:
        count = len(pieces.spans)
        self.everything = (1 << count) - 1
        self.before = [0] * count
        for u, v in pieces.spans.orders():
            self.before[v] |= 1 << u
        number: dict[WallPort, int] = {}
        self.ends: dict[int, list[int]] = {}
        self.straight = []
        start, self.welcome = [0] * 2 * len(loose), [0] * 2 * len(loose)
        for e in loose:
            s, t = (number.setdefault(tangle.line(port), len(number)) for port in tangle.ports[e])
            start[s] = 1 << s
            self.welcome[t] |= 1 << s
            if s == t:
                self.straight.append([s, t])
            else:
                self.ends[pieces.first[e]] = [s, t]
        self.start = tuple(start[: len(number)])
        self.failed: set[tuple[int, Readers]] = set()
        self.budget = Budget(_STEPS_A_TANGLE)

    def run(self) -> list[int]:
        rows = self._complete(self.everything, self.start) or []
        while fewer := next(filter(self._valid, self._mergers(rows)), None):
            rows = fewer
        return rows

    def _lines(self, row: int) -> set[int]:
        return {line for piece in bits(row) for line in self.ends.get(piece, ())}

    def _placed(self, row: int, unplaced: int, readers: Readers) -> Readers | None:
        """The readers below `row`; None if it comes too early or leads one of them astray."""
        if any(self.before[piece] & unplaced for piece in bits(row)):
            return None
        lines, met = self._lines(row), 0
        for line in lines:
            met |= readers[line]
        onward = [ends for piece, ends in self.ends.items() if unplaced & (1 << piece)]
        if any(s in lines and met & ~self.welcome[t] for s, t in onward + self.straight):
            return None
        return tuple(met if line in lines else own for line, own in enumerate(readers))

    def _complete(self, unplaced: int, readers: Readers) -> list[int] | None:
        if not unplaced:
            return []
        if (unplaced, readers) in self.failed:
            return None
        for piece in bits(unplaced):
            self.budget.spend(1)
            if (below := self._placed(1 << piece, unplaced, readers)) is not None:
                rest = self._complete(unplaced & ~(1 << piece), below)
                if rest is not None:
                    return [1 << piece, *rest]
        self.failed.add((unplaced, readers))
        return None

    def _mergers(self, rows: list[int]) -> Iterator[list[int]]:
        """`rows` with two that meet one line made into one, anywhere between them."""
        for i, j in combinations(range(len(rows)), 2):
            if self._lines(rows[i]) & self._lines(rows[j]):
                rest = rows[:i] + rows[i + 1 : j] + rows[j + 1 :]
                yield from ([*rest[:k], rows[i] | rows[j], *rest[k:]] for k in range(i, j))

    def _valid(self, rows: list[int]) -> bool:
        unplaced, readers = self.everything, self.start
        for row in rows:
            if (below := self._placed(row, unplaced, readers)) is None:
                return False
            unplaced, readers = unplaced & ~row, below
        return True
