"""The files that a graph makes Graphviz read. PNG and PDF would hold a copy of each."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from ...errors import LayeredRoutingError
from ...runtime.cgraph import LABELS, CGraph
from ...support.values import shown
from .markup import tags


def search_also(graph: CGraph, folders: Sequence[str]) -> None:
    """Add to `imagepath` those of the `folders` that have an image which dot would not find."""
    for name in _image_names(graph):
        for folder in folders:
            if not _existing(name, graph["imagepath"]) and _existing(name, folder):
                graph["imagepath"] = (graph["imagepath"] or os.curdir) + os.pathsep + folder


def confine_images(graph: CGraph, folders: Sequence[str]) -> None:
    """Refuse an image that lies, once links are followed, under none of the `folders`.

    One that is missing is refused alike, or the answer would tell which files exist elsewhere.
    """
    roots = [os.path.realpath(folder) for folder in folders]
    imagepath = graph["imagepath"]
    for name in _image_names(graph):
        for path in _existing(name, imagepath) or _candidates(name, imagepath):
            if not any(map(Path(os.path.realpath(path)).is_relative_to, roots)):
                raise LayeredRoutingError(
                    f"the picture {shown(name)} lies outside the file's folder and the current "
                    "one; allow its folder with image_folders= or --image-folder"
                )


def _image_names(graph: CGraph) -> list[str]:
    names = [node[attribute] for node in graph.nodes for attribute in ("image", "shapefile")]
    for part in graph.parts():
        for kind in filter(part.is_html, LABELS):
            names += _sources(part[kind])
    return [name for name in dict.fromkeys(names) if name]


def _sources(markup: str) -> Iterator[str]:
    for tag, attributes in tags(markup):
        if tag == "img":
            yield from (value for name, value in attributes if name == "src")


def _candidates(name: str, imagepath: str) -> list[str]:
    """The paths that Graphviz tries. To it, an empty entry of `imagepath` may mean the root."""
    if not imagepath or name.startswith(os.sep):
        return [name]
    return [folder + os.sep + name for folder in imagepath.split(os.pathsep)]


def _existing(name: str, imagepath: str) -> list[str]:
    return [path for path in _candidates(name, imagepath) if os.path.exists(path)]
