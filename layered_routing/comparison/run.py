"""Running several strategies on the same channels and graphs."""

import os
import re
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice
from numbers import Number
from typing import Any

from ..channel.plan import Strategy, strategy_name
from ..channel.route import route_channel
from ..channel.routing import Routing
from ..errors import LayeredRoutingError, located, warn
from ..files.json_syntax import parse_json
from ..files.source import Source
from ..files.stored import stored_kind
from ..formats.additions import Additions
from ..formats.channel_file import ChannelFile, is_channel, is_channel_document, read_channel
from ..graphs import draw
from ..loading import as_source, load_problem
from ..model.drawing import Drawing
from ..model.problem import Problem
from ..model.settings import Stated, stated_by_caller
from ..support.limits import MAX_EDGES
from ..support.solver import cp_model
from ..support.values import items, shown
from ..tracks.spans import Spans
from .own_routes import own_drawing, own_routing
from .result import Comparison
from .scores import NOT_PROVED, OWN, Score
from .status import judged

_DOCUMENT_KEYS = ("edges", "nodes", "links", "children", "objects")
# A node's `pos` has one point, and an edge's at least four.
_DOT_ROUTE = re.compile(r'\bpos"?\s*[=:]\s*"(?:[^",]*,){4}')


def compare(
    inputs: Any,
    strategies: Sequence[Strategy] | Mapping[str, Strategy] = ("greedy", "compact"),
    *,
    clearance: float | None = None,
    time_limit: float | None = None,
    direction: str | None = None,
    node_size: tuple[float, float] | None = None,
    as_graphs: bool = False,
    progress: Callable[[int, int, str], None] | None = None,
    encoding: str | None = None,
    buses: bool = False,
) -> Comparison:
    """Route each input with each strategy.

    `inputs` is a channel or whatever `draw` takes; or a list of those; or a dict of them by name.
    `strategies` is a list, or a dict by name. If a function of yours raises an exception, its row
    records the error, a warning reports it, and the run goes on.

    A graph is placed once, outside the timing. Edges mostly between numbers count as a channel,
    unless `as_graphs`. An input that brings right-angled routes gets a further row for them, with
    the strategy "file". `progress` is told how many inputs are done, of how many, and the next.
    Graphs are drawn with `buses` only on request.

    >>> totals = compare([(0, 10), (30, 20)]).totals
    >>> totals["greedy"].tracks, totals["compact"].tracks
    (2, 1)
    """
    named = _by_name(strategies)
    caller = stated_by_caller(direction=direction, node_size=node_size, buses=buses)
    listed = list(_named_inputs(inputs))
    if "exact" in named.values():
        _load_solver()
    rows: list[Score] = []
    for done, (name, given) in enumerate(listed):
        if progress:
            progress(done, len(listed), name)
        given = as_source(given, encoding)
        run: Callable[..., Routing | Drawing]
        if channel := _channel(given, as_graphs):
            wanted = (channel.clearance or 0) if clearance is None else clearance
            run = partial(route_channel, channel.edges, clearance=wanted)
        else:
            problem = load_problem(given, caller, Additions())
            run = partial(draw, problem, clearance=clearance, buses=buses)
        with located(name):
            scores = [
                _attempt(name, label, partial(run, strategy=strategy, time_limit=time_limit))
                for label, strategy in named.items()
            ]
        scores = judged(scores, named, time_limit)
        results = [score.result for score in scores if score.result]
        if results and isinstance(results[0], Routing):
            brought: Routing | Drawing | None = own_routing(_listed_edges(given), results[0])
        else:
            brought = None if channel else _own_drawing(given, problem)
        if brought:
            scores.append(_score(name, OWN, brought, 0.0))
        size = (
            (len(channel.edges), None)
            if channel
            else (len(problem.graph.edges), len(problem.graph.nodes))
        )
        rows += [replace(score, edges=size[0], nodes=size[1]) for score in scores]
    return Comparison(tuple(named), tuple(rows))


class _StrategyFailed(Exception):
    """A caller's function raised an exception, as opposed to returning invalid tracks."""


class _Guarded:
    """A caller's function under its name in the comparison. Unlike a closure, it can be pickled."""

    def __init__(self, name: str, function: Callable[[Spans], Iterable[int]]) -> None:
        self.__name__, self._function = name, function

    def __call__(self, spans: Spans) -> Iterable[int]:
        try:
            tracks = self._function(spans)
            # A generator raises its exceptions only when it is read.
            return list(islice(tracks, len(spans) + 1)) if isinstance(tracks, Iterator) else tracks
        except Exception as error:
            cause = " ".join(f"{type(error).__name__}: {error}".split())
            raise _StrategyFailed(cause.removesuffix(":")) from error


def _load_solver() -> None:
    """Loading takes a second or so, which should not count as some input's time."""
    # Without the solver, `exact` still settles many inputs, and refuses the others itself.
    with suppress(LayeredRoutingError):
        cp_model("the exact strategy")


def _attempt(name: str, label: str, run: Callable[[], Routing | Drawing]) -> Score:
    start = time.perf_counter()
    try:
        result = run()
    except _StrategyFailed as failure:
        warn(f"{name}: strategy {label} failed: {failure}")
        return Score(name, label, None, None, None, None, None, bends=None, error=str(failure))
    return _score(name, label, result, time.perf_counter() - start)


def _score(name: str, label: str, result: Routing | Drawing, seconds: float) -> Score:
    bends = sum(max(len(route.points) - 2, 0) for route in result.routes)
    figures = result.tracks, 0, result.crossings, result.doglegs
    return Score(name, label, *figures, seconds, result, bends, status=NOT_PROVED)


def _by_name(strategies: Any) -> dict[str, Strategy]:
    if isinstance(strategies, str) or callable(strategies):
        strategies = [strategies]
    if isinstance(strategies, Mapping):
        pairs = [(str(name), strategy) for name, strategy in strategies.items()]
    else:
        pairs = [(strategy_name(each), each) for each in items(strategies, "strategies", MAX_EDGES)]
    named: dict[str, Strategy] = {}
    for name, strategy in pairs:
        with located(f"strategy {shown(name)}"):
            strategy_name(strategy)
        while name == OWN or named.get(name, strategy) != strategy:
            name += "'"
        named[name] = strategy
    if not named:
        raise LayeredRoutingError("strategies must name at least one strategy")
    return {name: _Guarded(name, each) if callable(each) else each for name, each in named.items()}


def _named_inputs(inputs: Any) -> Iterator[tuple[str, Any]]:
    if isinstance(inputs, dict) and not any(
        isinstance(inputs.get(key), list) for key in _DOCUMENT_KEYS
    ):
        yield from ((str(name), given) for name, given in inputs.items())
        return
    many = isinstance(inputs, list | tuple | Iterator)
    listed = list(inputs) if many else [inputs]
    for index, given in enumerate([listed] if listed and _is_edge(listed[0]) else listed):
        path = os.fspath(given) if isinstance(given, str | os.PathLike) else None
        is_path = path and ("{" not in path or os.path.exists(path))
        yield str(path) if is_path else f"input {index}", given


def _is_edge(item: Any) -> bool:
    if isinstance(item, Mapping):
        return "source" in item
    return isinstance(item, list | tuple) and bool(item) and isinstance(item[0], Number | str)


def _channel(given: Any, as_graphs: bool) -> ChannelFile | None:
    """The channel that an input is, or None for a graph."""
    if isinstance(given, Source):
        return read_channel(given) if not as_graphs and is_channel(given) else None
    if isinstance(given, dict):
        if not ("edges" in given and is_channel_document(given)):
            return None
        stored = stored_kind(given) == "routing"
        return ChannelFile(given["edges"], given.get("clearance") if stored else None)
    if isinstance(given, list | tuple):
        ends = [end for edge in given for end in _ends(edge)]
        numbers = sum(isinstance(end, Number) for end in ends)
        return None if as_graphs or 2 * numbers < len(ends) else ChannelFile(list(given))
    return ChannelFile(given) if hasattr(given, "__array__") else None


def _ends(edge: Any) -> Sequence[Any]:
    if isinstance(edge, Mapping):
        return edge.get("source"), edge.get("target")
    return edge[:2] if isinstance(edge, list | tuple) else ()


def _listed_edges(channel: Any) -> Sequence[Any]:
    """The edges of a channel with all that they state, if that may include routes."""
    if isinstance(channel, Source):
        is_json = channel.text.lstrip().startswith(("{", "[")) and '"points"' in channel.text
        channel = parse_json(channel.text) if is_json else ()
    edges = channel.get("edges") if isinstance(channel, dict) else channel
    return edges if isinstance(edges, list | tuple) else ()


def _own_drawing(given: Any, problem: Problem) -> Drawing | None:
    if "dot" not in problem.writers or isinstance(given, dict | Problem):
        return own_drawing(problem)
    # DOT is placed anew whatever it states, so its own layout takes a second reading.
    if _DOT_ROUTE.search(given.text if isinstance(given, Source) else str(given)):
        with suppress(LayeredRoutingError):
            return own_drawing(load_problem(given, Stated(keep_nodes=True), Additions()))
    return None
