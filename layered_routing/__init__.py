"""Orthogonal edge routing for layered graph drawings."""

from .errors import LayeredRoutingError, LayeredRoutingWarning

__version__ = "0.1.0"

__all__ = ["LayeredRoutingError", "LayeredRoutingWarning"]
