"""D2's graph as its plugins get it, laid out in place.

`shapes` and `connections` read and write its objects and edges, and `outlines` knows how D2 draws
each shape. `ports` and `self_keys` find the rows of tables, where `spacing` leaves room for end
labels, and `sequences` keeps the looks of sequence diagrams. There are two problems to solve:
`placing` has the first, and `finishing` the routes that the layers could not know of, or that
`titles` could not avoid.
"""

from base64 import b64decode
from collections import defaultdict
from collections.abc import Callable

from ...errors import LayeredRoutingError
from ...files.json_syntax import parse_json
from ...formats.host_json import Data, members
from ...geometry import Frame
from ...model.drawing import Drawing
from ...model.problem import Problem
from ...support.limits import check_edge_count
from .connections import read_connections
from .finishing import missing_routes, rescue_labels, take_missing_routes
from .flags import read_flags
from .placing import Placing
from .sequences import keep_looks
from .shapes import read_shapes
from .titles import choose_titles, room_for_titles


def answer(
    command: str, request: bytes, words: dict[str, str], solve: Callable[[Problem], Drawing]
) -> Data:
    """The graph with positions and routes, for d2's call of "layout" or "routeedges".

    In the first, d2 hides what grids and sequence diagrams hold, and the edges into them. The
    second shows those edges, so the graph is laid out again with them.
    """
    graph = parse_json(request.decode(errors="replace"))
    if command == "routeedges":
        try:
            graph = parse_json(b64decode(graph["g"]).decode())
        except (KeyError, TypeError, ValueError):
            raise LayeredRoutingError('expected the JSON of a graph in base64 under "g"') from None
    if not isinstance(graph, dict) or "root" not in graph:
        raise LayeredRoutingError('expected a graph from d2, with "root", "objects" and "edges"')
    check_edge_count(len(members(graph, "edges")))
    root, shapes = read_shapes(graph)
    flags = read_flags(words, root.direction or "down")
    connections = read_connections(graph, shapes)
    busy = defaultdict(set)
    for connection in connections:
        for shape, side in zip(connection.ends, ("bottom", "top")):
            busy[shape].add(Frame(shape.flow).side_outward(side))
    for shape in root.descendants():
        shape.choose_positions(busy[shape])
    placing = Placing(root, connections, flags)
    if problem := placing.problem():
        placing.take(solve(problem))
        if wanted := room_for_titles(root, connections):
            placing.take(solve(placing.settled(wanted)))
    for drop_bad_routes in (choose_titles, rescue_labels):
        drop_bad_routes(root, connections)
        if problem := missing_routes(root, connections, flags):
            take_missing_routes(connections, solve(problem))
    keep_looks(graph, root)
    return graph
