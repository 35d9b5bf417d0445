"""How much input is taken. Each limit is far above what a drawing can usefully show."""

from io import BytesIO
from typing import BinaryIO

from ..errors import LayeredRoutingError

MAX_FILE_BYTES = 256 * 2**20
# Levels of a graph's hierarchy.
MAX_DEPTH = 128
# Levels of JSON or XML: two for each level of a hierarchy, and some for what its nodes hold. At two
# calls a level, as in `deepcopy` or `pickle`, a walk stays inside Python's recursion limit.
MAX_NESTING = 2 * MAX_DEPTH + 44
# The edges of a channel, and the entries of any list.
MAX_EDGES = 2_000_000
# A whole graph. Its clusters count as nodes. The manual says what memory these take.
MAX_GRAPH_NODES = 100_000
MAX_GRAPH_EDGES = 200_000
MAX_DUMMY_NODES = 500_000
# Each layer that an edge skips takes memory, even if it holds no node.
MAX_MINLEN = 1000
MAX_FONT_SIZE = 1000
# A default is copied to every node or edge, so many of them would multiply the memory.
MAX_DEFAULTS = 100

TOO_DEEP = f"nested deeper than the limit of {MAX_DEPTH} levels"
TOO_NESTED = f"nested deeper than the limit of {MAX_NESTING} levels"


def check_file_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise LayeredRoutingError(f"larger than the limit of {MAX_FILE_BYTES // 2**20} MiB")


def read_within_limit(stream: BinaryIO) -> bytes:
    # In pieces, since a pipe does not say how long it is and may never end.
    data = BytesIO()
    while piece := stream.read(2**20):
        data.write(piece)
        check_file_size(data.tell())
    return data.getvalue()


def check_edge_count(count: int, limit: int = MAX_GRAPH_EDGES) -> None:
    if count > limit:
        raise LayeredRoutingError(f"more than the limit of {limit:,} edges")


def check_node_count(count: int) -> None:
    if count > MAX_GRAPH_NODES:
        raise LayeredRoutingError(f"more than the limit of {MAX_GRAPH_NODES:,} nodes and clusters")


def check_depth(levels: int) -> None:
    if levels > MAX_DEPTH:
        raise LayeredRoutingError(TOO_DEEP)
