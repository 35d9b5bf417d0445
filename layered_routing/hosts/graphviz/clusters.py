"""The clusters as dot takes them.

It drops a cluster that is left with no node, and puts a node that several claim in one of them.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ...errors import located
from ...geometry import Box, spanning
from ...model.graph import Cluster, Node
from ...model.outline import box_of
from ...model.style import TITLE_INSET
from ...support.values import shown
from .labels import read_label
from .layout import DotJson, Item, subgraph_id

# From a border to the title.
_TITLE_GAP = 4
# dot's usual margin. A smaller one would leave no room for a line between a node and the border.
_MARGIN = 8


def read_clusters(layout: DotJson, nodes: Sequence[Node]) -> dict[int, Cluster]:
    """By their places in `layout.subgraphs`, each before those within it."""
    found: dict[int, Cluster] = {}
    taken = {node.id for node in nodes}
    holder: list[int | None] = [None] * len(nodes)
    around: dict[int, int | None] = {}
    for place, item in enumerate(layout.subgraphs):
        with located(f"subgraph {shown(item.name)}"):
            parent = around.get(place)
            box = _box(item, layout)
            members = [k for k in _claimed(item, box, layout, nodes) if holder[k] == parent]
            if box and members:
                name = subgraph_id(item.name)
                while name in taken:
                    name += "'"
                taken.add(name)
                found[place] = replace(
                    _titled(item, name, box),
                    members=[nodes[k].id for k in members],
                    parent=None if parent is None else found[parent].id,
                )
                for k in members:
                    holder[k] = place
            around |= dict.fromkeys(layout.children(item), place if members else parent)
    return found


def top_level_apart(
    clusters: Mapping[int, Cluster],
) -> tuple[dict[int, Cluster], dict[int, Cluster]]:
    """The outermost clusters, and the others as if those were not there."""
    outer = {place: cluster for place, cluster in clusters.items() if cluster.parent is None}
    names = {cluster.id for cluster in outer.values()}
    inner = {
        place: replace(cluster, parent=None) if cluster.parent in names else cluster
        for place, cluster in clusters.items()
        if place not in outer
    }
    return outer, inner


def _claimed(item: Item, box: Box | None, layout: DotJson, nodes: Sequence[Node]) -> list[int]:
    if box is None:
        return []
    if _is_only_measured(item):
        if layout.graph["clusterrank"] in ("global", "none") and not layout.graph.flag("newrank"):
            return []
        return [int(word) for word in item["_members"].split() if word != "none"]
    return [k for k in layout.members(item) if box.holds(spanning([box_of(nodes[k]).center]))]


def _is_only_measured(item: Item) -> bool:
    return bool(item["_members"])


def _box(item: Item, layout: DotJson) -> Box | None:
    """None for a subgraph that is no cluster."""
    marked = item.name.lower().startswith("cluster") or item.flag("cluster")
    # Whoever parsed the JSON may have let an attribute called "name" hide the real one.
    drawn = item.has("_draw_") and item["bb"] != layout.graph["bb"]
    return item.box(item["bb"], "bb") if item["bb"] and (marked or drawn) else None


def _titled(item: Item, name: str, box: Box) -> Cluster:
    label = read_label(item, "label", {"G": item.name}) if item["lp"] else None
    title = label and replace(label, x=label.x - box.left, y=label.y - box.top)
    text = label.text or None if label else None
    cluster = Cluster(name, box.left, box.top, box.width, box.height, (), text, title=title)
    return _laid_out(cluster, item) if _is_only_measured(item) else cluster


def _laid_out(cluster: Cluster, item: Item) -> Cluster:
    """With the padding that `margin` asks for, and its title by `labeljust` and `labelloc`.

    Its box only shows which sides the title keeps to, whatever size the cluster will have.
    """
    band = 0.0
    lower = item["labelloc"].startswith("b")
    if title := cluster.title:
        band = _TITLE_GAP + title.height
        width, height = title.width + 4 * TITLE_INSET[0], 4 * band
        x = TITLE_INSET[0] * {"l": 1, "r": 3}.get(item["labeljust"][:1], 2)
        title = replace(title, x=x, y=height - band if lower else _TITLE_GAP)
        cluster = replace(cluster, width=width, height=height, title=title)
    # Graphviz reads a whole number of points, so the inches that suit a graph's margin give 0.
    margin = re.match(r"\s*(\d{1,6})", item["margin"])
    room = max(int(margin[1]) if margin else 0, _MARGIN)
    above, below = (0.0, band) if lower else (band, 0.0)
    return replace(cluster, padding=(room, room + above, room, room + below))
