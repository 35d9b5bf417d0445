"""The ``layered-routing`` command: argument parsing and printing only.

Each subcommand is a module of its name, with a `SUMMARY`, `EXAMPLES` of what follows that name,
`add_arguments` and `run`.
"""

from .main import main

__all__ = ["main"]
