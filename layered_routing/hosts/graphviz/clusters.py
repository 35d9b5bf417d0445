"""The clusters as dot really placed them.

It drops a cluster that is left with no node, and puts a node that several claim in one of them.
"""

from collections.abc import Sequence
from dataclasses import replace

from ...errors import located
from ...geometry import Box
from ...model.graph import Cluster, Node
from ...model.outline import box_of
from ...support.values import shown
from .labels import read_label
from .layout import Item, Layout, subgraph_id


def read_clusters(layout: Layout, nodes: Sequence[Node]) -> dict[int, Cluster]:
    """By their places in `layout.subgraphs`, each before those within it."""
    found: dict[int, Cluster] = {}
    taken = {node.id for node in nodes}
    holder: list[int | None] = [None] * len(nodes)
    around: dict[int, int | None] = {}
    for place, item in enumerate(layout.subgraphs):
        with located(f"subgraph {shown(item.name)}"):
            parent = around.get(place)
            box = _box(item, layout)
            members = [
                k
                for k in (layout.members(item) if box else ())
                if holder[k] == parent and box and box.holds(Box(*box_of(nodes[k]).center * 2))
            ]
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


def _box(item: Item, layout: Layout) -> Box | None:
    """None for a subgraph that is no cluster."""
    marked = item.name.lower().startswith("cluster") or item.flag("cluster")
    # Whoever parsed the JSON may have let an attribute called "name" hide the real one.
    drawn = item.has("_draw_") and item["bb"] != layout.graph["bb"]
    return item.box(item["bb"], "bb") if item["bb"] and (marked or drawn) else None


def _titled(item: Item, name: str, box: Box) -> Cluster:
    label = read_label(item, "label", {"G": item.name}) if item["lp"] else None
    title = label and replace(label, x=label.x - box.left, y=label.y - box.top)
    text = label.text or None if label else None
    return Cluster(name, box.left, box.top, box.width, box.height, (), text, title=title)
