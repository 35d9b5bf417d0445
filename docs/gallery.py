"""Redraws the README's picture and those of gallery.md: python docs/gallery.py"""

from pathlib import Path

import pygraphviz

from layered_routing import draw

SAMPLES, IMAGES = Path(__file__).parents[1] / "samples", Path(__file__).parent / "images"

draw(SAMPLES / "build.graphml", direction="right").save(IMAGES / "build.svg")
draw(SAMPLES / "nested.elk.json").save(IMAGES / "nested.svg")
for name in ("flowchart", "entities", "states", "groups"):
    draw(SAMPLES / f"{name}.gv").save(IMAGES / f"{name}.svg")
    graph = pygraphviz.AGraph(SAMPLES / f"{name}.gv")
    graph.graph_attr["splines"] = "ortho"
    graph.draw(IMAGES / f"{name}-ortho.svg", prog="dot")
