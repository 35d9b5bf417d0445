"""A job for the worker, in a module that loads quickly there."""

from layered_routing.runtime.library import Graphviz

# dot is told to look for fewer crossings for minutes on end.
_EDGES = " ".join(f"a{k} -> b{k * step % 41};" for k in range(41) for step in (1, 3, 7, 13))


def _lay_out(context):
    context.lay_out(context.read(f"digraph {{ mclimit=1000000; {_EDGES} }}"))


def endless():
    Graphviz().run("read the graph", _lay_out)
