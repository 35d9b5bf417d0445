"""One part, ordered and spaced, and about how much room it will take once it is routed."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from itertools import accumulate

from ..buses import Layers
from ..buses.ends import look
from ..geometry import Frame
from ..model.bus import SOURCE, TARGET
from ..model.checks import Graph
from ..model.settings import Settings
from ..model.style import STUB
from ..model.wishes import Wishes
from .estimate import Estimate, estimate
from .ordering import order
from .parts import Part
from .precedence import Precedence
from .reinsertion import Costs, Reinsertion
from .room import Room
from .skeleton import Skeleton
from .wrapping import Grid, add_grid, add_margin
from .written import restore_written_order

# In a larger skeleton, the lines that could be put back are too few to pay for spacing it twice.
_MOST_REINSERTED = 1500
# The second round knows the lengths that the first has left.
_REINSERTIONS = 2


class Arranger:
    """`graph` is as it was given, and `with_buses` has a port for each bus."""

    def __init__(
        self, graph: Graph, with_buses: Graph, room: Room, wishes: Wishes, settings: Settings
    ) -> None:
        self.graph, self.with_buses, self.room = graph, with_buses, room
        self.wishes, self.settings = wishes, settings

    def arrange(
        self,
        part: Part,
        layers: Layers,
        grids: Sequence[Grid] = (),
        packings: Sequence[Sequence[Hashable]] = (),
        split: bool = False,
    ) -> "Arrangement":
        """Each of the `packings` has the nodes that are packed into rows in one cluster."""
        skeleton = Skeleton(self.with_buses, part, layers, self.room)
        skeleton.is_split = split
        for names in packings:
            add_margin(skeleton, names)
        for grid in grids:
            add_grid(skeleton, grid)
        precedence = Precedence(skeleton, part, self.settings.keep_order)
        for a, b, edge in skeleton.flat:
            if edge.style != "invis" and b not in precedence.chains.get(a, ()):
                skeleton.add_ghosts(a, b)
        spacing, earlier = self.settings.node_spacing, self.wishes.earlier
        if earlier:
            from .edits import order_as_before

            frame = Frame(self.settings.direction)
            ordering = order_as_before(skeleton, precedence, earlier, frame, spacing)
        else:
            ordering = order(skeleton, precedence, self.settings.order_by_edges)
        # In a drawing with no crossing, a long edge may still take a needless way round.
        may_gain = skeleton.onward or ordering.crossings()
        rounds = _REINSERTIONS if may_gain and len(skeleton.layer) <= _MOST_REINSERTED else 0
        estimated, spaced, costs = None, None, Costs()
        for _ in range(rounds):
            estimated, spaced = estimate(ordering, spacing), ordering.place[:]
            if not Reinsertion(ordering, estimated.x[:], costs).reinsert_all():
                break
        if not (earlier or self.settings.order_by_edges):
            restore_written_order(ordering, self._kinds(part, skeleton))
        if not estimated or spaced != ordering.place:
            estimated = estimate(ordering, spacing)
        return Arrangement(skeleton, estimated, precedence.conflicts)

    def _kinds(self, part: Part, skeleton: Skeleton) -> dict[int, Hashable]:
        """What makes nodes twins: their cluster, and the edges that they have."""
        ends: list[dict[Hashable, int]] = [defaultdict(int) for _ in part.nodes]
        for e, source, target in part.links:
            edge, a, b = self.graph.edges[e], skeleton.number[source], skeleton.number[target]
            kind = edge.source_port, edge.target_port, edge.weight, look(edge)
            ends[a][SOURCE, b, kind] += 1
            ends[b][TARGET, a, kind] += 1
        return {
            v: (skeleton.holder[v], self.graph.nodes[name].group, frozenset(ends[v].items()))
            for v, name in enumerate(part.nodes)
        }


class Arrangement:
    """The vertices of a skeleton at `x`, which starts at 0. `conflicts` are for warnings."""

    def __init__(self, skeleton: Skeleton, estimated: Estimate, conflicts: list[str]) -> None:
        x, self._parents = estimated
        start = round(min(at - width / 2 for at, width in zip(x, skeleton.width)))
        self.skeleton, self.x, self.conflicts = skeleton, [at - start for at in x], conflicts
        self.lefts = [float("inf")] * skeleton.height
        self.rights = [-float("inf")] * skeleton.height
        for at, width, layer in zip(self.x, skeleton.width, skeleton.layer):
            self.lefts[layer] = min(self.lefts[layer], at - width / 2)
            self.rights[layer] = max(self.rights[layer], at + width / 2)
        self.width = max(self.rights)
        self.heights = [0.0] * skeleton.height
        """Those of the layers' nodes."""
        for name, layer in zip(skeleton.names, skeleton.layer):
            self.heights[layer] = max(self.heights[layer], skeleton.room.extents[name].height)

    def trees(self) -> dict[Hashable, list[Hashable]]:
        """Each node that is centred over its children, with those. Long edges may lead to them."""
        names, found = self.skeleton.names, defaultdict(list)
        nearest: dict[int, int | None] = {}
        # Parents were tied after their children.
        for child, parent in reversed(self._parents.items()):
            nearest[child] = node = parent if parent < len(names) else nearest.get(parent)
            if child < len(names) and node is not None:
                found[names[node]].append(names[child])
        return found

    def lengths(self, graph: Graph, layer_spacing: float, track_spacing: float) -> list[float]:
        """An estimate of each layer's height together with the gap after it."""
        skeleton, x = self.skeleton, self.x
        ends: list[list[tuple[int, int]]] = [[] for _ in self.heights]
        for (layer, _), segments in skeleton.nets.items():
            xs = [x[end.vertex] for segment in segments for end in segment[:2]]
            if max(xs) - min(xs) > 2 * STUB:
                ends[layer] += (min(xs), 1), (max(xs), -1)
        labels = [0.0] * skeleton.height
        for e, course in skeleton.courses.items():
            first, last = sorted(skeleton.layer[v] for v in course.ends)
            middle = max((first + last - 1) // 2, first)
            labels[middle] = max(labels[middle], skeleton.room.label_size(graph.edges[e])[1])
        borders = [0.0] * skeleton.height
        for k, span in skeleton.spans.items():
            for layer, side in ((span[0], "top"), (span[-1], "bottom")):
                borders[layer] = max(borders[layer], skeleton.room.paddings[k][side])
        found = []
        for height, events, label, border in zip(self.heights, ends, labels, borders):
            tracks = max(accumulate(change for _, change in sorted(events)), default=0)
            gap = max(layer_spacing, 2 * STUB + tracks * track_spacing + label)
            found.append(height + gap + border)
        return found
