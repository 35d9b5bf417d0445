"""Graphviz's JSON as DOT again, since that is all that Graphviz reads."""

from collections.abc import Iterator, Sequence

from ...errors import LayeredRoutingError
from ...support.limits import MAX_DEPTH, TOO_DEEP
from .labels import KINDS, is_html
from .layout import DotJson, Item, subgraph_id
from .syntax import quoted

_NOT_ATTRIBUTES = {
    *("name", "directed", "strict", "objects", "subgraphs", "nodes", "edges", "tail", "head"),
    *("key", "xdotversion", "rects", "lwidth", "lheight"),
}


def dot_text(layout: DotJson, nodes: Sequence[Item] = ()) -> str:
    """Any `nodes` stand in for those of the layout."""
    graph = layout.graph
    kind, operator = ("digraph", "->") if graph.flag("directed") else ("graph", "--")
    name = "" if graph.name.startswith("%") else quoted(graph.name)
    names = [quoted(node.name) for node in layout.nodes]
    lines = [f"{kind} {name} {{", f"graph {_attributes(graph)}"]
    lines += (f"{name} {_attributes(node)}" for name, node in zip(names, nodes or layout.nodes))
    unwritten = dict(enumerate(layout.subgraphs))
    # A subgraph comes before those within it.
    while unwritten:
        lines += _subgraph(layout, next(iter(unwritten)), unwritten, [graph])
    for edge, (tail, head) in zip(layout.edges, layout.ends):
        lines.append(f"{names[tail]} {operator} {names[head]} {_attributes(edge)}")
    return "\n".join([*lines, "}"])


def _subgraph(
    layout: DotJson, place: int, unwritten: dict[int, Item], parents: list[Item]
) -> Iterator[str]:
    if len(parents) >= MAX_DEPTH:
        raise LayeredRoutingError(TOO_DEEP)
    if subgraph := unwritten.pop(place, None):
        # The JSON leaves out what is empty, which would otherwise be inherited.
        stated = Item(dict.fromkeys(parents[-1].data, "") | dict(subgraph.data))
        yield f"subgraph {quoted(subgraph_id(subgraph.name))} {{ graph {_attributes(stated)}"
        yield from (quoted(layout.nodes[member].name) for member in layout.members(subgraph))
        for child in layout.children(subgraph):
            yield from _subgraph(layout, child, unwritten, [*parents, subgraph])
        yield "}"


def _attributes(item: Item) -> str:
    names = (name for name in item.data if name not in _NOT_ATTRIBUTES and name[:1] != "_")
    return "[" + ", ".join(f"{quoted(name)}={_value(item, name)}" for name in names) + "]"


def _value(item: Item, name: str) -> str:
    text = item[name]
    return f"<{text}>" if name in KINDS and is_html(item, name) and _nests(text) else quoted(text)


def _nests(markup: str) -> bool:
    depth = 0
    for letter in markup:
        if letter == "<":
            depth += 1
        elif letter == ">":
            if not depth:
                return False
            depth -= 1
    return depth == 0
