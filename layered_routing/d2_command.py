"""``d2plugin-layered``: the program behind ``d2 --layout layered``.

d2 finds it on the PATH and calls `info` and `flags` on every run, whichever engine is chosen. So
nothing else of the package is imported until there is a graph to lay out.
"""

import json
import sys

_SUMMARY = "Layers with right-angled edges, on the fewest tracks"
# Each flag's default and meaning. d2 has no boolean flags for plugins.
_FLAGS = {
    "buses": ("on", "whether edges that look alike may share a trunk: on or off"),
    "aspect": ("auto", "the width / height to aim for: a number, auto or off"),
    "node-spacing": (40, "the least distance between neighbours in a layer"),
    "layer-spacing": (70, "the least distance between layers"),
    "edge-spacing": (20, "the distance between parallel lines"),
    "padding": (30, "the distance from a container's border to its content"),
}
_ANSWERS = {
    "info": {
        "name": "layered",
        "shortHelp": _SUMMARY,
        "longHelp": f"{_SUMMARY}.\n\nFlags:\n"
        + "".join(f"  --layered-{k}  {text} (default {v})\n" for k, (v, text) in _FLAGS.items()),
        "features": ["container_dimensions", "descendant_edges", "routes_edges"],
    },
    "flags": [
        {
            "Name": f"layered-{name}",
            "Type": "string" if isinstance(default, str) else "int64",
            "Default": default,
            "Usage": usage,
            "Tag": name,
        }
        for name, (default, usage) in _FLAGS.items()
    ],
}


def main(arguments: list[str] | None = None) -> int:
    command, *flags = (sys.argv[1:] if arguments is None else arguments) or [""]
    if command in _ANSWERS:
        print(json.dumps(_ANSWERS[command]))
    elif command == "postprocess":
        sys.stdout.buffer.write(sys.stdin.buffer.read())
    elif command in ("layout", "routeedges"):
        return _lay_out(command, flags)
    else:
        return _fail("d2 runs this program; put it on the PATH and use: d2 --layout layered FILE")
    return 0


def _lay_out(command: str, flags: list[str]) -> int:
    import warnings

    from .errors import LayeredRoutingError
    from .hosts.d2 import answer
    from .pipeline import solve
    from .support.limits import read_within_limit

    stated = dict(zip((flag.removeprefix("--") for flag in flags[::2]), flags[1::2]))
    if len(flags) % 2 or not stated.keys() <= _FLAGS.keys():
        return _fail(f"expected --NAME VALUE for some of {', '.join(_FLAGS)}, not {flags}")
    defaults = {name: str(default) for name, (default, _) in _FLAGS.items()}
    warnings.simplefilter("ignore")  # d2 shows them only beside an error
    try:
        request = read_within_limit(sys.stdin.buffer)
        print(json.dumps(answer(command, request, defaults | stated, solve)))
    except LayeredRoutingError as error:
        return _fail(str(error))
    except Exception as error:  # d2 would show the whole traceback as its own error
        return _fail(f"cannot lay out this graph: {error!r}")
    return 0


def _fail(message: str) -> int:
    print(f"d2plugin-layered: {message}", file=sys.stderr)
    return 2


if __name__ == "__main__":
    sys.exit(main())
