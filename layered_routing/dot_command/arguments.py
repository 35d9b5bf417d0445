"""The little of dot's command line that we must understand before Graphviz does."""

import os
from collections.abc import Iterator, Sequence

_WITH_VALUE = ("-T", "-K", "-o", "-l", "-G", "-N", "-E", "-A")
# As in Graphviz, a link with the name of an engine selects that engine.
_ENGINES = ("dot", "neato", "fdp", "sfdp", "circo", "twopi", "osage", "patchwork")
# These formats show the graph with no layout.
_UNPLACED = ("canon", "dot_json")
# These give each edge's route as data, for programs to read.
_DATA = ("dot", "gv", "xdot", "json", "plain")


class Arguments:
    def __init__(self, program: str, words: Sequence[str]) -> None:
        name = os.path.basename(program).lower().removesuffix(".exe")
        self.program = name if name in _ENGINES else "dot"
        joined = list(_joined(words))
        self.flags = [word for word in joined if word.startswith("-")]
        self.files = [word for word in joined if not word.startswith("-")]
        engines = self.values("K")
        self.engine = engines[-1] if engines else self.program
        self.formats = self.values("T") or ["dot"]

    def values(self, letter: str) -> list[str]:
        """What follows the letter, for each use of a flag."""
        return [flag[2:] for flag in self.flags if flag[1:2] == letter]

    @property
    def needs_layout(self) -> bool:
        return any(format.partition(":")[0] not in _UNPLACED for format in self.formats)

    @property
    def only_pictures(self) -> bool:
        return not any(format.startswith(_DATA + _UNPLACED) for format in self.formats)

    @property
    def only_dot(self) -> bool:
        return all(format.partition(":")[0] in ("dot", "gv") for format in self.formats)

    def naming(self, file: str | None, index: int) -> list[str]:
        """A command line that spells out ``-O`` for a file's graph, counted from 0.

        >>> Arguments("dot", ["-O", "-Tsvg", "-T", "png:cairo"]).naming("a.gv", 1)
        ['dot', '-Tsvg', '-oa.gv.2.svg', '-Tpng:cairo', '-oa.gv.2.cairo.png']
        """
        stem = [file or "noname.gv"]
        if index:
            stem.append(str(index + 1))
        words = [self.program, *(flag for flag in self.flags if flag[:2] in ("-l", "-v", "-K"))]
        for format in self.formats:
            words += f"-T{format}", "-o" + ".".join([*stem, *reversed(format.split(":"))])
        return words


def _joined(words: Sequence[str]) -> Iterator[str]:
    """Each flag and its value as one word."""
    rest = list(reversed(words))
    while rest:
        word = rest.pop()
        apart = word in _WITH_VALUE and rest and not rest[-1].startswith("-")
        yield word + rest.pop() if apart else word
