"""What the edges in Graphviz's SVG look like."""

import re
from itertools import pairwise


def edge_paths(svg):
    """The control points of each edge."""
    return [
        [tuple(map(float, point)) for point in re.findall(r"(-?[\d.]+),(-?[\d.]+)", path)]
        for path in re.findall(r'class="edge">(?:(?!</g>).)*?<path [^>]*? d="([^"]*)"', svg, re.S)
    ]


def is_routed(svg):
    """Whether all edges run along the axes, and some turn, which dot's own never do both."""
    paths = edge_paths(svg)
    steps = [(abs(a[0] - b[0]), abs(a[1] - b[1])) for path in paths for a, b in pairwise(path)]
    turns = any(path[0][0] != path[-1][0] and path[0][1] != path[-1][1] for path in paths)
    return turns and all(min(step) < 0.02 for step in steps)
