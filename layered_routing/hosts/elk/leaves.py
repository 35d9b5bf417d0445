"""A leaf that has no layout: its size, ports and labels, filled into the document as ELK would."""

from collections.abc import Container, Hashable, Mapping
from dataclasses import replace

from ...formats.host_json import Data, size
from ...formats.parts import fitting_size
from ...geometry import NOISE, Frame, Point
from ...model.graph import Node, Port
from ...model.settings import Size
from ...model.style import PITCH
from .labels import text_of
from .node_labels import cells_of, placement_of, put_node_labels, room_for_labels
from .options import least_size, size_constraints
from .ports import axis_of, loose_ports, room_for_ports, rows_of, spread_ports
from .settings import port_spacing
from .shapes import fixes, read_node, stated_side
from .tree import ElkNode, parts


class Leaf:
    """`ends` counts the edges with no port that go "in" and "out". Edges leave at `outputs`."""

    def __init__(
        self,
        shape: ElkNode,
        direction: str,
        ends: Mapping[str, int],
        outputs: Container[Hashable],
        node_size: Size | None,
    ) -> None:
        self._shape, self._data, self.frame = shape, shape.data, Frame(direction)
        front, back = self.frame.side_outward("bottom"), self.frame.side_outward("top")
        self._ends = {front: ends["out"], back: ends["in"]}
        self._constraints = size_constraints(self._data)
        self._sized_by_us = not node_size and None in map(self._data.get, ("width", "height"))
        self._labelled = {"PORTS", "PORT_LABELS"} <= self._constraints or (
            self._sized_by_us and not self._constraints
        )
        self._ports = {port["id"]: port for port in loose_ports(self._data)}
        stated = {name: stated_side(port) for name, port in self._ports.items()}
        self.sides = {
            name: side or (front if name in outputs else back) for name, side in stated.items()
        }
        """Those of the loose ports, which stand clockwise here."""
        self.sideless = {name for name, side in stated.items() if not side}
        self.reorderable = bool(self._ports) and not fixes(self._data, "FIXED_ORDER")
        self._resize(node_size or self._usual_size())
        self._put_ports()
        put_node_labels(self._data)

    def node(self) -> Node:
        node = read_node(self._shape)
        ports = [replace(port, side=self.sides.get(port.id, port.side)) for port in node.ports]
        return replace(node, ports=ports)

    def has_room_for(self, sides: Mapping[Hashable, str]) -> bool:
        """Whether the ports could lie on these sides without being more crowded."""
        now, then = self._port_room(self.sides), self._port_room(sides)
        return all(then[k] <= max(now[k], size(self._data)[k]) + NOISE for k in (0, 1))

    def rearrange(self, sides: Mapping[Hashable, str]) -> None:
        """Put the loose ports on these sides, clockwise in this order."""
        self.sides = dict(sides)
        self._put_ports()

    def _put_ports(self) -> None:
        if self._ports:
            rows = rows_of([self._ports[name] for name in self.sides], self.sides)
            spread_ports(rows, size(self._data), self._labelled)

    def _port_room(self, sides: Mapping[Hashable, str]) -> Point:
        """ELK's if the node asks for it, and otherwise the least in which arrowheads stay apart."""
        rows = rows_of([self._ports[name] for name in sides], sides)
        if "PORTS" in self._constraints:
            return room_for_ports(rows, self._ends, port_spacing(self._shape), self._labelled)
        width, height = room_for_ports(rows, self._ends, PITCH, self._labelled)
        return width - PITCH, height - PITCH

    def _usual_size(self) -> Point:
        """For a node that states none."""
        if not self._sized_by_us:
            return size(self._data)
        labels = parts(self._data, "labels")
        inside = [label for label in labels if "OUTSIDE" not in placement_of(label, self._data)]
        text = "\n".join(map(text_of, inside)) if labels else str(self._data["id"])
        for_text = fitting_size(text, "box", max(self._ends.values()), self.frame.direction)
        for_ports = self._port_room(self.sides)
        return max(for_text[0], for_ports[0]), max(for_text[1], for_ports[1])

    def _resize(self, usual: Point) -> None:
        data = self._data
        given = size(data, usual)
        data["width"], data["height"] = given
        if not self._constraints:
            return
        fixed = [port for port in read_node(self._shape).ports if port.id not in self._ports]
        needs = [least_size(data)]
        if "NODE_LABELS" in self._constraints:
            needs.append(room_for_labels(cells_of(data)))
        for_ports = self._port_room(self.sides)
        if "PORTS" in self._constraints:
            needs += for_ports, *map(_reach, fixed)
        for axis, key in enumerate(("width", "height")):
            # ELK shrinks a node to what its constraints need, even to nothing or past its ports.
            if needed := max(need[axis] for need in needs):
                data[key] = max(needed, given[axis] if fixed else min(given[axis], for_ports[axis]))
        by_id = {port["id"]: port for port in parts(data, "ports")}
        for port in fixed:
            if port.id in by_id:
                _carry(by_id[port.id], port, given, size(data), not fixes(data, "FIXED_POS"))


def _reach(port: Port) -> Point:
    """The size of a node whose side holds a fixed port."""
    if axis_of(str(port.side)):
        return 0, (port.y or 0) + port.height
    return (port.x or 0) + port.width, 0


def _carry(data: Data, port: Port, old: Point, new: Point, in_ratio: bool) -> None:
    """Keep a fixed port on its side of a node that has grown."""
    along, corner = axis_of(str(port.side)), [port.x or 0, port.y or 0]
    if port.side in ("right", "bottom"):
        corner[1 - along] += new[1 - along] - old[1 - along]
    if in_ratio and old[along]:
        corner[along] *= new[along] / old[along]
    data["x"], data["y"] = corner
