"""`dataclasses.replace` for nodes, edges, ports, labels and clusters, at a tenth of its cost.

Every step copies some of them. They are plain records that derive nothing from their fields, so a
copy need not go through their constructor.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from dataclasses import replace as edited
else:

    def edited(item, /, **changes):
        copy = object.__new__(type(item))
        copy.__dict__.update(item.__dict__, **changes)
        return copy


__all__ = ["edited"]
