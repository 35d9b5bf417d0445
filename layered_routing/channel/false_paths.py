"""Following a routing's ink as a reader does: down the columns, and either way along tracks."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence

from ..geometry import Point, Run
from .edges import Channel


def false_paths(
    channel: Channel, paths: Sequence[Sequence[Point]], flat: list[Run], upright: list[Run]
) -> Iterator[tuple[int, int]]:
    """For each source that leads to a target it lacks, an edge of the one and one of the other.

    Only the places where ways part are visited, so a source costs about as much as its own edges.
    """
    starts = [run[:2] for run in upright]

    def line(point: Point) -> int:
        return bisect_right(starts, point) - 1

    # Going down a line leads to the end of an edge, or to a fork. Forks are numbered after edges.
    below = {line(path[-1]): e for e, path in enumerate(paths)}
    forks: dict[int, list[int]] = {}
    for run in reversed(flat):
        lines = [line((x, run.at)) for piece in run.pieces for x in (piece.low, piece.high)]
        ways = list(dict.fromkeys(below[i] for i in lines if i in below))
        if len(ways) == 1:
            way = ways[0]
        else:
            way = len(paths) + len(forks)
            forks[way] = ways
        below |= dict.fromkeys(lines, way)

    for source, e in {source: e for e, (source, _) in enumerate(channel.ports)}.items():
        todo = [below[line(paths[e][0])]]
        seen = set(todo)
        while todo:
            way = todo.pop()
            if way in forks:
                todo += (onward for onward in forks[way] if onward not in seen)
                seen.update(forks[way])
            elif (source, channel.ports[way][1]) not in channel.connections:
                yield e, way
                break
