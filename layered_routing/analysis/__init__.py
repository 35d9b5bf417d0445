"""The theory behind the routing: mixed graphs, their recognition, hardness and colouring.

This is the rest of Gutowski, Mittelstädt, Rutter, Spoerhase, Wolff and Zink, "Coloring Mixed and
Directional Interval Graphs", as working code. Routing never imports it.

- `graph` is the mixed graph, and `intersection` makes one from intervals or a channel;
- `recognition` finds the intervals of a directional graph again (section 4);
- `hardness` turns a formula into a graph, out of `gadgets` (section 3);
- `coloring` needs only those intervals if there are any, and else `bounds` and a `search`;
- `reading`, `documents`, `dimacs` and `picture` are the ways in and out.
"""

from .coloring import TimeLimitExpired, color
from .dimacs import Formula
from .graph import MixedGraph
from .hardness import Reduction, sat_reduction
from .intersection import bidirectional_graph, channel_graph, directional_graph
from .picture import intervals_svg
from .reading import read_dimacs, read_mixed_graph
from .recognition import Recognition, recognize

__all__ = [
    "Formula",
    "MixedGraph",
    "Recognition",
    "Reduction",
    "TimeLimitExpired",
    "bidirectional_graph",
    "channel_graph",
    "color",
    "directional_graph",
    "intervals_svg",
    "read_dimacs",
    "read_mixed_graph",
    "recognize",
    "sat_reduction",
]
