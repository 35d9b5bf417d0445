"""What the edges in Graphviz's SVG look like."""

import re


def edge_paths(svg):
    """The control points of the first path of each edge."""
    groups = re.findall(r'class="edge[" ].*?</g>', svg, re.S)
    paths = [found[1] for group in groups if (found := re.search(r'<path .*? d="(.*?)"', group))]
    return [
        [tuple(map(float, xy)) for xy in re.findall(r"(-?[\d.]+),(-?[\d.]+)", path)]
        for path in paths
    ]


def is_routed(svg):
    """Whether some edges turn, and all their curves start and end parallel to an axis.

    dot's own edges never do both.
    """
    paths = edge_paths(svg)
    handles = [
        pair
        for path in paths
        for pair in (*zip(path[::3], path[1::3]), *zip(path[2::3], path[3::3]))
    ]
    turns = any(path[0][0] != path[-1][0] and path[0][1] != path[-1][1] for path in paths)
    return turns and all(min(abs(a[0] - b[0]), abs(a[1] - b[1])) < 0.02 for a, b in handles)
