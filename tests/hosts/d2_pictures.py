"""Runs the real d2 with our plugin, and judges the SVG that it draws by plain geometry."""

import json
import os
import re
import subprocess
import sys
from base64 import b64decode
from html import unescape
from itertools import combinations, pairwise
from math import cos, dist, pi, sin
from pathlib import Path
from xml.etree import ElementTree

CHECKOUT = Path(__file__).parents[2]
SVG = "{http://www.w3.org/2000/svg}"
# d2 stops a line short of its end by half the strokes, and further for an arrowhead.
SHORT = 6


def run_d2(folder, source, *flags):
    """d2's process. The picture goes to out.svg, and what the plugin was asked beside it."""
    plugin = folder / "d2plugin-layered"
    command = f'PYTHONPATH="{CHECKOUT}" "{sys.executable}" -m layered_routing.d2_command "$@"'
    plugin.write_text(
        f'#!/bin/sh\nif [ "$1" = layout ]; then tee -a "{folder}/asked.json" | {command}\n'
        f'elif [ "$1" = routeedges ]; then tee "{folder}/edges.json" | {command}\n'
        f"else {command}; fi\n"
    )
    plugin.chmod(0o755)
    (folder / "in.d2").write_text(source)
    return subprocess.run(
        ["d2", "--bundle=false", "--layout", "layered", *flags, "in.d2", "out.svg"],
        cwd=folder,
        env={**os.environ, "PATH": f"{folder}{os.pathsep}{os.environ['PATH']}"},
        capture_output=True,
        text=True,
    )


def traced(path):
    """Points along a path. A round corner of a connection ("S") counts as its square one."""
    points = []
    for letter, text in re.findall(r"([A-Z])([^A-Z]*)", path):
        values = [float(value) for value in re.findall(r"-?[\d.]+", text)]
        pairs = list(zip(values[::2], values[1::2]))
        if letter == "C":
            controls = [points[-1], *pairs]
            for t in (k / 16 for k in range(1, 17)):
                weights = (1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3
                points.append(
                    tuple(sum(w * p[k] for w, p in zip(weights, controls)) for k in (0, 1))
                )
        elif letter in "HV":
            x, y = points[-1]
            points.append((values[0], y) if letter == "H" else (x, values[0]))
        else:
            points += pairs if letter != "Z" else points[:1]
    return points


def outline_of(element):
    kind, get = element.tag.removeprefix(SVG), lambda name: float(element.get(name))
    if kind in ("rect", "image"):
        x, y, w, h = map(get, ("x", "y", "width", "height"))
        return [(x, y), (x + w, y), (x + w, y + h), (x, y + h), (x, y)]
    if kind == "ellipse":
        turns = (k * pi / 32 for k in range(65))
        return [(get("cx") + get("rx") * cos(t), get("cy") + get("ry") * sin(t)) for t in turns]
    return traced(element.get("d")) if kind == "path" else []


def box_around(points):
    xs, ys = zip(*points)
    return min(xs), min(ys), max(xs), max(ys)


def overlap(a, b, by=1):
    return all(a[k] + by < b[k + 2] and b[k] + by < a[k + 2] for k in (0, 1))


def distance(point, line):
    def to_segment(p, q):
        along = sum((point[k] - p[k]) * (q[k] - p[k]) for k in (0, 1)) / (dist(p, q) ** 2 or 1)
        return dist(point, [p[k] + min(max(along, 0), 1) * (q[k] - p[k]) for k in (0, 1)])

    return min(to_segment(p, q) for p, q in pairwise(line))


class Picture:
    """`outlines` and `boxes` by shape, `routes` by (source, target, index), `texts` by owner.

    `icons` are those of edges, and count among their texts. `opacities` are by text.
    """

    def __init__(self, folder, file="out.svg"):
        self.outlines, self.routes, self.texts, self.fills = {}, {}, {}, {}
        self.icons, self.opacities = {}, {}
        sizes = {}
        asked = (folder / "asked.json").read_text() if (folder / "asked.json").exists() else ""
        if (folder / "edges.json").exists():
            asked += b64decode(json.loads((folder / "edges.json").read_text())["g"]).decode()
        for match in re.finditer(
            r'"label":\{"value":("[^"]*")\},"labelDimensions":(\{.*?\})', asked
        ):
            sizes[json.loads(match[1])] = json.loads(match[2])
        for group in ElementTree.parse(folder / file).getroot()[0].findall(f"{SVG}g"):
            name = unescape(b64decode(group.get("class").split()[0]).decode())
            if edge := re.fullmatch(r"(.*)\((.*) <?-[->]? (.+)\)\[(\d+)\]", name):
                name = edge[1] + edge[2], edge[1] + edge[3], int(edge[4])
                self.routes[name] = traced(group.find(f"{SVG}path").get("d"))
                for icon in group.findall(f"{SVG}image"):
                    self.icons[name] = box_around(outline_of(icon))
                    self.texts.setdefault(name, []).append(self.icons[name])
            elif parts := [part for part in group.findall(f"{SVG}g/*") if outline_of(part)]:
                self.outlines[name] = [outline_of(part) for part in parts]
                self.fills[name] = parts[0].get("fill")
            for text in group.findall(f"{SVG}text"):
                self.opacities[text.text] = float(group.get("style", ":1").rpartition(":")[2])
                if size := sizes.get(text.text):
                    x, half = float(text.get("x")), size["width"] / 2
                    top = float(text.get("y")) - int(re.search(r"(\d+)px", text.get("style"))[1])
                    box = x - half, top, x + half, top + size["height"]
                    self.texts.setdefault(name, []).append(box)
        self.boxes = {
            name: box_around([point for line in lines for point in line])
            for name, lines in self.outlines.items()
        }

    def faults(self, theirs=()):
        """What is wrong. The edges within the shapes named in `theirs` are d2's own work."""

        def holds(outer, inner):
            return inner.startswith(f"{outer}.")

        def is_theirs(*names):
            return any(all(holds(outer, name) for name in names) for outer in theirs)

        found = []
        for (a, box), (b, other) in combinations(self.boxes.items(), 2):
            if holds(a, b) and not is_theirs(b):
                if not all(box[k] < other[k] and other[k + 2] < box[k + 2] for k in (0, 1)):
                    found.append(f"{b} is not within {a}")
            elif overlap(box, other) and not (holds(a, b) or holds(b, a) or is_theirs(a, b)):
                found.append(f"{a} overlaps {b}")
        leaves = {
            a: box for a, box in self.boxes.items() if not any(holds(a, b) for b in self.boxes)
        }
        for edge, points in self.routes.items():
            if is_theirs(*edge[:2]):
                continue
            for name, end in zip(edge, (points[0], points[-1])):
                lines = self.outlines.get(name)
                if lines and min(distance(end, line) for line in lines) > SHORT:
                    found.append(f"{edge} misses {name}")
            if all(abs(points[0][k] - points[1][k]) > 0.6 for k in (0, 1)):
                found.append(f"{edge} slants")
            pieces = [box_around(piece) for piece in pairwise(points)]
            if any(min(r - left, b - top) > SHORT for left, top, r, b in pieces):
                found.append(f"{edge} slants")
            for name, box in leaves.items():
                if name not in edge and any(overlap(box, piece) for piece in pieces):
                    found.append(f"{edge} passes through {name}")
            for owner, boxes in self.texts.items():
                crossed = any(overlap(box, piece, 2) for box in boxes for piece in pieces)
                if crossed and owner != edge:
                    found.append(f"{edge} crosses the text of {owner}")
        texts = [(owner, box) for owner, boxes in self.texts.items() for box in boxes]
        for (a, box), (b, other) in combinations(texts, 2):
            if overlap(box, other, 3):
                found.append(f"the texts of {a} and {b} overlap")
        for owner, box in texts:
            for name, other in leaves.items():
                if name != owner and overlap(box, other, 3) and not is_theirs(name):
                    found.append(f"the text of {owner} covers {name}")
        return found
