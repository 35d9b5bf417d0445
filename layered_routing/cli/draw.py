"""``layered-routing draw``: a graph in, its drawing out."""

import argparse

from .. import draw
from ..model.drawing import HOST_FORMATS, check_format, formats_with
from ..model.settings import SIDE_RULES, Stated
from ..model.style import CORNERS
from ..support.progress import step
from .common import Outcome, Parser, aspect, counted, non_negative, picture_options

SUMMARY = "draw a graph with right-angled edges, placing it first if it has no positions"
EXAMPLES = [
    "samples/build.graphml -o build.svg",
    "samples/team.csv --merge-ports --direction right -o team.svg",
]
_FORMATS = formats_with(HOST_FORMATS)
# These have the same names in `draw`.
_OPTIONS = (
    *("node_size", "clearance", "track_spacing", "layer_spacing"),
    *("buses", "merge_ports", "separate_edges", "keep_nodes", "sides", "align", "y_up"),
    *("time_limit", "previous", "encoding", "title", "aspect", "keep_order", "same_layer"),
    *("image_folders", "lanes", "stages"),
)


def add_arguments(parser: Parser) -> None:
    parser.add_file_argument(
        "GraphML, DOT, an edge list, or JSON (node-link, ELK, dagre, React Flow)"
    )
    parser.add_output_options(*_FORMATS, by_input=True)
    parser.add_routing_options()
    parser.add_graph_options(buses="where the nodes lie in layers, but not for ELK's")
    parser.add_track_spacing_option("the file's own, else 10")
    parser.add_argument(
        "--y-up", action="store_true", help="y grows upward in the positions that the file gives"
    )
    parser.add_value(
        "--cluster-by",
        "ATTRIBUTE",
        "draw a box around the nodes that have the same value of this attribute",
    )
    parser.add_value(
        "--lanes", "ATTRIBUTE", "a swimlane along the flow for each value of this attribute"
    )
    parser.add_value(
        "--stages", "ATTRIBUTE", "a band across the flow for each value of this attribute"
    )
    parser.add_value(
        "--aspect",
        "RATIO",
        "the width / height to aim for, or false to neither pack nor wrap (default: to fit a page)",
        aspect,
    )
    parser.add_switch("--keep-order", "keep each layer in the order of the file")
    parser.add_argument(
        "--same-layer",
        action="append",
        type=lambda names: names.split(","),
        metavar="A,B",
        help="put these nodes in one layer, in this order; may be given several times",
    )
    parser.add_value(
        "--previous",
        "FILE",
        "the drawing's JSON from before an edit, whose routes change only where they must",
    )
    parser.add_value(
        "--layer-spacing",
        "DISTANCE",
        "the least gap between two layers (default: the file's own, else 30)",
        non_negative,
    )
    parser.add_argument(
        "--image-folder",
        action="append",
        dest="image_folders",
        metavar="FOLDER",
        help="let DOT read pictures from this folder too; may be given several times",
    )
    parser.add_value("--title", "TEXT", "a heading (default: the graph's own)")
    parser.add_switch("--jumps", "draw a small hop at each crossing")
    parser.add_choice(
        "--corners",
        CORNERS,
        "round, with curved joins (the default), or square, with a dot at each junction",
    )
    parser.add_picture_options()
    parser.add_switch(
        "--merge-ports", "give each node one port for its edges in, and one for those out"
    )
    parser.add_switch("--separate-edges", "give every edge its own line, even at one port")
    parser.add_choice(
        "--sides",
        SIDE_RULES,
        "the sides of a node that edges may use (default: all, but flow for ELK's layouts)",
    )
    parser.add_switch(
        "--align", "move nodes across the flow to line them up (the default where we placed them)"
    )
    parser.add_switch(
        "--keep-nodes",
        "move no node, and spread the tracks over the gaps (the default for ELK input)",
    )


def run(args: argparse.Namespace) -> Outcome:
    if args.to not in _FORMATS:
        _refuse_format(args)
    options = {name: getattr(args, name) for name in _OPTIONS}
    drawing = draw(args.file, args.direction, args.strategy, clusters=args.cluster_by, **options)
    step("drawing")
    output = drawing.export(
        args.to, jumps=args.jumps, corners=args.corners, **picture_options(args)
    )
    sizes = counted(len(drawing.nodes), "node"), counted(len(drawing.routes), "edge")
    return Outcome(output, [f"{sizes[0]} and {sizes[1]} on {counted(drawing.tracks, 'track')}"])


def _refuse_format(args: argparse.Namespace) -> None:
    """The graph is read to learn which formats it can have, but it is not drawn."""
    from ..formats.additions import Additions
    from ..loading import as_source, load_problem

    source = as_source(args.file, args.encoding)
    problem = load_problem(source, Stated(), Additions(clusters=args.cluster_by))
    check_format(args.to, formats_with(problem.writers))
