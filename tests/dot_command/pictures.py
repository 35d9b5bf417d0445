"""What the edges in Graphviz's SVG look like."""

import re
from itertools import pairwise


def edge_paths(svg):
    """The control points of each edge. The dots at junctions, which are closed, are left out."""
    groups = re.findall(r'class="edge">.*?</g>', svg, re.S)
    paths = [re.findall(r'<path [^>]*? d="([^"]*)"', group) for group in groups]
    splines = [
        [[tuple(map(float, xy)) for xy in re.findall(r"(-?[\d.]+),(-?[\d.]+)", d)] for d in own]
        for own in paths
    ]
    return [next(line for line in own if line[0] != line[-1]) for own in splines if own]


def is_routed(svg):
    """Whether all edges run along the axes, and some turn, which dot's own never do both."""
    paths = edge_paths(svg)
    steps = [(abs(a[0] - b[0]), abs(a[1] - b[1])) for path in paths for a, b in pairwise(path)]
    turns = any(path[0][0] != path[-1][0] and path[0][1] != path[-1][1] for path in paths)
    return turns and all(min(step) < 0.02 for step in steps)
