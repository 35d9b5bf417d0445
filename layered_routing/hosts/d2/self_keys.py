"""The rows of an edge within one table. d2 omits them, but lists each mention of the table.

Both ends of such an edge are mentions in one statement, and so are those of each later statement
that styles it. d2 does not say where a statement ends, only on which line a mention stands.
"""

from collections import Counter
from collections.abc import Hashable, Sequence
from itertools import groupby

from ...formats.host_json import Data, members
from .shapes import Shape

Rows = tuple[int | None, int | None]
"""Those of a source and a target. None is the whole table."""


def rows_of_loops(table: Shape, loops: Sequence[Data]) -> list[Rows] | None:
    """The rows of each of a table's edges to itself, or None if they cannot be told."""
    numbers = {name.lower(): row for row, name in enumerate(table.columns)}
    mentions = [m for m in members(table.data, "references") if m["map_key_edge_index"] >= 0]
    pairs: list[Rows] = []
    for _, group in groupby(mentions, key=_line_and_link):
        rows = [numbers.get(_column(mention)) for mention in group]
        if len(rows) == 1:
            continue  # an edge to another shape
        if len(rows) % 2:
            return None
        pairs += zip(rows[::2], rows[1::2])
    if len(pairs) == len(loops):
        return pairs
    # Each edge is then made where its pair first appears, and styled where that comes again.
    counts = Counter(pairs)
    most = [len(members(loop, "references")) for loop in loops]
    if len(counts) == len(loops) and all(n <= limit for n, limit in zip(counts.values(), most)):
        return list(counts)
    return None


def _line_and_link(mention: Data) -> Hashable:
    """Where it stands: a range reads "file,line:column:byte-line:column:byte"."""
    file, _, span = mention["key"]["range"].rpartition(",")
    return file, span.partition(":")[0], mention["map_key_edge_index"]


def _column(mention: Data) -> str:
    """The name that follows the table's own, or "" if none does."""
    path, following = mention["key"]["path"], mention["key_path_index"] + 1
    if following >= len(path):
        return ""
    (name,) = path[following].values()
    return str(name["value"][0].get("string")).lower()
