"""Attribute values that Graphviz would take without a word, and make something wrong of."""

import re
from collections.abc import Iterator

from ...errors import LayeredRoutingError
from ...runtime.cgraph import LABELS, CGraph, CObject
from ...support.values import shown

# Graphviz makes this many ranks, rings or corners. Millions would take all the machine's memory.
_COUNTS = ("minlen", "peripheries", "sides", "samplepoints")
_TOO_MANY = re.compile(r"\s*\+?0*+[1-9](?!000\b)\d{3}")
_NEGATIVE = re.compile(r"\s*-[0.]*+[1-9]")
# Graphviz copies these into SVG as they are.
_UNESCAPED = ("fontname", "labelfontname", "stylesheet", "image", "shapefile")
_MARKUP = re.compile(r'[<>"]|&(?!amp;)')
_MARKUP_IN_HTML = re.compile(r"""\b(?:face|src)\s*=\s*(?:"[^"&>]*+[&>]|'[^'"&>]*+["&>])""", re.I)


def vet(graph: CGraph) -> None:
    for place, part in _parts(graph):
        for fault in _faults(part):
            raise LayeredRoutingError(f"{place}: {fault}")


def _parts(graph: CGraph) -> Iterator[tuple[str, CObject]]:
    yield "the graph", graph
    yield from ((f"subgraph {shown(part.name)}", part) for part in graph.subgraphs)
    yield from ((f"node {shown(part.name)}", part) for part in graph.nodes)
    for ends, edges in graph.edges.items():
        tail, head = (shown(graph.nodes[end].name) for end in ends)
        yield from ((f"the edge from {tail} to {head}", edge) for edge in edges)


def _faults(part: CObject) -> Iterator[str]:
    for name in _COUNTS:
        if _TOO_MANY.match(part[name]):
            yield f"{name} {shown(part[name])} is beyond the limit of 1,000"
    for name in ("width", "height"):
        if _NEGATIVE.match(part[name]):
            yield f"{name} must not be negative, but is {shown(part[name])}"
    for name in _UNESCAPED:
        if _MARKUP.search(part[name]):
            yield f'{name} {shown(part[name])} must not hold <, >, " or &'
    # Its operation F names a font, and only a parser could tell where that name ends.
    if "F" in part["_background"] and _MARKUP.search(part["_background"]):
        yield 'a _background that sets a font must not hold <, >, " or &'
    for kind in filter(part.is_html, LABELS):
        if _MARKUP_IN_HTML.search(part[kind]):
            yield f'a font or image name in its {kind} must not hold <, >, " or &'
