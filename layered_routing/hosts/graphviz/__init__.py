"""Graphviz as the host: dot places the graph, we route it, and Graphviz draws the result.

`reading` turns each kind of input into a `layout`, which is dot's JSON. `placement` makes the
stage's input of that, with the help of `clusters`, `shapes`, `fields`, `ports`, `sides`, `ranks`,
`splines` and `labels`. `writing` puts the routes back into the author's graph. Graphviz's own part
is in `jobs`; `syntax` and `vetting` check what goes in, and `pictures` what comes out.
"""

from .layout import is_dot_json, parse_dot_json
from .reading import dot_nodes, read_agraph, read_dot, read_dot_json
from .syntax import is_dot

__all__ = [
    "dot_nodes",
    "is_dot",
    "is_dot_json",
    "parse_dot_json",
    "read_agraph",
    "read_dot",
    "read_dot_json",
]
