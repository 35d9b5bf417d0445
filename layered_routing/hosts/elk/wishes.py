"""The ELK options that the built-in placement follows. `settings` names the others in a warning."""

from collections.abc import Iterator, Mapping

from ...geometry import Frame
from ...model.settings import Packing, Stated
from ...model.wishes import Order, Wishes
from .options import flag, keyword, option, vector
from .settings import LAYER_CONSTRAINT, spacing, stated_length
from .tree import ElkNode, Tree

_ALIGNMENTS = ("AUTOMATIC", "LEFT", "RIGHT", "TOP", "BOTTOM", "CENTER")
_LAYER_CONSTRAINTS = ("NONE", "FIRST", "FIRST_SEPARATE", "LAST", "LAST_SEPARATE")
# We follow these as the root states them.
_OF_THE_ROOT = ("aspectRatio", "separateConnectedComponents", "spacing.componentComponent")


def wishes_of(tree: Tree, directions: Mapping[ElkNode, str], by_levels: bool) -> Wishes:
    """`by_levels` says that each cluster will have layers of its own."""
    constraints, alignment = {}, {}
    for leaf in tree.leaves:
        if by_levels or leaf.parent is tree.root:
            constraints[leaf.id] = keyword(leaf.data, LAYER_CONSTRAINT, _LAYER_CONSTRAINTS)
        # As in ELK, only the two sides that face along the flow have an effect.
        side = keyword(leaf.data, "alignment", _ALIGNMENTS).lower()
        facing = Frame(directions[leaf.parent or leaf]).side_outward
        if side == facing("top"):
            alignment[leaf.id] = -1
        elif side == facing("bottom"):
            alignment[leaf.id] = 1
    return Wishes(
        first=[name for name, stated in constraints.items() if stated.startswith("FIRST")],
        last=[name for name, stated in constraints.items() if stated.startswith("LAST")],
        orders=[order for level in tree.levels for order in _orders(level, directions[level])],
        alignment=alignment,
    )


def shape_of(tree: Tree) -> Stated:
    """The settings of the placement that the file states."""
    found = Stated()
    margin = stated_length(tree.root, "spacing.componentComponent")
    if option(tree.root.data, "separateConnectedComponents") == "FALSE":
        found["packing"] = False
    elif margin is not None:
        found["packing"] = Packing(margin)
    if aspect := stated_length(tree.root, "aspectRatio"):
        found["aspect"] = aspect
    if (node_spacing := spacing(tree, "spacing.nodeNode", 20)) is not None:
        found["node_spacing"] = node_spacing
    return found


def out_of_reach(tree: Tree, by_levels: bool) -> Iterator[str]:
    """The options that we follow in general, but not where this graph states them."""
    for shape in tree.shapes:
        nested = not by_levels and shape.parent is not tree.root
        if (shape.children or nested) and option(shape.data, LAYER_CONSTRAINT) not in ("", "NONE"):
            yield LAYER_CONSTRAINT
    for cluster in tree.levels[1:]:
        if option(cluster.data, "alignment") not in ("", "AUTOMATIC"):
            yield "alignment"
        if not by_levels and "MINIMUM_SIZE" in option(cluster.data, "nodeSize.constraints"):
            yield "nodeSize.minimum"
        for name in _OF_THE_ROOT:
            if option(cluster.data, name) not in ("", option(tree.root.data, name)):
                yield name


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
                    across[child] = position[Frame(direction).transposed]
        children = sorted(across, key=across.__getitem__)
        yield Order("elk.position", [leaf.id for leaf in _leaves(children)])


def _leaves(shapes: list[ElkNode]) -> Iterator[ElkNode]:
    for shape in shapes:
        yield from _leaves(shape.children) if shape.children else (shape,)
