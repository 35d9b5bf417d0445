"""Placing and routing large graphs, beside dot and elkjs: python benchmarks/large.py

Each program runs as a whole process on a file. We write SVG beside dot, and JSON beside elkjs.
"""

import json
import random
import shutil
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from measure import HERE, has_elkjs, peak_megabytes, ratio, report, seconds

from layered_routing import draw

ELKJS = """
const ELK = require("elkjs/lib/elk.bundled.js");
new ELK().layout(require(process.argv[1])).then((graph) => console.log(JSON.stringify(graph)));
"""


def sparse(count):
    """Each node has one or two edges from the 120 before it."""
    chance = random.Random(0)
    return [
        (source, node)
        for node in range(1, count)
        for source in chance.sample(
            range(max(node - 120, 0), node), min(node, chance.randint(1, 2))
        )
    ]


def hubs(count):
    """Each node has edges from two of five hubs."""
    chance = random.Random(0)
    return [(hub, node) for node in range(5, count) for hub in chance.sample(range(5), 2)]


def tree(count):
    chance = random.Random(0)
    return [(chance.randrange(node), node) for node in range(1, count)]


def chain_with_exit(count, label=None):
    """Each step also leads to one exit, so a single trunk passes all layers."""
    exits = [(k, "exit", {"label": label}) for k in range(count + 1)]
    return [(k, k + 1) for k in range(count)] + exits


def run(*command):
    subprocess.run(command, cwd=HERE, check=True, capture_output=True)


def beside_peers(name, edges, folder):
    listed, dot, elk = (Path(folder, name + suffix) for suffix in (".txt", ".gv", ".json"))
    lines = "".join(f"n{source} -> n{target}\n" for source, target in edges)
    listed.write_text(lines)
    dot.write_text(f"digraph {{ node [shape=box]\n{lines}}}")
    ours = partial(run, sys.executable, "-m", "layered_routing", "draw", listed, "--to")
    report(f"{name}: seconds to SVG", to_svg := seconds(partial(ours, "svg")))
    if shutil.which("dot"):
        report("  ours / dot", to_svg / seconds(partial(run, "dot", "-Tsvg", dot), 1))
    if has_elkjs():
        nodes = dict.fromkeys(node for edge in edges for node in edge)
        graph = {
            "id": "root",
            "layoutOptions": {"elk.direction": "DOWN"},
            "children": [{"id": f"n{node}", "width": 60, "height": 30} for node in nodes],
            "edges": [
                {"id": f"e{k}", "sources": [f"n{source}"], "targets": [f"n{target}"]}
                for k, (source, target) in enumerate(edges)
            ],
        }
        elk.write_text(json.dumps(graph))
        theirs = seconds(partial(run, "node", "-e", ELKJS, elk), 1)
        report("  ours / elkjs", seconds(partial(ours, "json"), 1) / theirs)


def growth(family):
    small, large = (partial(draw, family(count)) for count in (2_500, 10_000))
    report("  time for 10,000 nodes / that for 2,500", seconds(large, 1) / seconds(small, 1))
    report("  MB for 10,000 nodes", memory := peak_megabytes(large))
    report("  that / MB for 2,500", memory / peak_megabytes(small))


def long_trunk():
    small, large = (partial(draw, chain_with_exit(count)) for count in (120, 1_200))
    growth = ratio(large, small, times=10)
    report("a chain with one exit: time for 1,200 steps / that for 120", growth, most=13)
    report("  MB for 1,200 steps", peak_megabytes(large), most=150)
    small, large = (partial(draw, chain_with_exit(count, "fails")) for count in (120, 1_200))
    report("  that ratio with a label on each exit", ratio(large, small, times=10), most=15)


def main():
    long_trunk()
    with tempfile.TemporaryDirectory() as folder:
        for family, count in ((sparse, 3_000), (hubs, 2_000), (tree, 3_000)):
            beside_peers(family.__name__, family(count), folder)
            growth(family)


if __name__ == "__main__":
    main()
