"""The titles of containers. Ours slide along their border, but D2's have three places there.

If lines or labels cover all three, the container grows until a corner is free. Any line that
still crosses a title is routed again.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ...geometry import Box, hull, spanning
from .connections import Connection
from .shapes import GAP, Shape

# A line that comes this near to a title seems to touch it.
_AIR = 2


def room_for_titles(
    root: Shape, connections: Sequence[Connection]
) -> dict[Shape, tuple[str, float]]:
    """For each container whose title has no free place, a side and how far it should give way."""
    parts = [box for line in connections if line.is_visible for box in _ink(line)]
    found = {}
    for shape in _containers(root):
        if shape.is_sized or not (places := _places(shape)):
            continue
        near = [*filter(hull(places.values()).grown(_AIR).meets, parts)]
        if not all(any(map(box.grown(_AIR).meets, near)) for box in places.values()):
            continue
        ink = hull(near)
        wanted = {}
        if box := places.get("INSIDE_TOP_LEFT"):
            wanted["left"] = box.right + 2 * GAP - max(ink.left, shape.box.left)
        if box := places.get("INSIDE_TOP_RIGHT"):
            wanted["right"] = min(ink.right, shape.box.right) + 2 * GAP - box.left
        if wanted:
            found[shape] = min(wanted.items(), key=lambda entry: entry[1])
    return found


def _ink(line: Connection) -> Iterator[Box]:
    yield from map(spanning, pairwise(line.points))
    yield from line.end_label_boxes()
    if label := line.label_box():
        yield label


def choose_titles(root: Shape, connections: Sequence[Connection]) -> None:
    """Connections that still cross a title lose their routes."""
    lines = [connection for connection in connections if connection.is_visible]
    for shape in _containers(root):
        if places := _places(shape):
            shape.data["labelPosition"] = _best(places, lines)
        for connection in _crossing([box for _, box in shape.captions()], lines):
            connection.put([])


def _containers(root: Shape) -> Iterator[Shape]:
    for shape in root.descendants():
        if shape.children and not any(around.is_sealed for around in shape.lineage()):
            yield shape


def _places(shape: Shape) -> dict[str, Box]:
    """Those that a title may take, if we choose. It covers the icon only if it must."""
    if not (size := shape.text) or shape.attributes.get("labelPosition"):
        return {}
    words = ["LEFT"] if shape.kind == "code" else ["CENTER", "LEFT", "RIGHT"]
    places = {where: shape.caption_box(where, size) for where in (f"INSIDE_TOP_{w}" for w in words)}
    icons = [box for _, box in shape.captions()[1:]]
    return {where: box for where, box in places.items() if not any(map(box.meets, icons))} or places


def _best(places: dict[str, Box], lines: Sequence[Connection]) -> str:
    end_labels = [box for line in lines for box in line.end_label_boxes()]

    def cost(where: str) -> tuple[int, int]:
        box = places[where]
        near = _crossing([box._replace(left=box.left - GAP, right=box.right + GAP)], lines)
        return len(_crossing([box], near)) + sum(map(box.meets, end_labels)), len(near)

    return min(places, key=cost)


def _crossing(boxes: Sequence[Box], connections: Sequence[Connection]) -> list[Connection]:
    """The connections whose line or label touches one of the boxes."""
    found = []
    for connection in connections:
        label, points = connection.label_box(), connection.points
        if any(box.grown(_AIR).meets_path(points) or (label and label.meets(box)) for box in boxes):
            found.append(connection)
    return found
