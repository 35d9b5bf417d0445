"""Attribute values that Graphviz must not be given."""

import re
from collections.abc import Iterator

from ...errors import LayeredRoutingError
from ...support.values import shown
from .cgraph import Graph, Part
from .labels import KINDS

# Graphviz runs in our process. Far beyond these it overflows, or exits for want of memory.
_LARGEST = {
    **dict.fromkeys(["width", "height", "margin", "nodesep", "ranksep", "pad"], 400),
    **dict.fromkeys(["fontsize", "labelfontsize", "penwidth", "arrowsize", "labeldistance"], 1000),
    **dict.fromkeys(["peripheries", "sides", "minlen", "samplepoints", "skew", "distortion"], 1000),
    **dict.fromkeys(["dpi", "resolution"], 10_000),
}
_NUMBER = re.compile(r"(?:^|,)\s*([-+]?(?:(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|inf|nan))", re.I)
# Graphviz copies these into SVG as they are.
_UNESCAPED = ("fontname", "labelfontname", "stylesheet", "image", "shapefile")
_MARKUP = re.compile(r'[<>"]|&(?!amp;)')
_MARKUP_IN_HTML = re.compile(r"""\b(?:face|src)\s*=\s*(?:"[^"&>]*+[&>]|'[^'"&>]*+["&>])""", re.I)


def vet(graph: Graph) -> None:
    for place, part in _parts(graph):
        for fault in _faults(part):
            raise LayeredRoutingError(f"{place}: {fault}")


def _parts(graph: Graph) -> Iterator[tuple[str, Part]]:
    yield "the graph", graph
    yield from ((f"subgraph {shown(part.name)}", part) for part in graph.subgraphs)
    yield from ((f"node {shown(part.name)}", part) for part in graph.nodes)
    for ends, edges in graph.edges.items():
        tail, head = (shown(graph.nodes[end].name) for end in ends)
        yield from ((f"the edge from {tail} to {head}", edge) for edge in edges)


def _faults(part: Part) -> Iterator[str]:
    for name, largest in _LARGEST.items():
        for number in map(float, _NUMBER.findall(part[name])):
            if not abs(number) <= largest:
                yield f"{name} {shown(part[name])} is beyond the limit of {largest:,}"
            if number < 0 and name in ("width", "height"):
                yield f"{name} must not be negative, but is {shown(part[name])}"
    for name in _UNESCAPED:
        if _MARKUP.search(part[name]):
            yield f'{name} {shown(part[name])} must not hold <, >, " or &'
    for kind in KINDS:
        if _MARKUP_IN_HTML.search(part[kind]):
            yield f'a font or image name in its {kind} must not hold <, >, " or &'
