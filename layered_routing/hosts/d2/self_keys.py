"""The rows of an edge within one table. d2 omits them, but lists each mention of the table.

Both ends of such an edge are mentions in one statement, and so are those of each later statement
that styles it. d2 does not say where a statement ends, only on which line a mention stands.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence

from ...formats.host_json import Data, members
from .shapes import Shape

Rows = tuple[int | None, int | None]
"""Those of a source and a target. None is the whole table."""
Lines = dict[Hashable, list[tuple[Shape, Data]]]
"""For each line and each link of a chain, the mentions of edges' ends with their shapes."""


def ends_by_line(shapes: Iterable[Shape]) -> Lines:
    """An end such as `a.b` mentions both shapes, and means the last."""
    ends: dict[Hashable, dict[int, tuple[Shape, Data]]] = defaultdict(dict)
    mentions = [(shape, each) for shape in shapes for each in _mentions(shape)]
    for shape, mention in sorted(mentions, key=lambda entry: entry[1]["key_path_index"]):
        line, column = _place(mention)
        ends[line][column] = shape, mention
    return {line: [own[column] for column in sorted(own)] for line, own in ends.items()}


def rows_of_loops(table: Shape, loops: Sequence[Data], lines: Lines) -> list[Rows] | None:
    """The rows of each of a table's edges to itself, or None if they cannot be told."""
    numbers = {name.lower(): row for row, name in enumerate(table.columns)}
    pairs: list[Rows] = []
    for line in dict.fromkeys(_place(mention)[0] for mention in _mentions(table)):
        ends = lines[line]
        if len(ends) % 2:
            # d2 hides some shapes, and a common prefix is a mention too.
            ends = [(shape, mention) for shape, mention in ends if shape is table]
            if len(ends) % 2 and len(ends) > 1:
                return None
        for (source, tail), (target, head) in zip(ends[::2], ends[1::2]):
            if source is target is table:
                pairs.append((numbers.get(_column(tail)), numbers.get(_column(head))))
    if len(pairs) == len(loops):
        return pairs
    # Each edge is then made where its pair first appears, and styled where that comes again.
    counts = Counter(pairs)
    most = [len(members(loop, "references")) for loop in loops]
    if len(counts) == len(loops) and all(n <= limit for n, limit in zip(counts.values(), most)):
        return list(counts)
    return None


def _mentions(shape: Shape) -> list[Data]:
    return [each for each in members(shape.data, "references") if each["map_key_edge_index"] >= 0]


def _place(mention: Data) -> tuple[Hashable, int]:
    """Its line and link, and its column. A range reads "file,line:column:byte-line:column:byte"."""
    file, _, span = mention["key"]["range"].rpartition(",")
    line, column, *_ = span.split(":")
    return (file, line, mention["map_key_edge_index"]), int(column)


def _column(mention: Data) -> str:
    """The name that follows the table's own, or "" if none does."""
    path, following = mention["key"]["path"], mention["key_path_index"] + 1
    if following >= len(path):
        return ""
    (name,) = path[following].values()
    return str(name["value"][0].get("string")).lower()
