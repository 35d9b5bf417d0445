"""dot's main loop, with one more step between reading a graph and laying it out."""

import gc
import os
import signal
import sys
import time
from _thread import start_new_thread
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from typing import NamedTuple, NoReturn

from ..errors import LayeredRoutingError
from ..runtime.cgraph import CGraph, CObject, Context, GraphvizFailure, library
from ..support.limits import read_within_limit
from ..support.progress import on_terminal, step
from .arguments import Arguments
from .deferring import defer
from .messages import Messages, silence
from .outputs import Outputs

# The shapes that Graphviz sizes alike before it slants them.
_UPRIGHT = {"egg": "ellipse", "parallelogram": "diamond"}


class Input(NamedTuple):
    graph: CGraph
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
    # `dataclasses` imports these, and with them a dozen more, for features that we seldom use.
    # One is to make up a docstring for a class that has none.
    defer("inspect")
    defer("copy")
    if sys.platform != "win32":
        # Graphviz links many libraries, and calls few of their functions.
        sys.setdlopenflags(os.RTLD_LAZY)
    try:
        library()
    except LayeredRoutingError as error:
        sys.exit(f"Error: {error}")
    command = Command(Arguments(sys.argv[0], sys.argv[1:]))
    if (status := command.configure()) is not None:
        sys.exit(status)
    # Graphviz has flushed its files, and tidying Python's memory would only take time.
    os._exit(command.run())


def main_as_child() -> NoReturn:
    """`main`, ending as soon as the process does whose id is the first argument."""

    def watch(parent: int) -> None:
        # On Windows a launcher may stand between the two, and the id never changes.
        while os.name != "posix" or os.getppid() == parent:
            time.sleep(0.1)
        os._exit(1)

    start_new_thread(watch, (int(sys.argv.pop(1)),))
    main()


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
        words = [self._arguments.program, *self._arguments.flags]
        self._outputs = Outputs(words)
        status = self._jobs.configure(self._outputs.words)
        self._messages = Messages(quiet=bool(self._arguments.values("q")))
        return status

    def run(self) -> int:
        self._load_fonts()
        quiet = self._arguments.values("q") or self._arguments.values("v")
        with nullcontext() if quiet else on_terminal(), self._outputs.diverting_stdout():
            # All are routed first, because Graphviz cannot pause between the pages of a file.
            routed = [(found, self._route(found)) for found in self._inputs()]
            step("drawing")
            drawn = [self._draw(found, engine) for found, engine in routed]
            library().gvFinalize(self._jobs.handle)
        self._finish(self._outputs, any(drawn) and not self._arguments.values("O"))
        self._note_errors()
        return max(self._status, self._unopened + self._unanswered)

    def _load_fonts(self) -> None:
        """Load them silently: the wheel's Fontconfig warns of the settings of newer systems."""
        with silence(), self._messages.held_back(), suppress(GraphvizFailure):
            self._spare.lay_out(self._spare.read("graph { a }"))

    def _inputs(self) -> Iterator[Input]:
        if self._arguments.values("P"):
            yield Input(CGraph(library().gvPluginsGraph(self._jobs.handle)), "", "<internal>", 0)
            return
        for file in self._arguments.files or (None,):
            step("reading")
            try:
                yield from self._graphs_of(file)
            except OSError as error:
                self._error(f"can't open {file or '<stdin>'}: {error.strerror}")
                self._unopened, self._unanswered = self._unopened + 1, 1
            except LayeredRoutingError as error:
                self._error(f"{file or '<stdin>'}: {error}")

    def _graphs_of(self, file: str | None) -> Iterator[Input]:
        # Imported late, since it loads much of the package, which a call such as -V does not need.
        from ..hosts.graphviz.syntax import check_limits, graphs_in

        with open(0 if file is None else file, "rb") as stream:
            data = read_within_limit(stream)
        text = data.decode("utf-8", "surrogateescape").removeprefix("\ufeff")
        check_limits(text)
        name = " ".join((file or "<stdin>").replace('"', "'").splitlines())
        for number, (line, part) in enumerate(graphs_in(text)):
            # A preprocessor's mark, by which Graphviz's messages name the file and the line.
            part = f'# {line} "{name}"\n{part}'
            try:
                graph = self._jobs.read(part)
            except GraphvizFailure:
                return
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

    def _draw(self, found: Input, engine: str | None) -> bool:
        context, outputs, drawn = self._jobs, None, False
        if self._arguments.values("O"):
            # Graphviz can name its outputs only after the files that it has opened itself.
            context, outputs = Context(), Outputs(self._arguments.naming(found.file, found.number))
            context.configure(outputs.words)
        try:
            as_dot = engine and self._arguments.only_dot
            with _as_it_will_be_read(found.graph) if as_dot else nullcontext():
                context.lay_out(found.graph, engine or self._arguments.engine)
            drawn = not library().gvRenderJobs(context.handle, found.graph.handle)
        except GraphvizFailure:
            self._status = 1
        if outputs:
            library().gvFinalize(context.handle)
            context.close()
            self._finish(outputs, drawn)
        return drawn

    def _finish(self, outputs: Outputs, drawn: bool) -> None:
        for failure in outputs.finish(drawn):
            self._error(failure)

    def _error(self, cause: str) -> None:
        self._messages.say(f"Error: {self._arguments.program}: {cause}")
        self._status = max(self._status, 1)

    def _note_errors(self) -> None:
        self._messages.flush()
        self._status = max(self._status, library().agreseterrors())


@contextmanager
def _as_it_will_be_read(graph: CGraph) -> Iterator[None]:
    """Graphviz would write a node's size with its rings and its slant, and add them again when it
    reads it. So during the layout the node has neither.

    It computes the `bb` from those sizes, so a background as large as ours keeps the nodes inside.
    """
    changes = [(node, plain) for node in graph.nodes if (plain := _plainer(node))]
    stated = [(node, {name: node[name] for name in plain}) for node, plain in changes]
    for node, plain in changes:
        node.update(plain)
    background = graph["_background"]
    if changes:
        graph["_background"] = f"L 2 {graph['bb'].replace(',', ' ')} {background}"
    yield
    graph.update({"_background": background})
    for node, attributes in stated:
        node.update(attributes)


def _plainer(node: CObject) -> dict[str, str]:
    shape, rings, found = node["shape"], node["peripheries"], {}
    if rings not in ("", "0", "1") or (not rings and shape.startswith(("double", "triple"))):
        found["peripheries"] = "1"
    if shape == "polygon" and (node["skew"] or node["distortion"]):
        found |= {"skew": "", "distortion": ""}
        shape = "parallelogram" if node["sides"] in ("", "4") else shape
    if shape in _UPRIGHT:
        found["shape"] = _UPRIGHT[shape]
    return found
