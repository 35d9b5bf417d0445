"""A caller's clusters, written into DOT text so that Graphviz places and draws them as its own."""

import re
from dataclasses import replace

from ..errors import LayeredRoutingError, located
from ..files import Source
from ..formats.grouping import HAS_CLUSTERS, Clusters, clusters_by, listed_clusters
from ..model.checks import checked_graph
from ..model.graph import Node
from ..model.hierarchy import ROOT
from ..placement.enclosing import inside_out
from .graphviz import dot_nodes
from .graphviz.syntax import graphs_in, quoted

_CLUSTER = re.compile(r'\bsubgraph\s+"?cluster|\bcluster\s*=\s*"?true', re.I)


def with_clusters(source: Source, asked: Clusters) -> Source:
    values = dot_nodes(source, asked if isinstance(asked, str) else None)
    with located(source.name):
        if _CLUSTER.search(source.text):
            raise LayeredRoutingError(HAS_CLUSTERS)
        wanted = clusters_by(asked, values) if isinstance(asked, str) else listed_clusters(asked)
        nodes = [Node(name, 0, 0, 0, 0) for name in values]
        graph = checked_graph(nodes, (), wanted)
    texts: dict[int, str] = {}
    for k, names, children in inside_out(nodes, graph.hierarchy):
        body = " ".join(texts.pop(child) for child in children)
        if k != ROOT:
            cluster = graph.clusters[k]
            title = quoted(str(cluster.label).replace("\\", "\\\\"))
            members = "; ".join(quoted(str(name)) for name in names)
            head = f"subgraph {quoted(str(cluster.id))}"
            body = f"{head} {{cluster=true; label={title}; {body} {members}}}"
        texts[k] = body
    end = len(next(graphs_in(source.text))[1]) - 1
    return replace(source, text=f"{source.text[:end]}\n{texts[ROOT]}\n{source.text[end:]}")
