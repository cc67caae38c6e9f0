"""Nodes and edges, as any graph format gives them."""

from dataclasses import dataclass, field
from typing import Any

from rectreport.common.phrases import quoted
from rectreport.inputs.reading import Reading


@dataclass
class Network:
    source: str
    nodes: dict[str, dict[str, Any]] = field(default_factory=dict)
    """Each node's attributes."""
    edges: list[tuple[str, str]] = field(default_factory=list)

    def link(self, first: str, second: str) -> None:
        """Add an edge. With one end blank, add the other as a node."""
        for id in filter(None, (first, second)):
            self.nodes.setdefault(id, {})
        if first and second:
            self.edges.append((first, second))

    def declare(self, id: str, attributes: dict[str, Any], reading: Reading) -> None:
        if self.nodes.get(id, attributes) != attributes:
            reading.warnings.append(
                f"{self.source}: two different nodes are {quoted(id)}, and only the last is read. "
                "Give each its own id."
            )
        self.nodes[id] = attributes
