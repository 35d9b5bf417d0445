"""``layered-routing route``: one channel in, its routing out."""

import argparse
from typing import Any

from .. import route_channel
from ..errors import located
from ..files.json_syntax import json_text
from ..files.source import read_source
from ..formats.channel_file import read_channel
from .common import (
    Subparsers,
    add_command,
    add_file_argument,
    add_output_options,
    add_routing_options,
    add_track_spacing_option,
    choose_output,
    counted,
    positive,
    report,
)

FORMATS = ("json", "svg")


def register(subparsers: Subparsers) -> None:
    parser = add_command(
        subparsers,
        "route",
        run,
        summary="route the edges of one channel, the gap between two layers",
        examples=[
            "samples/channel.json -o channel.svg",
            "samples/channel.csv --strategy greedy --clearance 5",
        ],
    )
    add_file_argument(parser, "a channel as JSON or CSV")
    add_output_options(parser, FORMATS)
    add_routing_options(parser)
    add_track_spacing_option(parser, "10")
    parser.add_argument(
        "--height",
        type=positive,
        metavar="DISTANCE",
        help="spread the tracks over a channel of this height instead",
    )
    parser.add_argument("--guides", action="store_true", help="draw the tracks in the SVG")
    parser.add_argument(
        "--explain", action="store_true", help="show the edges that force this many tracks"
    )


def run(args: argparse.Namespace) -> int:
    output = choose_output(args, FORMATS)
    source = read_source(args.file, args.encoding)
    channel = read_channel(source)
    with located(source.name):
        routing = route_channel(
            channel.edges,
            strategy=args.strategy,
            clearance=(channel.clearance or 0) if args.clearance is None else args.clearance,
            track_spacing=args.track_spacing or 10,
            height=args.height,
            time_limit=args.time_limit,
        )

    def document() -> dict[str, Any]:
        explanation = {"explanation": routing.explain().to_dict()} if args.explain else {}
        return routing.to_dict() | explanation

    output.write(
        {
            "json": lambda: json_text(document()),
            "svg": lambda: routing.to_svg(guides=args.guides, explain=args.explain),
        }
    )
    verdict = "optimal" if routing.optimal else f"lower bound {routing.lower_bound:,}"
    report(
        f"{counted(len(channel.edges), 'edge')} on {counted(routing.tracks, 'track')} ({verdict})"
    )
    return 0
