"""The ELK options that the built-in placement follows. `settings` names the others in a warning."""

from collections.abc import Hashable, Iterator, Mapping

from ...geometry import Frame
from ...model.settings import Packing, Stated
from ...model.wishes import Order, Wishes
from .options import amount, flag, keyword, option, vector
from .settings import BY_EDGES, LAYER_CONSTRAINT, WRAPPING, WRAPPINGS, stated_length
from .tree import ElkNode, Tree

_ALIGNMENTS = ("AUTOMATIC", "LEFT", "RIGHT", "TOP", "BOTTOM", "CENTER")
_LAYER_CONSTRAINTS = ("NONE", "FIRST", "FIRST_SEPARATE", "LAST", "LAST_SEPARATE")
_MODEL_ORDERS = ("NONE", "NODES_AND_EDGES", "PREFER_EDGES", "PREFER_NODES")
_USUAL_ASPECT = 1.6


def wishes_of(tree: Tree, directions: Mapping[ElkNode, str]) -> Wishes:
    constrained: dict[str, list[Hashable]] = {name: [] for name in _LAYER_CONSTRAINTS}
    alignment = {}
    for shape in tree.shapes:
        if constraint := _layer_constraint(shape):
            constrained[constraint].append(shape.id)
        # As in ELK, only the two sides that face along the flow have an effect.
        side = _alignment(shape).lower()
        facing = Frame(directions[shape.parent or shape]).side_outward
        if side == facing("top"):
            alignment[shape.id] = -1
        elif side == facing("bottom"):
            alignment[shape.id] = 1
    return Wishes(
        first=constrained["FIRST_SEPARATE"],
        leading=constrained["FIRST"],
        trailing=constrained["LAST"],
        last=constrained["LAST_SEPARATE"],
        orders=[order for level in tree.levels for order in _orders(level, directions[level])],
        alignment=alignment,
        stages=[names for level in tree.levels for names in partitions(level)],
    )


def partitions(level: ElkNode) -> list[list[Hashable]]:
    """The children of a level by their partitions, in order. Those that state none are free."""
    found: dict[float, list[Hashable]] = {}
    if flag(level.data, "partitioning.activate"):
        for child in level.children:
            if option(child.data, "partitioning.partition"):
                with child.located():
                    number = amount(child.data, "partitioning.partition")
                found.setdefault(number, []).append(child.id)
    return [found[number] for number in sorted(found)]


def constrains_layers(cluster: ElkNode) -> bool:
    """Whether a cluster is to lie in one layer, or a child in the first or the last of its own."""
    aligned = _alignment(cluster) in _ALIGNMENTS[1:-1]
    return aligned or any(map(_layer_constraint, (cluster, *cluster.children)))


def follows_edge_order(tree: Tree) -> bool:
    name = "layered.considerModelOrder.strategy"
    return any(keyword(level.data, name, _MODEL_ORDERS) in BY_EDGES for level in tree.levels)


def shape_of(level: ElkNode) -> Stated:
    """What a level states of its shape on the page."""
    found = Stated()
    margin = stated_length(level, "spacing.componentComponent")
    if option(level.data, "separateConnectedComponents") == "FALSE":
        found["packing"] = False
    elif margin is not None:
        found["packing"] = Packing(margin)
    if aspect := stated_length(level, "aspectRatio"):
        found["aspect"] = aspect
    return found


def folding_of(root: ElkNode) -> Stated:
    """In ELK an aspect ratio only packs the components, unless wrapping is turned on."""
    if keyword(root.data, WRAPPING, WRAPPINGS) in WRAPPINGS[1:]:
        return Stated(aspect=_USUAL_ASPECT)
    return Stated(folding=False)


def _layer_constraint(shape: ElkNode) -> str | None:
    stated = keyword(shape.data, LAYER_CONSTRAINT, _LAYER_CONSTRAINTS)
    return stated if stated in _LAYER_CONSTRAINTS[1:] else None


def _alignment(shape: ElkNode) -> str:
    return keyword(shape.data, "alignment", _ALIGNMENTS)


def _orders(level: ElkNode, direction: str) -> Iterator[Order]:
    """Only nodes can be ordered, so an order of clusters also holds for the nodes within them."""
    prefix = "layered.crossingMinimization."
    if flag(level.data, prefix + "forceNodeModelOrder") or (
        option(level.data, prefix + "strategy") == "NONE"
    ):
        free = "layered.considerModelOrder.noModelOrder"
        children = [child for child in level.children if not flag(child.data, free)]
        yield Order("the model order", [leaf.id for leaf in _leaves(children)])
    elif flag(level.data, prefix + "semiInteractive"):
        across = {}
        for child in level.children:
            with child.located():
                if position := vector(child.data, "position"):
                    across[child] = position[1 if Frame(direction).transposed else 0]
        children = sorted(across, key=across.__getitem__)
        yield Order("elk.position", [leaf.id for leaf in _leaves(children)])


def _leaves(shapes: list[ElkNode]) -> Iterator[ElkNode]:
    for shape in shapes:
        yield from _leaves(shape.children) if shape.children else (shape,)
