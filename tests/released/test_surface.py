"""A program written against an earlier release keeps working."""

import json
import subprocess
import sys
from ast import literal_eval
from itertools import takewhile
from pathlib import Path

import pytest

import layered_routing
from tests.released.surface import flags, names

RELEASED = {
    version: json.loads(Path(__file__).with_name(f"surface-{version}.json").read_bytes())
    for version in ("0.1.0", "0.2.0", "0.3.0")
}
# None now stands for what the file says, and failing that for the released default.
LEFT_TO_THE_FILE = {"layered_routing.draw": ("track_spacing", "layer_spacing", "merge_ports")}


def by_position(parameters):
    return [own.partition("=")[0] for own in takewhile("*".__ne__, parameters)]


def defaults(parameters):
    return {
        name: value for name, _, value in (own.partition("=") for own in parameters if own != "*")
    }


def breaks(name, old, new):
    """What a caller of `old` would stumble over in `new`."""
    yield from (
        f"lacks {own}"
        for key in ("has", "bases", "choices")
        for own in old.get(key, ())
        if own not in new[key]
    )
    yield from (
        f"{key} differs" for key in ("unpacks", "takes") if key in old and old[key] != new.get(key)
    )
    if new.get("required", False) > old.get("required", False):
        yield "is now required"
    if "call" in old:
        order = by_position(old["call"])
        if by_position(new["call"])[: len(order)] != order:
            yield "the order of the arguments differs"
        before, now = defaults(old["call"]), defaults(new["call"])
        before |= dict.fromkeys(LEFT_TO_THE_FILE.get(name, ()), "None")
        yield from (f"lacks {own}" for own in before.keys() - now.keys())
        yield from (f"now needs {own}" for own in now.keys() - before.keys() if not now[own])
        yield from (
            f"the default of {own} differs"
            for own in now
            if before.get(own) not in (None, "", now[own])
        )


@pytest.mark.parametrize("version", RELEASED)
def test_every_name_argument_and_flag_is_still_accepted(version):
    today, released = dict([*names(), *flags()]), RELEASED[version]
    assert released.keys() - today.keys() == set()
    found = [
        (name, why) for name, old in released.items() for why in breaks(name, old, today[name])
    ]
    assert found == []


@pytest.mark.parametrize(
    ("call", "count"),
    [
        (["a", "b=1", "d=0", "*", "c=2", "e=0"], 0),
        (["b=1", "a", "*", "c=2"], 1),
        (["a", "*", "b=1", "c=2"], 1),
        (["a", "b=5", "*", "c=2"], 1),
        (["a", "b=1", "*", "e"], 2),
    ],
)
def test_a_break_would_be_noticed(call, count):
    assert len([*breaks("f", {"call": ["a", "b=1", "*", "c=2"]}, {"call": call})]) == count


def test_the_released_defaults_of_draw_still_apply():
    samples = Path(__file__).parents[2] / "samples"
    released = defaults(RELEASED["0.1.0"]["layered_routing.draw"]["call"])
    stated = {
        name: literal_eval(released[name]) for name in LEFT_TO_THE_FILE["layered_routing.draw"]
    }
    graph = samples / "team.csv"
    assert layered_routing.draw(graph) == layered_routing.draw(graph, **stated)


def test_names_and_modules_are_there_though_loaded_on_first_use():
    program = (
        "import sys, layered_routing as lr\n"
        "assert not [name for name in sys.modules if name.startswith('layered_routing.')]\n"
        "assert set(lr.__all__) <= set(dir(lr))\n"
        "assert lr.tracks.staircase is lr.staircase\n"
        "assert not any(hasattr(lr, name) for name in ('nothing', '__main__', 'a.b'))\n"
        "from layered_routing import *\n"
        "assert verify(route_channel([(0, 9)])) == []"
    )
    subprocess.run([sys.executable, "-c", program], check=True, cwd=Path(__file__).parents[2])
