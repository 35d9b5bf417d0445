"""``layered-routing route``: one channel in, its routing out."""

import argparse

from .. import route_channel
from ..channel.routing import ROUTING_FORMATS
from ..errors import located
from ..files.source import read_source
from ..formats.channel_file import read_channel
from ..support.progress import step
from .common import Outcome, Parser, counted, picture_options, positive

SUMMARY = "route the edges of one channel, the gap between two layers"
EXAMPLES = [
    "samples/channel.json -o channel.svg",
    "samples/channel.csv --strategy greedy --clearance 5",
]


def add_arguments(parser: Parser) -> None:
    parser.add_file_argument("a channel as JSON or CSV")
    parser.add_output_options(*ROUTING_FORMATS)
    parser.add_routing_options()
    parser.add_track_spacing_option("10")
    parser.add_value(
        "--height", "DISTANCE", "spread the tracks over a channel of this height instead", positive
    )
    parser.add_argument("--guides", action="store_true", help="draw the tracks in the picture")
    parser.add_argument(
        "--explain", action="store_true", help="show the edges that force this many tracks"
    )
    parser.add_picture_options()


def run(args: argparse.Namespace) -> Outcome:
    source = read_source(args.file, args.encoding)
    channel = read_channel(source)
    step("assigning tracks")
    with located(source.name):
        routing = route_channel(
            channel.edges,
            strategy=args.strategy,
            clearance=(channel.clearance or 0) if args.clearance is None else args.clearance,
            track_spacing=args.track_spacing or 10,
            height=args.height,
            time_limit=args.time_limit,
        )
    verdict = "optimal" if routing.optimal else f"lower bound {routing.lower_bound:,}"
    edges, tracks = counted(len(channel.edges), "edge"), counted(routing.tracks, "track")
    summary = [f"{edges} on {tracks} ({verdict})"]
    step("drawing")
    output = routing.export(
        args.to, guides=args.guides, explain=args.explain, **picture_options(args)
    )
    return Outcome(output, summary)
