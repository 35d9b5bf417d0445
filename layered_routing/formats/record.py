"""A graph as a file describes it, in one vocabulary whatever the file's format."""

from collections import defaultdict
from collections.abc import Container, Hashable, Iterable, Mapping, Set
from dataclasses import dataclass, field
from typing import Any
from unicodedata import normalize

from ..errors import LayeredRoutingError, warn
from ..files.table import as_header
from ..model.graph import GraphLooks
from ..support.limits import check_edge_count, check_node_count
from ..support.values import shown
from .attributes import (
    EDGE_NAMES,
    EDGE_TEXTS,
    NODE_NAMES,
    Attributes,
    looks_in,
    node_attributes,
    normalised,
    read_optional,
    title_in,
)

_MOST_NAMED = 5


@dataclass
class GraphRecord:
    """Nodes and edges in the order of the file, each edge with its ends as written.

    The attributes in `NODE_NAMES` and `EDGE_NAMES` have been checked and mean what they do on a
    `Node` or an `Edge`; ``pos`` is a node's centre. An edge may also have ``directed`` and
    ``source_arrow``. Other attributes are kept as they are.
    """

    nodes: dict[Hashable, Attributes] = field(default_factory=dict)
    edges: list[tuple[Hashable, Hashable, Attributes]] = field(default_factory=list)
    directed: bool = True
    groups: dict[Hashable, list[Hashable]] = field(default_factory=dict)
    """The nodes that hold others, with their children."""
    columns: dict[Hashable, Hashable] = field(default_factory=dict)
    """DOT's ``group`` of each node. In other formats that name means a category."""
    direction: str | None = None
    title: str | None = None
    looks: GraphLooks = field(default_factory=GraphLooks)
    y_up: bool = False
    data: dict[Hashable, Attributes] = field(default_factory=dict, compare=False)
    """The attributes of a program's nodes that bear our names, but are not meant for us."""
    _edge_ids: set[Hashable] = field(default_factory=set, init=False, repr=False, compare=False)
    _warned: set[Hashable] = field(default_factory=set, init=False, repr=False, compare=False)
    _spellings: dict[str, str] = field(default_factory=dict, init=False, repr=False, compare=False)

    def describe(self, attributes: Mapping[Any, Any]) -> None:
        """Take the attributes of the graph as a whole."""
        self.title, self.looks = title_in(attributes), looks_in(attributes)

    def declare_node(
        self, node: Hashable, attributes: Mapping[str, Any], foreign: Set[str] = frozenset()
    ) -> Hashable:
        """Add a node of a file. It is the same as one whose id is in another normal form."""
        first = self.spelled(node)
        self.add_node(node, attributes, foreign)
        if first != node:
            self.nodes[first] = self.nodes.pop(node) | self.nodes[first]
            return first
        if isinstance(node, str):
            self._spellings[normalize("NFC", node)] = node
        return node

    def spelled(self, node: Hashable) -> Hashable:
        """An id in the Unicode normal form in which it was declared."""
        return self._spellings.get(normalize("NFC", node), node) if isinstance(node, str) else node

    def add_node(
        self, node: Hashable, attributes: Mapping[str, Any], foreign: Set[str] = frozenset()
    ) -> None:
        check_node_count(len(self.nodes) + 1)
        if node in self.nodes:
            raise LayeredRoutingError(f"duplicate node id {shown(node)}")
        if foreign:
            attributes = normalised(attributes, NODE_NAMES)
            self.data[node] = {name: attributes[name] for name in foreign if name in attributes}
            attributes |= dict.fromkeys(foreign)
        self.nodes[node] = node_attributes(attributes)
        self._warn("node", node, read_optional(self.nodes[node], of_edge=False))

    def add_edge(self, source: Hashable, target: Hashable, attributes: Mapping[str, Any]) -> None:
        check_edge_count(len(self.edges) + 1)
        source, target = self.spelled(source), self.spelled(target)
        for end, node in (("source", source), ("target", target)):
            if node not in self.nodes:
                raise LayeredRoutingError(f"the {end} is the unknown node {shown(node)}")
        found = normalised(attributes, EDGE_NAMES, EDGE_TEXTS)
        self._warn("edge", (source, target), read_optional(found, of_edge=True))
        for name in ("id", "key", "source_port", "target_port"):
            if name in found:
                found[name] = as_id(found[name], name)
        if "id" in found:
            if found["id"] in self._edge_ids:
                raise LayeredRoutingError(f"duplicate edge id {shown(found['id'])}")
            self._edge_ids.add(found["id"])
        self.edges.append((source, target, found))

    def _warn(self, kind: str, name: Hashable, problems: Mapping[str, str]) -> None:
        """One warning for each attribute is enough, however many nodes or edges have it wrong."""
        for attribute, problem in problems.items():
            if (kind, attribute) not in self._warned:
                self._warned.add((kind, attribute))
                warn(f"{kind} {shown(name)}: {problem}; every such {attribute} is left out")

    def check_last_ports(self, ports: Mapping[Hashable, Container[Hashable]]) -> None:
        """Refuse the edge just added if it names a port that `ports` lacks for its node."""
        source, target, attributes = self.edges[-1]
        for name, node in (("source_port", source), ("target_port", target)):
            if name in attributes and attributes[name] not in ports[node]:
                raise LayeredRoutingError(
                    f"node {shown(node)} has no port {shown(attributes[name])}"
                )


def warn_of_lookalikes(nodes: Iterable[Hashable], file_name: str) -> None:
    """Ids that differ only in case or width are likely a slip, but that is not ours to say."""
    alike = defaultdict(list)
    for node in nodes:
        if isinstance(node, str):
            alike[normalize("NFKC", node).casefold()].append(shown(node))
    sets = [" and ".join(ids[:_MOST_NAMED]) for ids in alike.values() if len(ids) > 1]
    if sets:
        more = f" (and {len(sets) - _MOST_NAMED:,} more)" if len(sets) > _MOST_NAMED else ""
        warn(
            f"{file_name}: ids that differ only in case or width are different nodes: "
            f"{'; '.join(sets[:_MOST_NAMED])}{more}"
        )


def as_id(value: object, name: str = "id") -> Hashable:
    """A JSON value as an id. JSON has no tuples, so a list stands for one."""
    if isinstance(value, list | tuple):
        return tuple(None if part is None else as_id(part, name) for part in value)
    if not isinstance(value, str | int | float):
        raise LayeredRoutingError(f"{name} must be text or a number, not {shown(value)}")
    return value


def edge_fields(edge: object) -> Attributes:
    """An edge in JSON, a pair or an object, as a dict with ``source`` and ``target``."""
    if isinstance(edge, list | tuple) and len(edge) == 2:
        return {"source": edge[0], "target": edge[1]}
    if not isinstance(edge, dict):
        raise LayeredRoutingError(f"expected [source, target] or an object, not {shown(edge)}")
    if "source" in edge and "target" in edge:
        return dict(edge)
    names = as_header([*map(str, edge)])
    if names is None or names.count("source") + names.count("target") > 2:
        raise LayeredRoutingError(f"needs one source and one target, but has {shown(list(edge))}")
    return dict(zip(names, edge.values()))
