"""The public surface of the importable layered_routing, as JSON data.

`surface-VERSION.json` is what this script prints for that release: 0.1.0 is commit 36fa2ad,
0.2.0 is aa140e8, and 0.3.0 is 56df6a8.
"""

import dataclasses
import importlib
import inspect
import json

MODULES = ["layered_routing", "layered_routing.hosts", "layered_routing.analysis"]


def parameters(function):
    """As "name", or "name=default". A "*" stands before those that go by keyword only."""
    listed = []
    for own in inspect.signature(function).parameters.values():
        if own.kind == own.KEYWORD_ONLY and "*" not in listed:
            listed.append("*")
        if not own.name.startswith("_"):
            listed.append(own.name if own.default is own.empty else f"{own.name}={own.default!r}")
    return listed


def describe(name, thing):
    if not inspect.isclass(thing):
        yield name, {"call": parameters(thing)}
        return
    entry = {
        "bases": [base.__name__ for base in thing.__mro__[1:-1] if base.__module__ == "builtins"]
    }
    if not issubclass(thing, BaseException) or "__init__" in vars(thing):
        entry["call"] = parameters(thing)
    if issubclass(thing, tuple):
        entry["unpacks"] = list(thing._fields)
    fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
    members = {*dir(thing), *(field.name for field in fields)} - {*dir(Exception), *dir(tuple)}
    special = ("__bool__", "_repr_svg_")
    entry["has"] = sorted(own for own in members if own[0] != "_" or own in special)
    yield name, entry
    for own in entry["has"]:
        if inspect.isroutine(method := getattr(thing, own, None)) and callable(method):
            yield f"{name}.{own}", {"call": parameters(method)}


def names():
    for module in map(importlib.import_module, MODULES):
        for name in module.__all__:
            yield from describe(f"{module.__name__}.{name}", getattr(module, name))


def flags():
    parser = importlib.import_module("layered_routing.cli.main")._parser()
    commands = parser._subparsers._group_actions[0].choices
    for command, own in {"": parser, **commands}.items():
        for action in own._actions:
            for flag in action.option_strings or ["FILE"] * bool(command):
                entry = {"takes": action.nargs, "choices": list(action.choices or ())}
                yield f"{command} {flag}".strip(), entry | {"required": action.required}


if __name__ == "__main__":
    lines = (f"{json.dumps(name)}: {json.dumps(entry)}" for name, entry in [*names(), *flags()])
    print("{\n" + ",\n".join(lines) + "\n}")
