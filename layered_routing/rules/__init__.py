"""The rules of a valid and of a legible drawing, judged from its geometry alone.

`breaches` names what can be wrong. A drawing is taken apart into lines and boxes, its `parts`, and
`sweep` finds those that meet without ever listing a crossing. The rules are in `lines`, `ink`,
`nets`, `solids`, `owners`, `clusters` and `bands`; `judge` applies them all, and `faults` words its
findings.
"""

from .breaches import Breach, Finding
from .judge import findings, findings_around, verdict

__all__ = ["Breach", "Finding", "findings", "findings_around", "verdict"]
