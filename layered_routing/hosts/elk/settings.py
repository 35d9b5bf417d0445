"""The options that bear on a whole graph: each is followed, or named in a warning."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Literal

from ...errors import LayeredRoutingError, warn
from ...files.numbers import as_length
from ...formats.host_json import Data, member, members
from ...model.settings import Stated
from ...support.values import shown
from .options import GROUPS, flag, option, spellings, why_elk_ignores
from .tree import ElkNode, Tree

Spacing = Literal[
    "layer_spacing",
    "track_spacing",
    "track_margin",
    "line_spacing",
    "line_margin",
    "label_gap",
    "node_spacing",
]
# Each of our settings, with ELK's option and its default.
SPACINGS: dict[Spacing, tuple[str, float]] = {
    "layer_spacing": ("layered.spacing.nodeNodeBetweenLayers", 20),
    "track_spacing": ("layered.spacing.edgeEdgeBetweenLayers", 10),
    "track_margin": ("layered.spacing.edgeNodeBetweenLayers", 10),
    "line_spacing": ("spacing.edgeEdge", 10),
    "line_margin": ("spacing.edgeNode", 10),
    "label_gap": ("spacing.edgeLabel", 2),
    "node_spacing": ("spacing.nodeNode", 20),
}
# From a line and from a node, for lines along the flow and across it.
DISTANCES: tuple[Spacing, ...] = ("line_spacing", "line_margin", "track_spacing", "track_margin")
_PORT_SPACING = "spacing.portPort", 10
# The base value at which the spacings have their defaults.
_BASE_VALUE = 20

# The other options that we follow: always, and where we place the graph.
_FOLLOWED = (
    "direction edge.thickness edgeLabels.inline edgeLabels.placement hierarchyHandling hypernode "
    "json.edgeCoords json.shapeCoords layered.edgeLabels.sideSelection layered.mergeEdges noLayout "
    "padding layered.spacing.baseValue port.anchor port.borderOffset port.side"
)
LAYER_CONSTRAINT = "layered.layering.layerConstraint"
WRAPPING = "layered.wrapping.strategy"
WRAPPINGS = "OFF", "SINGLE_EDGE", "MULTI_EDGE"
# The strategies of considerModelOrder under which a node's edges order its successors.
BY_EDGES = "NODES_AND_EDGES", "PREFER_EDGES"
_FOLLOWED_IN_PLACING = (
    "nodeLabels.placement nodeSize.constraints nodeSize.minimum port.index portConstraints "
    "alignment aspectRatio separateConnectedComponents spacing.componentComponent spacing.portPort "
    f"{LAYER_CONSTRAINT} layered.priority.shortness layered.considerModelOrder.noModelOrder "
    "layered.crossingMinimization.forceNodeModelOrder layered.crossingMinimization.semiInteractive "
    "position partitioning.activate partitioning.partition"
)
# These ask nothing of placement. Most are ELK's output.
_NOT_OF_PLACEMENT = (
    "debugMode insideSelfLoops.activate insideSelfLoops.yo junctionPoints resolvedAlgorithm "
    "layered.layering.layerId layered.crossingMinimization.positionId"
)

# Options that we cannot follow, each with the values that ask for nothing special.
_OF_ROUTES: Mapping[str, tuple[str | float, ...]] = {
    "edgeRouting": ("UNDEFINED", "ORTHOGONAL"),
    "spacing.individual": (),
    "spacing.labelLabel": (0,),
    "spacing.labelNode": (5,),
    "spacing.nodeSelfLoop": (10,),
    "spacing.portsSurrounding": (),
    "commentBox": ("FALSE",),
    "scaleFactor": (1,),
    "topdownLayout": ("FALSE",),
    "layered.edgeLabels.centerLabelPlacementStrategy": ("MEDIAN_LAYER",),
    "layered.edgeLabels.sideSelection": ("ALWAYS_UP", "ALWAYS_DOWN", "SMART_DOWN"),
    "layered.edgeRouting.selfLoopDistribution": (),
    "layered.edgeRouting.selfLoopOrdering": (),
    "layered.feedbackEdges": ("FALSE",),
    "layered.priority.straightness": (0,),
    "layered.unnecessaryBendpoints": ("FALSE",),
    "layered.considerModelOrder.portModelOrder": ("FALSE",),
    **{f"portAlignment.{side}": ("DISTRIBUTED",) for side in ("north", "east", "south", "west")},
    "portAlignment.default": ("DISTRIBUTED",),
}
_OF_A_LAYOUT: Mapping[str, tuple[str | float, ...]] = {
    "spacing.portPort": (10,),
    WRAPPING: ("OFF",),
}
# The same for placement. There, an option that no list here names also gets a warning.
_OF_PLACEMENT: Mapping[str, tuple[str | float, ...]] = {
    "algorithm": ("LAYERED", "ELK.LAYERED", "ORG.ECLIPSE.ELK.LAYERED"),
    "portLabels.placement": ("OUTSIDE", "[OUTSIDE]"),
    "spacing.labelPortHorizontal": (1,),
    "spacing.labelPortVertical": (1,),
    "layered.allowNonFlowPortsToSwitchSides": ("FALSE",),
    "layered.considerModelOrder.strategy": ("NONE", "PREFER_NODES", *BY_EDGES),
    "layered.crossingMinimization.strategy": ("LAYER_SWEEP", "NONE"),
    "layered.cycleBreaking.strategy": ("GREEDY",),
    "layered.layering.strategy": ("NETWORK_SIMPLEX",),
    "layered.nodePlacement.strategy": ("BRANDES_KOEPF", "NETWORK_SIMPLEX"),
    "layered.priority.direction": (0,),
    "layered.thoroughness": (7,),
    WRAPPING: WRAPPINGS,
}


def spacings(level: ElkNode, *, placing: bool) -> Stated:
    """Those of the `SPACINGS` that a level states. The nodes' counts only in `placing` them."""
    found = Stated()
    for setting, (name, default) in _spacings(placing).items():
        if (length := _spacing(level, name, default)) is not None:
            found[setting] = length
    if found.get("track_spacing") == 0:
        del found["track_spacing"]
        warn(f"the ELK option {SPACINGS['track_spacing'][0]} is ignored: 0 would merge lines")
    return found


def by_level(tree: Tree, stated: Mapping[ElkNode, Stated]) -> Stated:
    """The root's settings with those of the clusters. In ELK, no level inherits a spacing."""
    root = _with_line_spacing(stated[tree.root])
    usual = Stated()
    for setting, (_, default) in SPACINGS.items():
        if setting in root:
            usual[setting] = default
    inner = {cluster.id: usual | _with_line_spacing(stated[cluster]) for cluster in tree.levels[1:]}
    return root | Stated(by_cluster=inner)


def largest(stated: Iterable[Stated]) -> Stated:
    """The spacings for layers that several levels share."""
    found = Stated()
    for own in stated:
        for setting in SPACINGS:
            if setting in own:
                found[setting] = max(own[setting], found.get(setting, 0))
    return _with_line_spacing(found)


def port_spacing(node: ElkNode) -> float:
    """The level around a node states it."""
    stated = _spacing(node.parent or node, *_PORT_SPACING)
    return _PORT_SPACING[1] if stated is None else stated


def _spacings(placing: bool) -> dict[Spacing, tuple[str, float]]:
    return {key: own for key, own in SPACINGS.items() if placing or key != "node_spacing"}


def _with_line_spacing(stated: Stated) -> Stated:
    """Ours follows the track spacing, but ELK's does not."""
    if "track_spacing" in stated:
        return Stated(line_spacing=SPACINGS["line_spacing"][1]) | stated
    return stated


def _spacing(level: ElkNode, name: str, default: float) -> float | None:
    """A spacing as stated, or as the base value scales it."""
    if (length := stated_length(level, name)) is not None:
        return length
    base = stated_length(level, "layered.spacing.baseValue")
    return None if base is None else default * base / _BASE_VALUE


def stated_length(level: ElkNode, name: str) -> float | None:
    stated = option(level.data, name)
    try:
        return as_length(stated, name) if stated else None
    except LayeredRoutingError:
        warn(f"the ELK option {name} is ignored: {shown(stated)} is not a length")
        return None


def merging_shapes(tree: Tree) -> tuple[bool, set[ElkNode]]:
    """Whether edges with no ports merge at all nodes; and if not, at which."""
    levels = [level for level in tree.levels if flag(level.data, "layered.mergeEdges")]
    if len(levels) == len(tree.levels):
        return True, set()
    hypernodes = {shape for shape in tree.shapes if flag(shape.data, "hypernode")}
    return False, hypernodes.union(*(level.children for level in levels))


def warn_of_differences(tree: Tree, laid_out: bool) -> None:
    """Name the options that we follow and ELK does not, and the reverse."""
    elements = list(_elements(tree))
    # Most elements repeat a few sets of options, and one of each will do.
    samples = {repr([*map(each.get, GROUPS)]): each for each in elements}.values()
    keys = {key for element in samples for group in GROUPS for key in member(element, group)}

    def occurring(names: Iterable[str]) -> list[str]:
        return [name for name in names if not keys.isdisjoint(spellings(name))]

    followed = [*_FOLLOWED.split(), *(name for name, _ in _spacings(not laid_out).values())]
    if not laid_out:
        followed += _FOLLOWED_IN_PLACING.split()
    causes = (why_elk_ignores(element, name) for name in occurring(followed) for element in samples)
    if distinct := dict.fromkeys(filter(None, causes)):
        warn(f"some options are followed, though ELK would ignore them: {'; '.join(distinct)}")

    harmless = {**_OF_ROUTES, **(_OF_A_LAYOUT if laid_out else _OF_PLACEMENT)}
    ignored = [
        name
        for name in occurring(harmless)
        if any(_asks(option(element, name), harmless[name]) for element in samples)
    ]
    if not laid_out:
        known = (*followed, *harmless, *_NOT_OF_PLACEMENT.split())
        others = keys.difference(*map(spellings, known))
        # `properties` may also hold the user's own data, whose keys have no dots.
        options = {key for element in samples for key in member(element, "layoutOptions")}
        names = (str(key) for key in others if key in options or "." in str(key))
        ignored += sorted({re.sub(r"^(org\.eclipse\.)?elk\.", "", name) for name in names})
        if any(_asks(option(level.data, WRAPPING), ("OFF",)) for level in tree.levels[1:]):
            ignored.append(f"{WRAPPING} below the root")
    # In a cluster, such a loop follows its sections.
    loops = (link for link in tree.links if not (laid_out and link.sources[0].shape.children))
    if any(flag(link.data, "insideSelfLoops.yo") for link in loops):
        ignored.append("insideSelfLoops.yo")
    if any(element.get("individualSpacings") for element in elements):
        ignored.append("individualSpacings")
    if ignored:
        subject = "the ELK options {} are" if ignored[1:] else "the ELK option {} is"
        warn(f"{subject.format(', '.join(ignored))} not followed")


def _elements(tree: Tree) -> Iterator[Data]:
    for owner in [shape.data for shape in (tree.root, *tree.shapes)] + [e.data for e in tree.links]:
        for element in (owner, *members(owner, "ports")):
            yield element
            yield from members(element, "labels")


def _asks(value: str, harmless: tuple[str | float, ...]) -> bool:
    try:
        return float(value) not in harmless
    except ValueError:
        return value not in ("", *harmless)
