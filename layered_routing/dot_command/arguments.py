"""The little of dot's command line that we must understand before Graphviz does."""

import os
from collections.abc import Iterator, Sequence

_WITH_VALUE = ("-T", "-K", "-o", "-l", "-G", "-N", "-E", "-A")
# As in Graphviz, a link with the name of an engine selects that engine.
_ENGINES = ("dot", "neato", "fdp", "sfdp", "circo", "twopi", "osage", "patchwork")
# These formats show the graph with no layout.
_UNPLACED = ("canon", "dot_json")


class Arguments:
    def __init__(self, program: str, words: Sequence[str]) -> None:
        name = os.path.basename(program).lower().removesuffix(".exe")
        self.program = name if name in _ENGINES else "dot"
        joined = list(_joined(words))
        self.flags = [word for word in joined if word.startswith("-")]
        self.files = [word for word in joined if not word.startswith("-")]
        self.engine = [self.program, *self.values("K")][-1]
        self.formats = self.values("T") or ["dot"]

    def values(self, letter: str) -> list[str]:
        """What follows the letter, for each use of a flag."""
        return [flag[2:] for flag in self.flags if flag[1:2] == letter]

    @property
    def needs_layout(self) -> bool:
        return any(format.partition(":")[0] not in _UNPLACED for format in self.formats)


def output_name(file: str | None, index: int, format: str) -> str:
    """The name that ``-O`` gives to the picture of a file's graph, counted from 0.

    >>> output_name("a.gv", 0, "svg"), output_name(None, 1, "png:cairo")
    ('a.gv.svg', 'noname.gv.2.cairo.png')
    """
    number = [str(index + 1)] if index else []
    return ".".join([file or "noname.gv", *number, *reversed(format.split(":"))])


def _joined(words: Sequence[str]) -> Iterator[str]:
    """Each flag and its value as one word."""
    rest = list(reversed(words))
    while rest:
        word = rest.pop()
        apart = word in _WITH_VALUE and rest and not rest[-1].startswith("-")
        yield word + rest.pop() if apart else word
