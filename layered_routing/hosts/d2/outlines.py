"""The outlines that D2 draws, and the room that they leave inside, in its pixels."""

from math import cos, pi, sin

from ...geometry import Point

# fmt: off
# Curved shapes that stretch with their box, in hundredths of its width and height.
_STRETCHED = {
    "diamond": [(50, 0), (100, 50), (50, 100), (0, 50)],
    "hexagon": [(25, 0), (75, 0), (100, 50), (75, 100), (25, 100), (0, 50)],
    "document": [(0, 0), (100, 0), (100, 86), (88, 76), (75, 72), (62, 76), (50, 86), (38, 96),
                 (25, 100), (12, 96), (0, 86)],
    "person": [(0, 100), (2, 86), (8, 75), (17, 66), (28, 59), (17, 48), (13, 33), (16, 20),
               (24, 10), (36, 3), (50, 0), (64, 3), (76, 10), (84, 20), (87, 33), (83, 48),
               (72, 59), (83, 66), (92, 75), (98, 86), (100, 100)],
    "cloud": [(17, 100), (10, 97), (5, 91), (1, 81), (0, 68), (1, 57), (4, 47), (9, 40), (16, 37),
              (18, 27), (21, 20), (26, 15), (31, 14), (38, 15), (42, 8), (47, 4), (57, 0), (65, 2),
              (72, 9), (78, 19), (82, 33), (89, 36), (95, 44), (99, 54), (100, 67), (99, 80),
              (94, 90), (89, 97), (81, 100)],
}
# fmt: on
# The quarter of a cylinder's cap, from the side to the middle, as shares of its depth and radius.
_CAP = [(1, 0), (0.63, 0.06), (0.34, 0.2), (0.12, 0.46), (0.02, 0.75), (0, 1)]


def outline(kind: str, w: float, h: float) -> list[Point]:
    """The corners of a polygon that follows a shape, relative to its box."""
    match kind:
        case "oval" | "circle":
            return _arc(w / 2, h / 2, w / 2, h / 2, 0, 48)
        case "cylinder":
            top = [(across * w / 2, deep * min(24, h / 2)) for deep, across in _CAP]
            top += [(w - x, y) for x, y in reversed(top)]
            return top + [(x, h - y) for x, y in reversed(top)]
        case "queue":
            return [(x, y) for y, x in outline("cylinder", h, w)]
        case "stored_data":
            left = _arc(15, h / 2, 15, h / 2, 12, 37)
            return left + [(x + w - 15, y) for x, y in reversed(left)]
        case "c4-person":
            radius = 0.22 * w
            neck = min(1.8 * radius, h)
            head = _arc(w / 2, radius, radius, radius, 17, 56)
            cut = 0.6 * min(0.175 * w, (h - neck) / 4)  # stands for a round corner
            left = [(cut, h), (0, h - cut), (0, neck + cut), (cut, neck)]
            return left + head + [(w - x, y) for x, y in reversed(left)]
        case "parallelogram":
            return [(26, 0), (w, 0), (w - 26, h), (0, h)]
        case "step":
            return [(0, 0), (w - 35, 0), (w, h / 2), (w - 35, h), (0, h), (35, h / 2)]
        case "page":
            return [(0, 0), (w - 20, 0), (w, 20), (w, h), (0, h)]
        case "package":
            x, y = min(max(w / 2, 50), 150, w / 2 if w < 100 else w), min(h / 5, 55)
            return [(0, 0), (x, 0), (x, y), (w, y), (w, h), (0, h)]
        case "callout":
            x, y = w / 2 + min(30, w / 2), h - min(45, h / 2)
            return [(0, 0), (w, 0), (w, y), (x, y), (w / 2, h), (w / 2, y), (0, y)]
    corners = _STRETCHED.get(kind, [(0, 0), (100, 0), (100, 100), (0, 100)])
    return [(x * w / 100, y * h / 100) for x, y in corners]


def insets(kind: str, w: float, h: float) -> tuple[float, float, float, float]:
    """From the left, top, right and bottom of a shape's box to the room for its content."""
    if share := {"oval": 0.147, "circle": 0.147, "hexagon": 1 / 6, "diamond": 0.25}.get(kind):
        return share * w, share * h, share * w, share * h
    return {
        "cloud": (0.17 * w, 0.41 * h, 0.17 * w, 0.04 * h),
        "person": (0.29 * w, 0, 0.29 * w, 0),
        "c4-person": (0, 0.44 * w, 0, 0),
        "document": (0, 0, 0, 0.26 * h),
        "package": (0, min(h / 5, 55), 0, 0),
        "cylinder": (0, 48, 0, 24),
        "queue": (24, 0, 48, 0),
        "step": (45, 0, 45, 0),
        "parallelogram": (26, 0, 26, 0),
        "stored_data": (15, 0, 15, 0),
        "callout": (0, 0, 0, 45),
    }.get(kind, (0, 0, 0, 0))


def _arc(x: float, y: float, rx: float, ry: float, start: int, stop: int) -> list[Point]:
    """Points of an ellipse, in 48ths of a turn, clockwise from the right."""
    return [(x + rx * cos(k * pi / 24), y + ry * sin(k * pi / 24)) for k in range(start, stop)]
