"""The ``layered-routing`` command: argument parsing and printing only.

Each subcommand is a module with a `SUMMARY`, `EXAMPLES` of its arguments, `add_arguments` and
`run`. `main` writes what `run` returns.
"""

from .main import main

__all__ = ["main"]
