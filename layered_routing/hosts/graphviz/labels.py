"""What a label says, and how much room Graphviz needs to draw it."""

from collections.abc import Iterator, Mapping
from itertools import chain, repeat
from math import cos, radians, sin

from ...files.numbers import as_length
from ...formats.dot_text import MARKUP, plain_text, record_fields
from ...geometry import Box, Point, hull, spanning
from ...geometry.text import text_size
from ...model.graph import Label
from .fields import fields_of, is_record
from .layout import Item

# For each kind of label, the attribute that holds its centre, and its drawing operations.
KINDS = {
    "label": ("lp", "_ldraw_"),
    "xlabel": ("xlp", "_ldraw_"),
    "taillabel": ("tail_lp", "_tldraw_"),
    "headlabel": ("head_lp", "_hldraw_"),
}
_DOT_FONT_SIZE = 14
_LABEL_ANGLE, _LABEL_DISTANCE = -25, 10
# How far a line of text reaches above and below its baseline, in ems.
_ASCENT, _DESCENT = 0.95, 0.28


def is_html(item: Item, kind: str) -> bool:
    """JSON from elsewhere does not say. There it goes by tags that are not drawn as text."""
    if item["_html"]:
        return kind in item["_html"].split()
    tag = MARKUP.search(item[kind])
    return bool(tag and not any(tag[0] in step["text"] for step in item.parts(KINDS[kind][1])))


def label_text(item: Item, kind: str, names: Mapping[str, str]) -> str:
    r"""A label as plain text. `names` are what escapes such as ``\N`` stand for."""
    text, markup = item[kind], is_html(item, kind)
    if kind == "label" and is_record(item) and not markup:
        levels: dict[float, list[str]] = {}
        tops = chain((box.top for _, box in fields_of(item)), repeat(0))
        for (_, field), top in zip(record_fields(text), tops):
            levels.setdefault(top, []).append(field.removesuffix(r"\l"))
        text = "\n".join(" | ".join(levels[top]) for top in sorted(levels))
    return plain_text(text, names, markup=markup)


def read_label(item: Item, kind: str, names: Mapping[str, str]) -> Label | None:
    """The label where dot put it: the box of its ink, if the layout has drawing operations."""
    if not item[kind].strip():
        return None
    text = label_text(item, kind, names)
    place, steps = KINDS[kind]
    x, y = item.point(item[place], place) if item[place] else (0, 0)
    # A label and an xlabel come in one list of operations, with nothing to tell them apart.
    mixed = steps == "_ldraw_" and item["label"] and item["xlabel"]
    if item[place] and not mixed and (inked := [box for box, _ in ink(item.parts(steps))]):
        box = hull(inked)
        (x, y), width, height = box.center, box.width, box.height
    else:
        size = item.number("fontsize", _DOT_FONT_SIZE)
        width, height = text_size(
            text, size if steps == "_ldraw_" else item.number("labelfontsize", size)
        )
        width = max((step.number("width", 0) for step in item.parts(steps)), default=0) or width
    width, height = round(width, 2), round(height, 2)
    return Label(text, width, height, x - width / 2, y - height / 2)


def end_label_offset(edge: Item, direction: str | None) -> Point | None:
    """The place that `labelangle` and `labeldistance` give in polar form, if either is stated."""
    if not (edge["labelangle"] or edge["labeldistance"]):
        return None
    angle = radians(edge.number("labelangle", _LABEL_ANGLE, least=-180))
    distance = _LABEL_DISTANCE * min(edge.number("labeldistance", 1), 1e6)
    # dot mirrors the finished drawing for these directions, and the angle with it.
    return distance * cos(angle), distance * sin(-angle if direction in ("up", "left") else angle)


def anchor(item: Item, kind: str, read: Box, now: Box) -> Point:
    """The position that moves a label's ink, which blank lines put off centre, to a new box."""
    place = KINDS[kind][0]
    x, y = item.point(item[place], place) if item[place] else read.center
    return x + now.center[0] - read.center[0], y + now.center[1] - read.center[1]


def ink(steps: list[Item]) -> Iterator[tuple[Box, bool]]:
    """The box of each figure and of each line of text, and whether it is text."""
    size: float = _DOT_FONT_SIZE
    for step in steps:
        operation = step["op"]
        if step.has("points") and (points := step.points()):
            yield spanning(points), False
        elif operation == "F":
            size = as_length(step["size"], "size")
        elif operation == "T" and step["text"].strip():
            (x, y), width = step.point(step.listed("pt"), "pt"), as_length(step["width"], "width")
            left = x - width * {"l": 0, "r": 1}.get(step["align"], 0.5)
            yield Box(left, y - _ASCENT * size, left + width, y + _DESCENT * size), True
