"""What Graphviz does before we place a graph: it ranks the nodes, and measures all that it draws.

dot stops after its first phase, which gives the ranks. Then Graphviz draws everything in a heap
around the origin, and the JSON of that drawing has each size and outline. This runs in the worker.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ...runtime.cgraph import LABELS, CGraph, Context, library
from .fields import painted
from .jobs import Original
from .layout import GRAPHVIZ_KEYS, Item
from .syntax import graphs_in, quoted

# These would stretch, turn or repack the drawing, or merge or cut its edges.
_WITHHELD = (
    *("ratio", "size", "rotate", "landscape", "orientation", "page", "viewport", "aspect"),
    *("concentrate", "compound", "pack", "packmode", "layers", "layerselect", "phase"),
)
NOTED = ("concentrate", "compound", "layers", "ratio", "size", "aspect", "pack", "packmode")
"""Those of them that bear on our work. The JSON has each under its name with an underscore."""
# The ranks do not depend on these. They cost dot time, and samehead or sametail can make it fail.
_NOT_FOR_RANKING = (
    *(*LABELS, "shape", "image", "shapefile"),
    *("tailport", "headport", "sametail", "samehead"),
)
# Both tips lie in both nodes, and each arrowhead points along the y axis.
# The line needs some length, or Graphviz computes NaN for a tapered edge.
_EDGE_IN_THE_HEAP = "s,0,0 e,0,0 0,1 0,1.01 0,1.02 0,1.03"
_FAR_FROM_THE_HEAP = "-9000,9000"


class Measured(NamedTuple):
    json: bytes
    given: bool
    """Whether it has the author's positions."""
    warnings: list[str]


def measure(
    context: Context, original: Original, keep: bool, same_layer: Sequence[Sequence[str]] = ()
) -> Measured:
    """Graphviz's JSON. With `keep`, it has the author's positions if it can.

    Otherwise each node has its `_rank`, and each cluster the numbers of its `_members`.
    """
    graph = original.read(context)
    if not original.verbatim:
        from .vetting import vet

        vet(graph)
    warnings = original.make_safe(graph)
    given = keep and all(node["pos"] for node in graph.nodes)
    _annotate(graph)
    graph.update(dict.fromkeys(_WITHHELD, ""))
    if graph.has("layers"):
        # With an empty list Graphviz would draw nothing, and with one layer it draws all.
        graph["layers"] = "one"
    graph.update({"layout": "nop2", "splines": "line", "notranslate": "true"})
    if not given:
        _rank(graph, _with_rank_sets(original, same_layer).read(context), context)
        _heap(graph)
    return Measured(context.render(graph, "json"), given, warnings)


def _with_rank_sets(original: Original, same_layer: Sequence[Sequence[str]]) -> Original:
    if not same_layer:
        return original
    sets = "".join(f"{{rank=same; {' '.join(map(quoted, names))}}}" for names in same_layer)
    end = len(next(graphs_in(original.text))[1]) - 1
    # Without newrank, dot would take such nodes out of their clusters.
    return original._replace(text=f"{original.text[:end]}\nnewrank=true; {sets}}}")


def _rank(graph: CGraph, copy: CGraph, context: Context) -> None:
    """Have dot rank a `copy` of the graph, and note the result in the graph itself."""
    copy.update(dict.fromkeys(_WITHHELD, "") | {"layout": "dot", "phase": "1"})
    if Item({"lanes": copy["lanes"]}).flag("lanes"):
        # Lanes run side by side, but dot would rank each cluster by itself, as one block.
        copy["newrank"] = "true"
    edges = (edge for parallel in copy.edges.values() for edge in parallel)
    labelled = next((edge for edge in edges if edge["label"]), None)
    for part, name in copy.attributes(_NOT_FOR_RANKING):
        part[name] = ""
    if labelled:
        # If any edge has a label, dot doubles all lengths, which changes how it breaks ties.
        labelled["label"] = " "
    for place, subgraph in enumerate(copy.subgraphs):
        subgraph["_place"] = str(place)
    context.lay_out(copy)
    ranks = [int(node["rank"]) for node in copy.nodes]
    filled, layer, layers = sorted(set(ranks)), 0, {}
    for before, rank in zip([*filled[:1], *filled], filled):
        layer += (rank - before + 1) // 2 if labelled else rank - before
        layers[rank] = layer
    for node, rank in zip(graph.nodes, ranks):
        node["_rank"] = str(layers[rank])
    # dot has taken from each cluster the nodes that another cluster or a rank set claims.
    number, subgraphs = {node.handle: k for k, node in enumerate(copy.nodes)}, graph.subgraphs
    for subgraph in copy.subgraphs:
        if subgraph["_place"] and int(subgraph["_place"]) < len(subgraphs):
            members = (str(number[node.handle]) for node in CGraph(subgraph.handle).nodes)
            subgraphs[int(subgraph["_place"])]["_members"] = " ".join(members) or "none"
    library().gvFreeLayout(context.handle, copy.handle)
    copy.close()


def _heap(graph: CGraph) -> None:
    graph.update({"bb": "0,0,1,1", "lp": "0,0"})
    for node in graph.nodes:
        node.update({"pos": "0,0", "xlp": _FAR_FROM_THE_HEAP if node["xlabel"] else ""})
    edges = [edge for parallel in graph.edges.values() for edge in parallel]
    for edge in edges:
        edge["pos"] = _EDGE_IN_THE_HEAP
    for kind, place in zip(LABELS, ("lp", "xlp", "tail_lp", "head_lp")):
        if edges and edges[0].has(kind):
            for edge in edges:
                if edge[kind]:
                    edge[place] = "0,0"
    for subgraph in graph.subgraphs:
        subgraph.update({"bb": "0,0,1,1", "lp": "0,0"})


def _annotate(graph: CGraph) -> None:
    """Note in attributes of our own what the JSON would not tell, and mark the cells of tables."""
    graph.update({f"_{name}": graph[name] for name in NOTED})
    html = defaultdict(list)
    for part, kind in graph.attributes(LABELS):
        if part.is_html(kind):
            html[part.handle].append(kind)
    for part in graph.parts():
        part["_html"] = " ".join(html[part.handle]) or "none"
    for place, subgraph in enumerate(graph.subgraphs):
        subgraph["_place"] = str(place)
    for node in graph.nodes:
        node.update({"_width": node["width"], "_height": node["height"]})
        if node["shape"] == "Mrecord":
            # It is drawn alike, but only for a record does Graphviz report the fields.
            node.update({"shape": "record", "style": f"rounded,{node['style']}".rstrip(",")})
    for edges in graph.edges.values():
        for edge in edges:
            name = edge.name
            edge.update({"_key": "" if name.startswith("%") else name})
    for part, name in graph.attributes(["labelfloat"]):
        part[name] = ""
    # The JSON would list these beside Graphviz's own keys of the same names.
    for part, name in graph.attributes(["name", "_subgraph_cnt", *GRAPHVIZ_KEYS]):
        part[name] = ""
    has_ports = any(part[name] for part, name in graph.attributes(["tailport", "headport"]))
    for node in graph.nodes if has_ports else ():
        if node.is_html("label") and "port" in node["label"].lower():
            node.set_html("label", painted(node["label"]))
