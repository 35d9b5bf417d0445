"""dot's main loop, with one more step between reading a graph and laying it out."""

import gc
import os
import signal
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple, NoReturn

from ..errors import LayeredRoutingError
from ..runtime.cgraph import Context, Graph, GraphvizFailure, Part, library
from .arguments import Arguments
from .messages import Messages, silence


class Input(NamedTuple):
    graph: Graph
    text: str
    file: str | None
    number: int
    """Its place in the file, from 0."""


def main() -> NoReturn:
    # As for any C program, and at once even while Graphviz is at work.
    for name in ("SIGINT", "SIGPIPE"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.SIG_DFL)
    # Builds call us hundreds of times. Collecting during the imports finds nothing to free.
    gc.set_threshold(500_000)
    try:
        library()
    except LayeredRoutingError as error:
        sys.exit(f"Error: {error}")
    command = Command(Arguments(sys.argv[0], sys.argv[1:]))
    if (status := command.configure()) is not None:
        sys.exit(status)
    # Graphviz has flushed its files, and tidying Python's memory would only take time.
    os._exit(command.run())


class Command:
    def __init__(self, arguments: Arguments) -> None:
        self._arguments = arguments
        # Both now, since making a context undoes -Nlabel. The first holds the jobs of -T and -o.
        self._jobs, self._spare = Context(), Context()
        self._status = 0
        # dot counts the files that it cannot open, and one more unless it draws a graph after them.
        self._unopened = self._unanswered = 0

    def configure(self) -> int | None:
        library().agseterrf(None)
        status = self._jobs.configure([self._arguments.program, *self._arguments.flags])
        self._messages = Messages(quiet=bool(self._arguments.values("q")))
        return status

    def run(self) -> int:
        self._load_fonts()
        # All are routed before any is drawn: Graphviz cannot pause between the pages of a file.
        for found, engine in [(found, self._route(found)) for found in self._inputs()]:
            self._draw(found, engine)
        library().gvFinalize(self._jobs.handle)
        self._note_errors()
        return max(self._status, self._unopened + self._unanswered)

    def _load_fonts(self) -> None:
        """Unheard, since the wheel's Fontconfig finds fault with the settings of newer systems."""
        with silence(), self._messages.held_back(), suppress(GraphvizFailure):
            self._spare.lay_out(self._spare.read("graph { a }"))

    def _inputs(self) -> Iterator[Input]:
        # Only now, since it loads most of the package, which a call such as -V does not need.
        from ..hosts.graphviz.syntax import graphs_in

        if self._arguments.values("P"):
            yield Input(Graph(library().gvPluginsGraph(self._jobs.handle)), "", "<internal>", 0)
            return
        for file in self._arguments.files or (None,):
            try:
                with open(0 if file is None else file, "rb") as stream:
                    text = stream.read().decode("utf-8", "surrogateescape").removeprefix("\ufeff")
            except OSError as error:
                cause = f"can't open {file or '<stdin>'}: {error.strerror}"
                self._messages.say(f"Error: {self._arguments.program}: {cause}")
                self._unopened, self._unanswered = self._unopened + 1, 1
                continue
            name = " ".join((file or "<stdin>").replace('"', "'").splitlines())
            for number, (line, part) in enumerate(graphs_in(text)):
                # A preprocessor's mark, by which Graphviz's messages name the file and the line.
                part = f'# {line} "{name}"\n{part}'
                try:
                    graph = self._jobs.read(part)
                except GraphvizFailure:
                    break
                finally:
                    self._note_errors()
                self._unanswered = 0
                yield Input(graph, part, file, number)

    def _route(self, found: Input) -> str | None:
        """Fill in the positions if the graph is one for us. Returns the engine that keeps them."""
        graph, stated = found.graph, found.graph["layout"]
        ours = (stated or self._arguments.engine) == "dot" and self._arguments.needs_layout
        # With these the author asks for no edges, or for half a layout.
        declined = graph["phase"] or (
            graph.has("splines") and graph["splines"].lower() in ("", "none")
        )
        named = graph.has("layout")
        if ours and found.text and graph.nodes and not declined:
            try:
                from .routing import routed

                picture = self._arguments.only_pictures
                routed(found.text, self._spare, self._messages, picture).apply(graph)
            except Exception as error:  # whatever it is, the build must go on
                known = isinstance(error, LayeredRoutingError | GraphvizFailure)
                cause = str(error) if known else repr(error)
                place = found.file or "<stdin>"
                self._messages.warn(f"{place} is drawn with dot's own edges: {cause}")
            else:
                # -Tdot writes a `layout` that was stated, and Graphviz refuses an empty one.
                engine = graph["layout"]
                graph["layout"] = engine if named else ""
                return engine
        return None

    def _draw(self, found: Input, engine: str | None) -> None:
        context = self._jobs
        if by_name := self._arguments.values("O"):
            # Graphviz can name its outputs only after the files that it has opened itself.
            context = Context()
            context.configure(self._arguments.naming(found.file, found.number))
        try:
            with _without_rings(found.graph.nodes if engine and self._arguments.only_dot else ()):
                context.lay_out(found.graph, engine or self._arguments.engine)
            library().gvRenderJobs(context.handle, found.graph.handle)
        except GraphvizFailure:
            self._status = 1
        if by_name:
            library().gvFinalize(context.handle)
            context.close()

    def _note_errors(self) -> None:
        self._messages.flush()
        self._status = max(self._status, library().agreseterrors())


@contextmanager
def _without_rings(nodes: Iterable[Part]) -> Iterator[None]:
    """Graphviz would write a node's size with its rings, and add them again when it reads it."""
    ringed = {
        node: count
        for node in nodes
        if (count := node["peripheries"]) not in ("0", "1")
        if count or node["shape"].startswith(("double", "triple"))
    }
    for node in ringed:
        node["peripheries"] = "1"
    yield
    for node, count in ringed.items():
        node["peripheries"] = count
