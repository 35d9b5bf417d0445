"""Quality, speed and memory on whole graphs: python benchmarks/graphs.py [CORPUS]

CORPUS holds these files. Without it, graphs are generated.

    diagrams/*.gv, tools/*.gv
    north/*.graphml      drawn downward, with nodes of 60 x 30
    ptolemy/*.json, nested/*.json, groups/*.json
                         laid out by elkjs, the groups with INCLUDE_CHILDREN
    elk-figures.json     ELK's tracks, crossings, bends, jogs and area, under "north" by file name

ELK runs `layered` with separateConnectedComponents=false. Ink that edges share counts once.

With --against REV, only times and memory are measured, as shares of that commit's. The folders for
that are those of CORPUS, unless they are named.
"""

import argparse
import json
import os
import random
import resource
import subprocess
import sys
import tempfile
import warnings
from collections import Counter
from functools import partial
from itertools import pairwise, product
from math import dist
from pathlib import Path
from statistics import geometric_mean, median

import networkx as nx
from measure import HERE, has_elkjs, peak_megabytes, ratio, report, run_elkjs, seconds

from layered_routing import Cluster, Edge, Node, compare, draw, route_graph, verify
from layered_routing.geometry.paths import runs

NODE_SIZE = 60, 30
JOG = 4
KEYS = "crossings", "bends", "length", "area"
ORTHO = """
import sys, pygraphviz
pygraphviz.graphviz.gvContext()  # until there is one, nodes have no default label
graph = pygraphviz.AGraph(sys.argv[1])
graph.graph_attr["splines"] = "ortho"
sys.stdout.buffer.write(graph.draw(format="json0", prog="dot"))
"""
TIMED = "import graphs, sys; print(*graphs.cost(*sys.argv[1:]))"
# What the script does that pip installs.
LAYERED_DOT = "import re, sys; from layered_routing.dot_command import main; sys.exit(main())"
REACHES = {"local": 4, "uniform": 1000}


def figures(drawing):
    """Counted from the coordinates. Tracks are the distinct lines across the flow."""
    paths = [route.points for route in drawing.routes if route.style != "invis"]
    along = drawing.direction in ("down", "up")
    segments = [segment for path in paths for segment in pairwise(path)]
    corners = [
        (n.x + k * n.width, n.y + k * n.height) for n in drawing.nodes.values() for k in (0, 1)
    ]
    width, height = (
        max(axis) - min(axis) for axis in zip(*corners, *(p for path in paths for p in path))
    )
    return {
        "tracks": len({round(p[along], 2) for p, q in segments if p[along] == q[along]}),
        "crossings": drawing.crossings,
        "bends": sum(len(path) - 2 for path in paths),
        "jogs": sum(dist(p, q) < JOG for path in paths for p, q in pairwise(path[1:-1])),
        "length": sum(dist(*segment) for segment in segments),
        "area": width * height,
    }


def verdict(drawing):
    faults = verify(drawing)
    return {"valid": all(fault.blemish for fault in faults), "legible": not faults}


def drawn(name, files, **options):
    """Our drawing of each file, after a report of their verdicts."""
    drawings = [draw(path, **options) for path in files]
    verdicts = [verdict(drawing) for drawing in drawings]
    for key in ("valid", "legible"):
        report(f"{name}: {key}, of {len(files)}", sum(each[key] for each in verdicts))
    return drawings


def as_given(graph):
    """The drawing that a laid-out graph brings, if all its routes have right angles."""
    rows = compare([graph], ["greedy"]).rows
    return next((row.result for row in rows if row.strategy == "file"), None)


def report_totals(pairs, keys):
    ours, theirs = Counter(), Counter()
    for own, other in pairs:
        ours.update(own)
        theirs.update({key: other[key] for key in keys})
    for key in keys:
        what = f"  {key} on {len(pairs)}, {ours[key]:,.0f} / ELK's {theirs[key]:,.0f}"
        report(what, ours[key] / theirs[key])


def north(corpus):
    elk = json.loads((corpus / "elk-figures.json").read_text())["north"]
    files = sorted((corpus / "north").glob("*.graphml"))
    drawings = drawn("north", files, node_size=NODE_SIZE, buses=False)
    pairs = [(figures(own), elk[path.stem]) for own, path in zip(drawings, files)]
    report_totals(pairs, ("tracks", "crossings", "bends", "jogs", "area"))
    return files


def laid_out_by_elk(folder):
    """ELK saves bends where it merges what it should not, so only its valid drawings count."""
    files = sorted(folder.glob("*.json"))
    drawings = drawn(folder.name, files)
    given = [as_given(json.loads(path.read_text(encoding="utf-8"))) for path in files]
    sound = [
        (own, other) for own, other in zip(drawings, given) if other and verdict(other)["valid"]
    ]
    report("  ELK's own routes: valid", len(sound))
    report_totals([(figures(own), figures(other)) for own, other in sound], KEYS[:3])


def diagrams(folder):
    files = sorted(folder.glob("*.gv"))
    pairs = []
    for own, path in zip(drawn(folder.name, files, buses=False), files):
        done = subprocess.run([sys.executable, "-c", ORTHO, path], capture_output=True, check=False)
        other = not done.returncode and as_given(json.loads(done.stdout, strict=False))
        if other:
            pairs.append((figures(own), figures(other)))
    for key in KEYS:
        each = [(own[key] + 1) / (other[key] + 1) for own, other in pairs]
        report(f"  {key} on {len(pairs)} / Graphviz's ortho, geometric mean", geometric_mean(each))
    report("  the worst area", max(each))


def clutter(drawing):
    """What a reader has to follow. Common ink counts once."""
    paths = [route.points for route in drawing.routes if route.style != "invis"]
    return figures(drawing) | {
        "ink": sum(run.high - run.low for family in runs(paths) for run in family),
        "corners": len({point for path in paths for point in path[1:-1]}),
    }


def bus_savings(name, files, **options):
    on, off = (
        [*map(clutter, drawn(f"{name}, buses={buses}", files, buses=buses, **options))]
        for buses in (True, False)
    )
    for key in ("ink", "corners", "crossings", "tracks", "area"):
        each = [(own[key] + 1) / (other[key] + 1) for own, other in zip(on, off)]
        report(f"  {key} with buses / without, geometric mean", geometric_mean(each))


def elk_graph(drawing):
    width, height = NODE_SIZE
    return {
        "id": "root",
        "layoutOptions": {"elk.direction": "DOWN", "elk.separateConnectedComponents": False},
        "children": [{"id": str(name), "width": width, "height": height} for name in drawing.nodes],
        "edges": [
            {"id": f"edge {k}", "sources": [str(route.source)], "targets": [str(route.target)]}
            for k, route in enumerate(drawing.routes)
        ],
    }


def elkjs_seconds(graphs):
    theirs = [elk_graph(draw(graph, node_size=NODE_SIZE)) for graph in graphs]
    return lambda: sum(each["seconds"] for each in run_elkjs(theirs, phases=False))


def draw_all(graphs, **options):
    for graph in graphs:
        draw(graph, **options)


def write_all(drawings):
    for drawing in drawings:
        drawing.to_svg()


def beside_elk(graphs):
    theirs = elkjs_seconds(graphs)
    ours = [partial(draw_all, graphs, node_size=NODE_SIZE, buses=own) for own in (False, True)]
    rounds = [(theirs(), *(seconds(job, 1) for job in ours)) for _ in range(3)]
    report(
        f"placing and routing {len(graphs)} graphs: elkjs, seconds", median(r[0] for r in rounds)
    )
    report("  ours without buses / elkjs", median(off / elk for elk, off, _ in rounds))
    report("  ours with buses / elkjs", median(on / elk for elk, _, on in rounds))


def layered_graph(width, reach):
    """50 layers, two edges a node. Two in five pass layers; each ends within `reach` places."""
    chance = random.Random(0)
    nodes = [Node((i, k), 90 * k, 100 * i, *NODE_SIZE) for i in range(50) for k in range(width)]
    edges = []
    for _ in range(2 * len(nodes)):
        length = chance.choice([1, 1, 1, 1, 1, 1, 2, 2, 3, 6])
        i, k = chance.randrange(50 - length), chance.randrange(width)
        far = chance.randint(max(k - reach, 0), min(k + reach, width - 1))
        edges.append(Edge((i, k), (i + length, far)))
    return nodes, edges


def route_layered(width, reach):
    route_graph(*layered_graph(width, reach))


def scaling():
    for name, reach in REACHES.items():
        small, large = (
            seconds(partial(route_graph, *layered_graph(w, reach)), 2) for w in (200, 800)
        )
        report(f"stage, {name}, 10,000 nodes and 20,000 edges: seconds", small)
        report("  MB", peak_megabytes(partial(route_layered, 200, reach)))
        report("  time for four times as many / that", large / small)


def run_layered_dot(files, buses):
    for path in files:
        command = [sys.executable, "-c", LAYERED_DOT, "-Tsvg", f"-Gbuses={buses}", path]
        subprocess.run(command, check=True, capture_output=True)


def cost(kind, subject, buses="false"):
    """The seconds of one job in this process, and the peak of its memory."""
    warnings.simplefilter("ignore")
    if kind == "stage":
        job = partial(route_graph, *layered_graph(200, REACHES[subject]))
    elif kind == "svg":
        first, *drawings = (
            draw(path, node_size=NODE_SIZE, buses=buses == "true")
            for path in sorted(Path(subject).glob("*.graphml"))
        )
        first.to_svg()
        job = partial(write_all, drawings)
    else:
        pattern, run = {
            "elk": ("*.json", draw_all),
            "dot": ("*.gv", partial(run_layered_dot, buses=buses)),
            "placed": ("*.json", partial(draw_all, keep_nodes=True, buses=False)),
            "graphml": ("*.graphml", partial(draw_all, node_size=NODE_SIZE, buses=buses == "true")),
        }[kind]
        files = sorted(Path(subject).glob(pattern)) or sys.exit(f"{subject} has no {pattern}")
        run(files[:1])  # for the imports and their bytecode
        job = partial(run, files)
    return seconds(job, 1), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def against(revision, folders, rounds):
    """Each job in a fresh process, in turns with the package of that commit."""
    with tempfile.TemporaryDirectory() as old:
        archive = subprocess.check_output(["git", "archive", revision], cwd=HERE.parent)
        subprocess.run(["tar", "-x", "-C", old], input=archive, check=True)
        # An installed package has its bytecode.
        cached = {"PYTHONPYCACHEPREFIX": str(Path(old, "bytecode")), "PYTHONDONTWRITEBYTECODE": ""}

        def measured(package, *job):
            environment = os.environ | cached | {"PYTHONPATH": str(package)}
            command = [sys.executable, "-c", TIMED, *job]
            return [
                *map(float, subprocess.check_output(command, cwd=HERE, env=environment).split())
            ]

        def shares(what, *job):
            """Reports the time. Returns the seconds and the memory: ours, then the commit's."""
            pairs = [(*measured(HERE.parent, *job), *measured(old, *job)) for _ in range(rounds)]
            report(f"{what}: time / that of {revision}", median(a / b for a, _, b, _ in pairs))
            return [*map(median, zip(*pairs))]

        for folder in folders["elk"]:
            shares(f"rerouting {folder.name}", "elk", folder.resolve())
        for folder in folders["placed"]:
            shares(f"routing {folder.name}", "placed", folder.resolve())
        for folder, buses in product(folders["dot"], ("false", "true")):
            shares(f"layered-dot on {folder.name}, buses={buses}", "dot", folder.resolve(), buses)
        for folder, buses in product(folders["graphml"], ("false", "true")):
            what = f"placing and routing {folder.name}, buses={buses}"
            now, _, then, _ = shares(what, "graphml", folder.resolve(), buses)
            shares("  writing those as SVG", "svg", folder.resolve(), buses)
            if has_elkjs():
                theirs = elkjs_seconds(sorted(folder.glob("*.graphml")))
                elkjs = median(theirs() for _ in range(rounds))
                report("  ours / elkjs", now / elkjs)
                report(f"  {revision} / elkjs", then / elkjs)
        for name in REACHES:
            _, now, _, then = shares(f"stage, {name}, 10,000 nodes", "stage", name)
            report(f"  memory / that of {revision}", now / then)


def clustered_graph(count):
    """Ten rows of clusters with four nodes each, whose edges lead into the next row or past it."""
    chance, columns = random.Random(0), count // 10
    nodes, edges, clusters = [], [], []
    for row, column in ((row, column) for row in range(10) for column in range(columns)):
        x, y, names = 260 * column, 260 * row, [(row, column, k) for k in range(4)]
        nodes += [Node(n, x + 90 * (n[2] % 2), y + 90 * (n[2] // 2), *NODE_SIZE) for n in names]
        clusters.append(Cluster((row, column), x - 20, y - 30, 190, 170, names, "group"))
        edges += [Edge(names[0], names[2]), Edge(names[1], names[2]), Edge(names[1], names[3])]
        for source in names[2:]:
            near = range(max(column - 2, 0), min(column + 3, columns))
            if (far := (row + chance.choice([1, 1, 2]), chance.choice(near)))[0] < 10:
                edges.append(Edge(source, (*far, chance.randrange(2))))
    return partial(route_graph, nodes, edges, clusters=clusters)


def cluster_scaling():
    for count in (30, 100, 300):
        growth = ratio(clustered_graph(10 * count), clustered_graph(count), times=3)
        report(f"stage, time for {10 * count:,} clusters / that for {count}", growth)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", nargs="?", type=Path)
    parser.add_argument("--against", metavar="REV")
    parser.add_argument("--rounds", type=int, default=3, help="of which the median counts")
    usual = {"elk": ["ptolemy", "nested"], "dot": ["tools"], "graphml": ["north"]}
    usual["placed"] = ["placed"]
    for kind, names in usual.items():
        text = f"in place of CORPUS's {' and '.join(names)}"
        parser.add_argument(f"--{kind}", nargs="*", type=Path, metavar="FOLDER", help=text)
    arguments = parser.parse_args()
    corpus, named = arguments.corpus, vars(arguments)
    warnings.simplefilter("ignore")
    if arguments.against:
        folders = {kind: [corpus / name for name in usual[kind] if corpus] for kind in usual}
        folders |= {kind: named[kind] for kind in usual if named[kind] is not None}
        against(arguments.against, folders, arguments.rounds)
        return
    if corpus:
        graphs = north(corpus)
        for name in ("ptolemy", "nested", "groups"):
            laid_out_by_elk(corpus / name)
        diagrams(corpus / "diagrams")
        bus_savings("north", graphs, node_size=NODE_SIZE)
        for name in ("tools", "diagrams"):
            bus_savings(name, sorted((corpus / name).glob("*.gv")))
    else:
        randoms = (nx.gnm_random_graph(n, 3 * n // 2, seed=n) for n in range(10, 70))
        graphs = [nx.DiGraph(list(graph.edges)) for graph in randoms]
        bus_savings("random graphs", graphs, node_size=NODE_SIZE)
    if has_elkjs():
        beside_elk(graphs)
    scaling()
    cluster_scaling()


if __name__ == "__main__":
    main()
