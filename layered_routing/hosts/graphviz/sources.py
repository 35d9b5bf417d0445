"""DOT as `draw` takes it: with the caller's clusters and bands, and ids compared as in any file."""

import re
from dataclasses import replace
from unicodedata import is_normalized, normalize

from ...errors import LayeredRoutingError, located
from ...files.source import Source
from ...formats.additions import Additions
from ...formats.grouping import HAS_CLUSTERS, Clusters, clusters_by, listed_clusters
from ...formats.record import warn_of_lookalikes
from ...model.checks import checked_graph
from ...model.graph import Node
from ...model.hierarchy import ROOT
from ...model.pool import Pool
from ...model.problem import Problem
from ...model.settings import Stated
from .reading import dot_nodes, read_dot
from .syntax import graphs_in, quoted

_CLUSTER = re.compile(r'\bsubgraph\s+"?cluster|\bcluster\s*=\s*"?true', re.I)


def read_dot_source(source: Source, caller: Stated, added: Additions) -> Problem:
    if added.clusters:
        source = _with_clusters(source, added.clusters)
    if added.title is not None:
        source = _appended(source, f"label={_literal(added.title)}; labelloc=t")
    # dot compares ids byte by byte, but whoever typed them cannot see the normal form.
    if source.is_file and not is_normalized("NFC", source.text):
        names = dot_nodes(source, None)
        if len({normalize("NFC", name) for name in names}) < len(names):
            source = replace(source, text=normalize("NFC", source.text))
    problem = read_dot(source, caller, added.same_layer)
    if source.is_file:
        warn_of_lookalikes(problem.graph.nodes, source.name)
    return _with_bands(problem, source, added) if added.has_bands else problem


def _with_bands(problem: Problem, source: Source, added: Additions) -> Problem:
    from ...formats.bands import with_bands

    asked = (name for name in (added.lanes, added.stages) if isinstance(name, str))
    values = {name: dot_nodes(source, name) for name in asked}
    with located(source.name):
        if problem.pool and added.lanes is not None:
            raise LayeredRoutingError("this graph has lanes of its own, so no others can be added")
        problem = replace(problem, pool=problem.pool or Pool(turns_titles=False))
        return with_bands(problem, added.lanes, added.stages, values.__getitem__)


def _with_clusters(source: Source, asked: Clusters) -> Source:
    """Written into the text, so that Graphviz places and draws them as its own."""
    values = dot_nodes(source, asked if isinstance(asked, str) else None)
    with located(source.name):
        if _CLUSTER.search(source.text):
            raise LayeredRoutingError(HAS_CLUSTERS)
        wanted = clusters_by(asked, values) if isinstance(asked, str) else listed_clusters(asked)
        graph = checked_graph([Node(name, 0, 0, 0, 0) for name in values], (), wanted)
    texts: dict[int, str] = {}
    for k, names in graph.hierarchy.inside_out(values).items():
        body = " ".join(texts.pop(child) for child in graph.hierarchy.children[k])
        if k != ROOT:
            cluster = graph.clusters[k]
            title = _literal(str(cluster.label))
            members = "; ".join(quoted(str(name)) for name in names)
            head = f"subgraph {quoted(str(cluster.id))}"
            body = f"{head} {{cluster=true; label={title}; {body} {members}}}"
        texts[k] = body
    return _appended(source, texts[ROOT])


def _literal(text: str) -> str:
    """A label that Graphviz shows as it is."""
    return quoted(text.replace("\\", "\\\\").replace("&", "&amp;"))


def _appended(source: Source, statements: str) -> Source:
    """At the end of the graph, attributes do not pass on to its subgraphs."""
    end = len(next(graphs_in(source.text))[1]) - 1
    return replace(source, text=f"{source.text[:end]}\n{statements}\n{source.text[end:]}")
