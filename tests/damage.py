"""Damaged copies of a good file, for showing that a reader gives a result or a refusal."""

import random
import re
import warnings

from layered_routing import LayeredRoutingError, LayeredRoutingWarning
from layered_routing.files.source import Source

SPLINTERS = [
    *(bytes([byte]) for byte in b"\"'\\,;:\t\n\r #{}[]<>&=/-.0\x00\xff\xc3"),
    *b'NaN -1 1e999 null true [] {} "" "x" [[1]] {"a":1} -> -- <a> </graph> &x; \\ud800'.split(),
    b"9" * 5000,
    b"[" * 300,
    b"\xef\xbb\xbf",
]
_VALUE = re.compile(rb'"[^"\n]*"|[\w.]+|\[[^\[\]]*\]|\{[^{}]*\}')


def damaged(data, count=300, seed=0):
    """Yield `count` copies of `data`, each with one to three faults; the same for one seed."""
    chance = random.Random(seed)
    for _ in range(count):
        copy = data
        for _ in range(chance.choice([1, 1, 2, 3])):
            copy = _damage(copy, chance)
        yield copy


def _damage(data, chance):
    start = chance.randrange(len(data) + 1)
    end = start + chance.choice([1, 1, 5, 40])
    splinter = chance.choice(SPLINTERS)
    values = list(_VALUE.finditer(data))
    # Swapping whole values keeps the syntax, and so reaches the checks behind the parser.
    if values and chance.random() < 0.5:
        value = chance.choice(values)
        other = chance.choice([splinter, chance.choice(values)[0]])
        return data[: value.start()] + other + data[value.end() :]
    return chance.choice(
        [
            data[:start],
            data[:start] + data[end:],
            data[:end] + data[start:],
            data[:start] + splinter + data[start:],
            data[:start] + chance.randbytes(1) + data[start + 1 :],
        ]
    )


def assert_survives_damage(read, data, name, count=300, seed=0):
    """`read(source)` returns, or refuses in one line, for damaged copies of the file `name`."""
    data = data.encode() if isinstance(data, str) else data
    read(Source.from_bytes(data, name))
    refusals = 0
    for copy in damaged(data, count, seed):
        try:
            with warnings.catch_warnings(action="ignore", category=LayeredRoutingWarning):
                read(Source.from_bytes(copy, name))
        except LayeredRoutingError as error:
            assert len(str(error).splitlines()) == 1, copy
            refusals += 1
        except Exception as error:
            error.add_note(f"while reading {copy!r}")
            raise
    assert refusals, "no damage was noticed"
