"""How much input is taken. Each limit is far above what a drawing can usefully show."""

from ..errors import LayeredRoutingError

MAX_FILE_BYTES = 256 * 2**20
# Well inside Python's recursion limit, so that any document we accept may be walked recursively.
MAX_DEPTH = 100
MAX_EDGES = 2_000_000
# A default is copied to every node or edge, so many of them would multiply the memory.
MAX_DEFAULTS = 100

TOO_DEEP = f"nested deeper than the limit of {MAX_DEPTH} levels"


def check_file_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise LayeredRoutingError(f"larger than the limit of {MAX_FILE_BYTES // 2**20} MiB")


def check_edge_count(count: int) -> None:
    if count > MAX_EDGES:
        raise LayeredRoutingError(f"more than the limit of {MAX_EDGES:,} edges")
