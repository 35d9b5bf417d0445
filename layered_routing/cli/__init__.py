"""The ``layered-routing`` command: argument parsing and printing only.

Each subcommand is a module with a ``register`` function.
"""

from .main import main

__all__ = ["main"]
