"""Graphviz as the host: it measures and ranks the graph, we place and route it, and it draws.

`sources` prepares DOT text, and `reading` turns that or dot's JSON into a `layout`. `graph`
makes our graph of it, with `clusters`, `shapes`, `fields`, `ports`, `tables`, `sides`, `ranks`,
`edges`, `splines` and `labels`. `writing` puts the routes back into the author's graph. Graphviz's
own part is in `jobs`; `syntax`, `vetting`, `links` and `images` check what goes in, with `markup`
for HTML labels, and `pictures` what comes out.
A graph that we are to place also takes `measuring`, and has `wishes`. `bands` is for lanes and
stages, and `directions` for clusters with a `rankdir` of their own.
"""

from .layout import is_dot_json, parse_dot_json
from .reading import dot_nodes, read_dot, read_dot_json
from .syntax import is_dot

__all__ = ["dot_nodes", "is_dot", "is_dot_json", "parse_dot_json", "read_dot", "read_dot_json"]
