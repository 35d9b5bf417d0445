"""Redraws the pictures in the README and the manual: python docs/gallery.py"""

import subprocess
import sys
from pathlib import Path

import pygraphviz

from layered_routing import compare, draw
from layered_routing.analysis import read_dimacs, sat_reduction

SAMPLES, IMAGES = Path(__file__).parents[1] / "samples", Path(__file__).parent / "images"

draw(SAMPLES / "build.graphml", direction="right").save(IMAGES / "build.svg")
draw(SAMPLES / "nested.elk.json").save(IMAGES / "nested.svg")
draw(SAMPLES / "returns.json", "right", lanes="role").save(IMAGES / "lanes.svg")
draw(SAMPLES / "brewing.txt", aspect=1.6).save(IMAGES / "folded.svg")
fan = [("gateway", f"service {k}") for k in range(1, 25)]
draw(fan, aspect=1.5).save(IMAGES / "wrapped.svg")
draw(SAMPLES / "decision.gv").save(IMAGES / "graphviz.svg")
for name in ("dependencies", "classes"):
    draw(SAMPLES / f"{name}.gv").save(IMAGES / f"{name}.svg")
    pygraphviz.AGraph(SAMPLES / f"{name}.gv").draw(IMAGES / f"{name}-dot.svg", prog="dot")
for name in ("flowchart", "entities", "states", "groups"):
    draw(SAMPLES / f"{name}.gv").save(IMAGES / f"{name}.svg")
    graph = pygraphviz.AGraph(SAMPLES / f"{name}.gv")
    graph.graph_attr["splines"] = "ortho"
    graph.draw(IMAGES / f"{name}-ortho.svg", prog="dot")

strategies = compare({"channel.json": SAMPLES / "channel.json"}, ["greedy", "compact"])
(IMAGES / "strategies.svg").write_text(strategies.to_svg(), encoding="utf-8")
formula = read_dimacs(SAMPLES / "analysis" / "satisfiable.cnf")
reduction = sat_reduction(formula.clauses, variables=formula.variables)
gadgets = reduction.to_svg(reduction.coloring({1: False, 2: False, 3: True}))
(IMAGES / "reduction.svg").write_text(gadgets, encoding="utf-8")
color = ["color", SAMPLES / "analysis" / "directional.json", "-o", IMAGES / "staircase-clique.svg"]
subprocess.run([sys.executable, "-m", "layered_routing", *color], check=True)

# These need d2 and d2plugin-layered on the PATH.
for engine, name in (("layered", "services.svg"), ("elk", "services-elk.svg")):
    flags = ["--bundle=false", "--pad=10", f"--layout={engine}"]
    subprocess.run(["d2", *flags, SAMPLES / "services.d2", IMAGES / name], check=True)
