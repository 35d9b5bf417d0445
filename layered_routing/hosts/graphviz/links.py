"""Dropping the links that could run a script, before Graphviz writes them into any format."""

import html
import re
from collections.abc import Iterator, Mapping

from ...formats.dot_text import unescaped
from ...model.fields import runs_script
from ...runtime.cgraph import LABELS, CGraph, CObject
from ...support.values import shown
from .markup import without_attributes

_LINKS = (
    *("URL", "edgeURL", "labelURL", "headURL", "tailURL"),
    *("href", "edgehref", "labelhref", "headhref", "tailhref", "stylesheet"),
)


def drop_script_links(graph: CGraph) -> list[str]:
    """Returns a warning for each."""
    warnings = []
    for place, part, names in _parts_with_links(graph):
        for link in _drop_from(part, names):
            warnings.append(
                f"{place}: the link {shown(link)} could run a script, so it is left out"
            )
    # No part uses such a default any more, but routed DOT would still state it.
    for defaults in graph.defaults() if warnings else ():
        _drop_from(defaults, {})
    return warnings


def _parts_with_links(graph: CGraph) -> Iterator[tuple[str, CObject, dict[str, str]]]:
    r"""Each with its name for messages, and with what escapes such as ``\N`` stand for in it."""
    for part in filter(_has_links, (graph, *graph.subgraphs)):
        place = "the graph" if part is graph else f"subgraph {shown(part.name)}"
        yield place, part, {"G": part.name}
    for node in filter(_has_links, graph.nodes):
        yield f"node {shown(node.name)}", node, {"G": graph.name, "N": node.name}
    for ends, edges in graph.edges.items():
        for edge in filter(_has_links, edges):
            tail, head = (graph.nodes[end].name for end in ends)
            start = f"{tail}:{edge['tailport']}" if edge["tailport"] else tail
            names = {"G": graph.name, "T": tail, "H": head, "E": f"{start}->{head}"}
            yield f"the edge from {shown(tail)} to {shown(head)}", edge, names


def _has_links(part: CObject) -> bool:
    return any(map(part.has, _LINKS)) or any(map(part.is_html, LABELS))


def _drop_from(part: CObject, names: Mapping[str, str]) -> list[str]:
    names = {**names, "L": unescaped(_expanded(part["label"], names))}
    dropped = []

    def is_dropped(name: str, value: str) -> bool:
        if name in _LINKS and value and _is_script(_expanded(value, names)):
            dropped.append(value)
            return True
        return False

    for name in _LINKS:
        if is_dropped(name, part[name]):
            part[name] = ""
    for kind in filter(part.is_html, LABELS):
        if (markup := without_attributes(part[kind], is_dropped)) != part[kind]:
            part.set_html(kind, markup)
    return dropped


def _expanded(text: str, names: Mapping[str, str]) -> str:
    """An escape that means nothing in this part may vanish, and so join what stands around it."""
    return re.sub(r"\\([GNETHL\\])", lambda escape: names.get(escape[1], ""), text)


def _is_script(link: str) -> bool:
    """As any viewer would read it. Graphviz copies entities into SVG as they are. In PDF, a
    backslash vanishes, and an apostrophe ends the address so that another may follow.
    """
    readings = html.unescape(link), *link.replace("\\", "").split("'")
    return any(map(runs_script, readings))
