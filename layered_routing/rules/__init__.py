"""The rules of a valid and of a legible drawing, judged from its geometry alone.

`problems` names what can be wrong. A drawing is taken apart into lines and boxes, its `parts`, and
`sweep` finds those that meet without ever listing a crossing. The rules are in `lines`, `ink`,
`nets`, `solids` and `clusters`; `judge` applies them all, and `faults` words its findings.
"""

from .judge import findings, findings_around, verdict
from .problems import Finding, Problem

__all__ = ["Finding", "Problem", "findings", "findings_around", "verdict"]
