"""Lanes and stages in DOT: clusters that are to be lanes, and how Graphviz paints the bands."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from ...formats.bands import checked_pool
from ...geometry import Box, Point
from ...geometry.text import FONT_SIZE, LINE_HEIGHT, lines, text_size
from ...model.checks import Graph
from ...model.drawing import Band, Drawing
from ...model.graph import Cluster
from ...model.outline import box_of, resized
from ...model.pool import Group, Pool
from .graph import DotGraph
from .layout import Item

# Translucent greys suit a page of any colour.
_SHADE, _STRIP, _RULE = "#80808012", "#80808026", "#a0a0a0"
_NOTHING = "#ffffff00"
# How far below the middle of a line of text its baseline lies, in ems.
_BASELINE = 0.3


def pool_of(lanes: Mapping[int, Cluster], graph: Graph) -> Pool | None:
    groups = [Group(lane.id, lane.members, lane.title) for lane in lanes.values()]
    return checked_pool(Pool(groups, turns_titles=False), graph)


def lane_items(drawing: Drawing, dot: DotGraph) -> Iterator[tuple[int, Cluster, Item]]:
    """The author's clusters in the boxes of their lanes, with their places among the subgraphs."""
    bands = {band.id: band for band in drawing.lanes}
    for place, cluster in dot.lanes.items():
        if band := bands.get(cluster.id):
            item = dot.layout.subgraphs[place]
            lane = replace(resized(cluster, band.box), title=band.title)
            yield int(item["_place"] or place), lane, item


def painted_bands(
    drawing: Drawing, dot: DotGraph, written: Callable[[Point], str], ink: str | None = None
) -> str:
    """The bands in the language of xdot. Graphviz writes the titles of the author's own lanes."""
    layout = dot.layout

    def rectangle(box: Box, pen: str, fill: str) -> str:
        left, top, right, bottom = box
        corners = map(written, ((left, top), (right, top), (right, bottom), (left, bottom)))
        return f" c {_counted(pen)} C {_counted(fill)} P 4 {' '.join(corners).replace(',', ' ')}"

    def title(band: Band) -> Iterator[str]:
        if not band.title:
            return
        box = box_of(band.title).moved(band.x, band.y)
        yield f" F {FONT_SIZE} {_counted(font)} c {_counted(ink or 'black')}"
        for k, line in enumerate(lines(band.title.text)):
            y = box.top + ((k + 0.5) * LINE_HEIGHT + _BASELINE) * FONT_SIZE
            at = written((box.center[0], y)).replace(",", " ")
            if line:
                yield f" T {at} 0 {text_size(line, FONT_SIZE)[0]:.1f} {_counted(line)}"

    named = (item["fontname"] for item in (layout.graph, *layout.nodes[:1]))
    font = next(filter(None, named), "Times-Roman")
    ink = ink or layout.graph["fontcolor"]
    authored = {cluster.id for cluster in dot.lanes.values()}
    steps = [rectangle(b.box, _NOTHING, _SHADE) for b in (drawing.lanes or drawing.stages)[1::2]]
    for _, lane, item in lane_items(drawing, dot) if drawing.stages else ():
        # Graphviz's own fill would cover the stages, so a picture gets this one in its place.
        fill = item["bgcolor"]
        if "filled" in item["style"]:
            fill = item["fillcolor"] or item["color"] or fill or "lightgrey"
        if color := re.split("[:;]", fill)[0]:
            scheme = f"/{item['colorscheme']}/" if color.isdigit() else ""
            steps.append(rectangle(box_of(lane), _NOTHING, scheme + color))
    for band in (*drawing.lanes, *drawing.stages):
        steps.append(rectangle(band.box, _RULE, _NOTHING))
        if band.heading:
            steps.append(rectangle(band.strip, _RULE, _STRIP))
    for band in (*(lane for lane in drawing.lanes if lane.id not in authored), *drawing.stages):
        steps += title(band)
    # A backslash at the very end would escape the attribute's closing quote.
    return "".join(steps) + " "


def _counted(text: str) -> str:
    return f"{len(text.encode('utf-8', 'replace'))} -{text}"
