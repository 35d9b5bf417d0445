"""What a DOT graph asks of the placement: its ranks, its forced orders and its shape."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator

from ...errors import LayeredRoutingError, warn
from ...files.numbers import as_length
from ...model.bus import SOURCE, TARGET
from ...model.settings import Packing, Size, Stated, Stretch
from ...model.style import POINTS_PER_INCH
from ...model.wishes import EdgeOrder, Order, Wishes
from ...support.values import shown
from .layout import LEAST_SEPARATION, DotJson, Item

_NODESEP = 0.25


def read_wishes(layout: DotJson, ranks: list[int]) -> Wishes:
    names = [node.name for node in layout.nodes]
    sets: dict[str, list[list[Hashable]]] = defaultdict(list)
    first, last = min(ranks, default=0), max(ranks, default=0)
    ends = {"min": first, "source": first, "max": last, "sink": last}
    for subgraph in layout.subgraphs:
        kind, members = subgraph["rank"], layout.members(subgraph)
        taken = {ranks[k] for k in members} if kind else ()
        # In a cluster, dot takes "first" and "last" to mean those of the cluster. It may also
        # ignore a set.
        if len(taken) == 1:
            is_at_its_end = kind not in ends or ends[kind] in taken
            sets[kind if is_at_its_end else "same"].append([names[k] for k in members])
    if layout.graph["rank"]:
        # dot takes no ranks from this, but the author does not want the rows to be wrapped.
        rows: dict[int, list[Hashable]] = defaultdict(list)
        for name, rank in zip(names, ranks):
            rows[rank].append(name)
        sets["same"] += rows.values()
    return Wishes(
        same_layer=sets["same"],
        first=[name for group in sets["min"] + sets["source"] for name in group],
        last=[name for group in sets["max"] + sets["sink"] for name in group],
        orders=[*_flat_edges(layout, ranks)],
        edge_orders=[*_ordered_edges(layout, ranks)],
        layers=dict(zip(names, ranks)),
    )


def read_shape(layout: DotJson) -> Stated:
    """The settings of the placement that the graph states."""
    graph = layout.graph
    stated = Stated(
        keep_order=graph.flag("keep_order"),
        node_spacing=graph.number("nodesep", _NODESEP, LEAST_SEPARATION) * POINTS_PER_INCH,
        packing=_packing(layout),
    )
    if (aspect := _aspect(graph)) is not None:
        stated["aspect"] = aspect
    elif ratio := graph.number("ratio", 0):
        # Graphviz's is height / width, and leaves the ranks whole.
        stated |= Stated(aspect=1 / ratio, folding=False)
    if stretch := read_stretch(graph):
        stated["stretch"] = stretch
    elif graph["ratio"] == "compress" and (size := _size(graph)):
        stated["most_width"] = size[1] if layout.direction in ("right", "left") else size[0]
    return stated


def _flat_edges(layout: DotJson, ranks: list[int]) -> Iterator[Order]:
    """As in dot, the tail stands before the head, if the author put the two in one rank."""
    ranked = {k for part in layout.subgraphs if part["rank"] for k in layout.members(part)}
    # In the clusters of a graph that flows sideways, dot puts the head first. An author who has
    # met that writes such edges backward, and turns their arrows round with dir=back.
    turned: set[int] = set()
    if layout.direction in ("right", "left"):
        clusters = (part for part in layout.subgraphs if part.name.lower().startswith("cluster"))
        turned = {k for part in clusters for k in layout.members(part)}
    seen: set[tuple[int, int]] = set()
    for edge, (tail, head) in zip(layout.edges, layout.ends):
        binding = edge.flag("constraint", True) and edge.number("weight", 1)
        meant = {tail, head} <= ranked or edge.number("minlen", 1) < 1 or layout.graph["rank"]
        if tail == head or ranks[tail] != ranks[head] or not (binding and meant):
            continue
        # Two nodes that point at each other are no contradiction.
        if edge.invisible or (head, tail) not in seen:
            pair = layout.nodes[tail].name, layout.nodes[head].name
            cause = f"the flat edge from {' to '.join(map(shown, pair))}"
            backward = edge["dir"] == "back" and {tail, head} <= turned
            yield Order(cause, pair[::-1] if backward else pair, adjacent=True)
            seen.add((tail, head))


def _ordered_edges(layout: DotJson, ranks: list[int]) -> Iterator[EdgeOrder]:
    """The `ordering` of the graph overrules that of a subgraph, which overrules that of a node."""
    stated = [node["ordering"] for node in layout.nodes]
    for subgraph in reversed(layout.subgraphs):
        if subgraph["ordering"]:
            for k in layout.members(subgraph):
                stated[k] = subgraph["ordering"]
    if layout.graph["ordering"]:
        stated = [layout.graph["ordering"]] * len(stated)
    edges = defaultdict(list)
    for e, ends in enumerate(layout.ends):
        if ends[SOURCE] != ends[TARGET] and ranks[ends[SOURCE]] <= ranks[ends[TARGET]]:
            for role, word in ((SOURCE, "out"), (TARGET, "in")):
                if stated[ends[role]] == word:
                    edges[ends[role], role].append(e)
    for (k, role), ordered in edges.items():
        yield EdgeOrder(f"ordering={stated[k]} at {shown(layout.nodes[k].name)}", role, ordered)


def _aspect(graph: Item) -> float | bool | None:
    if stated := graph["aspect"].partition(",")[0].strip():
        try:
            return as_length(stated, "aspect") or False
        except LayeredRoutingError:
            if not graph.flag("aspect", True):
                return False
            if not graph.flag("aspect"):
                warn(
                    f"aspect must be a positive number or false, not {shown(stated)}; it is ignored"
                )
    return None


def _packing(layout: DotJson) -> Packing | bool:
    graph = layout.graph
    margin = graph.number("pack", -1, least=-1)
    if margin < 0 and not graph.flag("pack") and not graph["packmode"]:
        return not graph["pack"]
    packing = Packing(margin if margin >= 0 else None)
    if not (array := re.match(r"array(?:_([a-z]*))?(\d{0,6})", graph["packmode"])):
        return packing
    flags = array[1] or ""
    keys: dict[Hashable, float] = {}
    if "u" in flags:
        holders = [(node, [node.name]) for node in layout.nodes]
        for subgraph in layout.subgraphs:
            holders.append((subgraph, [layout.nodes[k].name for k in layout.members(subgraph)]))
        for item, names in holders:
            if item["sortv"]:
                keys |= dict.fromkeys(names, item.number("sortv", 0))
    count = int(array[2] or 0) or None
    return packing._replace(
        array=True,
        per_line=count,
        by_columns="c" in flags,
        keys=keys,
        largest_first="u" not in flags and "i" not in flags,
        alignment=(_alignment(flags, "l", "r"), _alignment(flags, "t", "b")),
    )


def _alignment(flags: str, start: str, end: str) -> float:
    if start in flags:
        return 0
    return 1 if end in flags else 0.5


def read_stretch(graph: Item) -> Stretch | None:
    """What `ratio` asks of a drawing that has a `size`."""
    if graph["ratio"] not in ("fill", "expand") or not (size := _size(graph)):
        return None
    return Stretch(*size, uniform=graph["ratio"] == "expand")


def _size(graph: Item) -> Size | None:
    sides = [Item({"size": side}).number("size", 0) for side in graph["size"].split(",")[:2]]
    return (sides[0] * POINTS_PER_INCH, sides[-1] * POINTS_PER_INCH) if all(sides) else None
