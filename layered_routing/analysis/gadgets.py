"""The gadgets that turn a formula into a mixed interval graph (section 3 and its appendix).

The *frame* is one chain of arcs through as many intervals as there are colours, so its colours are
fixed; we name each colour, or *layer*, after the frame interval that has it. Variable i owns the
layers fi.1 to fi.6. Its true literal lies in layer 2 and its false one in layer 4. An occurrence
must lie above its literal, so it fits into layer 3 only if the literal is true, and otherwise takes
layer 6. The interval of a clause needs layer 6 of one of its variables.

In the proper variant, layers 3 and 6 come in one copy for each clause. Every interval then touches
the left or the right border, and can be stretched outward to the same length as all the others.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

Role = Literal["frame", "variable", "occurrence", "blocker", "dummy", "clause"]


def literal_vertex(literal: int) -> str:
    return f"v{abs(literal)}.{'true' if literal > 0 else 'false'}"


@dataclass
class Parts:
    """Intervals with roles, and arcs. All other intervals that intersect get an edge."""

    intervals: dict[str, tuple[int, int]] = field(default_factory=dict)
    roles: dict[str, Role] = field(default_factory=dict)
    arcs: list[tuple[str, str]] = field(default_factory=list)

    def add(
        self, name: str, role: Role, left: int, right: int, *, above: str = "", below: str = ""
    ) -> None:
        self.intervals[name] = left, right
        self.roles[name] = role
        if above:
            self.arcs.append((above, name))
        # The last variable has no frame above it; there the number of colours is the ceiling.
        if below in self.intervals:
            self.arcs.append((name, below))


class Construction:
    """Where the intervals of one formula lie, and which layers an assignment puts them in."""

    def __init__(self, clauses: Sequence[Sequence[int]], variables: int, proper: bool) -> None:
        self.proper = proper
        self.variables = range(1, variables + 1)
        self.numbers = range(1, len(clauses) + 1)
        self.border = 4 * (len(clauses) + 1)
        # Each clause as {variable: literal}. One with x and ¬x holds anyway and gets no gadget.
        self.clauses = {
            j: {abs(literal): literal for literal in clause}
            for j, clause in zip(self.numbers, clauses)
            if set(clause).isdisjoint(-literal for literal in clause)
        }
        self.colors = variables * (4 + 2 * len(clauses) if proper else 6)

    def parts(self) -> Parts:
        parts = Parts()
        for name, right in self._frame():
            parts.add(name, "frame", 0, right)
        parts.arcs += pairwise(parts.intervals)
        for i in self.variables:
            for name in literal_vertex(i), literal_vertex(-i):
                parts.add(name, "variable", 2, self.border, above=f"f{i}.1", below=f"f{i}.5")
        for j, literals in self.clauses.items():
            self._add_clause(parts, j, literals)
        if self.proper:
            parts.intervals = self._stretched(parts.intervals)
        return parts

    def layers(self, assignment: Mapping[int, bool]) -> dict[str, int]:
        """A proper colouring. Only the clauses that `assignment` leaves false go past `colors`."""
        color = {name: layer for layer, (name, _) in enumerate(self._frame(), 1)}
        for i in self.variables:
            true = i if assignment[i] else -i
            color[literal_vertex(true)] = color[f"f{i}.2"]
            color[literal_vertex(-true)] = color[f"f{i}.4"]
        false_clauses = 0
        for j, literals in self.clauses.items():
            copy = f".{j}" if self.proper else ""
            sixths, thirds = [], []  # the layers that the occurrences leave free
            for i, literal in literals.items():
                third, sixth = color[f"f{i}.3{copy}"], color[f"f{i}.6{copy}"]
                if assignment[i] == (literal > 0):
                    color[f"o{i}.{j}"] = third
                    sixths.append(sixth)
                else:
                    color[f"o{i}.{j}"] = sixth
                    thirds.append(third)
            if sixths:
                color[f"s{j}"] = sixths.pop(0)
            else:
                false_clauses += 1
                color[f"s{j}"] = self.colors + (false_clauses if self.proper else 1)
            if self.proper:
                color |= zip(_fillers(j, literals), sixths + thirds)
                continue
            for i in self.variables:
                if i in literals:
                    color[f"b{i}.{j}"] = color[f"f{i}.3"]
                else:
                    color[f"d{i}.{j}"], color[f"e{i}.{j}"] = color[f"f{i}.3"], color[f"f{i}.6"]
        return color

    def _frame(self) -> Iterator[tuple[str, int]]:
        """The frame from the bottom up, each interval with its right end."""
        for i in self.variables:
            for layer, right in enumerate((self.border, 1, 3, 1, self.border, 1), 1):
                if not (self.proper and layer in (3, 6)):
                    yield f"f{i}.{layer}", right
                    continue
                for j in self.numbers:
                    # The copy of layer 3 has swallowed the blocker, and both copies the dummies.
                    end = 4 * j + 2 if layer == 3 else 4 * j
                    yield f"f{i}.{layer}.{j}", end if i in self.clauses.get(j, ()) else self.border

    def _add_clause(self, parts: Parts, j: int, literals: Mapping[int, int]) -> None:
        x = 4 * j
        end = self.border if self.proper else x + 4
        parts.add(f"s{j}", "clause", x + 1, end)
        for i, literal in literals.items():
            floor, ceiling = literal_vertex(literal), f"f{i + 1}.1"
            parts.add(f"o{i}.{j}", "occurrence", x + 3, end, above=floor, below=ceiling)
        if self.proper:
            for name in _fillers(j, literals):
                parts.add(name, "dummy", x + 3, end)
            return
        for i in self.variables:
            if i in literals:
                parts.add(f"b{i}.{j}", "blocker", x + 1, x + 2, above=f"f{i}.1", below=f"f{i}.5")
            else:
                for name in f"d{i}.{j}", f"e{i}.{j}":
                    parts.add(name, "dummy", x + 1, end, above=f"f{i}.1", below=f"f{i + 1}.1")

    def _stretched(self, intervals: Mapping[str, tuple[int, int]]) -> dict[str, tuple[int, int]]:
        """The same intersections from intervals of one length, no two with a common endpoint."""
        scale = len(intervals)
        stretched = {}
        # No interval starts where another ends, so nudges of less than a unit change nothing.
        for nudge, (name, (left, right)) in enumerate(intervals.items()):
            start = left if left > 0 else right - self.border
            stretched[name] = start * scale + nudge, (start + self.border) * scale + nudge
        return stretched


def _fillers(j: int, literals: Mapping[int, int]) -> list[str]:
    """The dummies that take the layers which the occurrences and the interval of clause j leave."""
    return [f"d{j}.{number}" for number in range(1, len(literals))]
