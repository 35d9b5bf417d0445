"""Colouring mixed interval graphs is NP-complete, even if no interval contains another.

From a formula with n variables and m clauses comes a graph that has a proper colouring with k
colours if and only if the formula is satisfiable: k = 6n, or k = 4n + 2nm in the proper variant.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..errors import LayeredRoutingError
from ..support.values import is_integer, shown
from . import documents
from .frozen import FrozenDict
from .gadgets import Construction, Role, literal_vertex
from .graph import MixedGraph, listed
from .intersection import count_intersections, intersecting

_TOO_LARGE = "the graph of this formula would have"


@dataclass(frozen=True)
class Reduction:
    """The graph of a formula. It can be coloured with `colors` colours if the formula can be true.

    `intervals` represent the underlying graph. `roles` calls each vertex one of frame, variable,
    occurrence, blocker, dummy and clause. For variable i and clause j, they are named fi.1 to fi.6;
    vi.true and vi.false; oi.j; bi.j; di.j and ei.j; and sj. The proper variant has fi.3.j and
    fi.6.j in place of fi.3 and fi.6, no blockers, and the dummies dj.1, dj.2 and so on.
    """

    clauses: tuple[tuple[int, ...], ...]
    variables: int
    proper: bool
    colors: int
    graph: MixedGraph[str] = field(repr=False, compare=False)
    intervals: Mapping[str, tuple[int, int]] = field(repr=False, compare=False)
    roles: Mapping[str, Role] = field(repr=False, compare=False)

    def coloring(self, assignment: Mapping[int, bool]) -> dict[str, int]:
        """A proper colouring within `colors`, from a satisfying ``{variable: value}``. O(nm).

        A variable that `assignment` leaves out is false.

        >>> reduction = sat_reduction([[1, -2], [2]])
        >>> max(reduction.coloring({1: True, 2: True}).values())
        12
        """
        if not isinstance(assignment, Mapping):
            raise LayeredRoutingError(f"expected {{variable: value}}, not {shown(assignment)}")
        values = {i: bool(assignment.get(i)) for i in range(1, self.variables + 1)}
        for j, clause in enumerate(self.clauses, 1):
            if not any(values[abs(literal)] == (literal > 0) for literal in clause):
                raise LayeredRoutingError(
                    f"the assignment does not satisfy clause {j}, {shown(list(clause))}"
                )
        return self._layers(values)

    def assignment(self, coloring: Mapping[str, int]) -> dict[int, bool]:
        """A satisfying assignment, from a proper colouring within `colors`. Linear in the graph.

        >>> reduction = sat_reduction([[1, -2], [2]])
        >>> reduction.assignment(reduction.coloring({1: True, 2: True}))
        {1: True, 2: True}
        """
        self._check_proper(coloring)
        highest = max((coloring[vertex] for vertex in self.graph.vertices), default=0)
        if highest > self.colors:
            raise LayeredRoutingError(
                f"the colouring goes up to {highest}; "
                f"only one within {self.colors} colours encodes an assignment"
            )
        return {
            i: coloring[literal_vertex(i)] < coloring[literal_vertex(-i)]
            for i in range(1, self.variables + 1)
        }

    def to_dict(self) -> dict[str, Any]:
        """The formula, the intervals with their roles, and the graph, as JSON data. Linear.

        >>> sat_reduction([[1]]).to_dict()["intervals"][0]
        {'vertex': 'f1.1', 'left': 0, 'right': 8, 'role': 'frame'}
        """
        records = documents.interval_records(self.intervals)
        return documents.about(
            self.graph.to_dict(),
            "reduction",
            colors=self.colors,
            proper=self.proper,
            variables=self.variables,
            clauses=[list(clause) for clause in self.clauses],
            intervals=[{**record, "role": self.roles[record["vertex"]]} for record in records],
        )

    def to_svg(self, coloring: Mapping[str, int] | None = None) -> str:
        """The gadgets in the layers of a proper `coloring`. Linear in the graph.

        With none, every variable is true, and the clauses that this fails stick out on top.

        >>> sat_reduction([[1, -2], [-1]]).to_svg()[:4]
        '<svg'
        """
        from ..render.intervals import Bar, render_intervals

        if coloring is None:
            coloring = self._layers(dict.fromkeys(range(1, self.variables + 1), True))
        self._check_proper(coloring)
        bars = {v: Bar(v, *span, coloring[v], self.roles[v]) for v, span in self.intervals.items()}
        # The other arcs only hold the intervals in their layers; these spell out the formula.
        arrows = [(bars[u], bars[v]) for u, v in self.graph.arcs if self.roles[v] == "occurrence"]
        return render_intervals(list(bars.values()), arrows=arrows, limit=self.colors)

    def _layers(self, values: Mapping[int, bool]) -> dict[str, int]:
        layers = Construction(self.clauses, self.variables, self.proper).layers(values)
        return {vertex: layers[vertex] for vertex in self.graph.vertices}

    def _check_proper(self, coloring: Mapping[str, int]) -> None:
        if not self.graph.is_proper(coloring):
            raise LayeredRoutingError("this is not a proper colouring of the reduction's graph")


def sat_reduction(
    clauses: Iterable[Iterable[int]], proper: bool = False, *, variables: int | None = None
) -> Reduction:
    """The mixed interval graph of a formula, in time linear in the size of that graph.

    A clause lists DIMACS literals: 3 for x₃ and -3 for ¬x₃. It may have any length, since the
    gadget does not depend on there being three. `variables` is n, by default the highest one used.
    An empty clause is unsatisfiable, and repeated literals count once. A clause with both x and ¬x
    keeps its number but gets no gadget.

    >>> reduction = sat_reduction([[1, -2, 3], [2]])
    >>> reduction.colors, reduction.roles["s1"], reduction.intervals["s1"]
    (18, 'clause', (5, 8))
    >>> sat_reduction([[1, -2, 3], [2]], proper=True).colors
    24
    """
    formula = tuple(_clause(clause, j + 1) for j, clause in listed(clauses, "clauses"))
    highest = max((abs(literal) for clause in formula for literal in clause), default=0)
    if variables is None:
        variables = highest
    elif not is_integer(variables) or variables < highest:
        raise LayeredRoutingError(
            f"variables must be an integer of at least {shown(highest)}, not {shown(variables)}"
        )
    variables = int(variables)

    construction = Construction(formula, variables, proper)
    # The frame is a clique, and a gadget meets the 4n intervals that run to the right border.
    # These bounds are checked first, so that a huge formula is refused before anything is built.
    colors = construction.colors
    documents.check_relation_count(colors * (colors - 1) // 2, _TOO_LARGE)
    documents.check_relation_count(4 * variables**2 * len(construction.clauses), _TOO_LARGE)
    parts = construction.parts()
    documents.check_relation_count(count_intersections(parts.intervals.values()), _TOO_LARGE)

    directed = {*parts.arcs, *((v, u) for u, v in parts.arcs)}
    pairs = ((u, v) for u, later in intersecting(parts.intervals) for v in later)
    graph = MixedGraph(
        parts.intervals, (ends for ends in pairs if ends not in directed), parts.arcs
    )
    intervals, roles = FrozenDict(parts.intervals), FrozenDict(parts.roles)
    return Reduction(formula, variables, bool(proper), colors, graph, intervals, roles)


def _clause(literals: Iterable[int], number: int) -> tuple[int, ...]:
    clause = [literal for _, literal in listed(literals, f"clause {number}")]
    for literal in clause:
        if not is_integer(literal) or literal == 0:
            raise LayeredRoutingError(
                f"clause {number}: a literal is an integer other than 0, not {shown(literal)}"
            )
    return tuple(map(int, clause))
