"""Calling Graphviz, which pygraphviz runs in this process and which talks on standard error."""

import os
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..errors import LayeredRoutingError, import_extra

# Graphviz keeps its state in globals, and so does the redirection below.
_ONE_AT_A_TIME = threading.RLock()


def pygraphviz(purpose: str) -> Any:
    return import_extra("pygraphviz", "graphviz", purpose)


@contextmanager
def graphviz_call(task: str) -> Iterator[list[str]]:
    """Catch what Graphviz says, and turn its failure at `task` into a refusal that quotes it.

    The list that this yields holds its remarks once the block has ended.
    """
    remarks: list[str] = []
    failure = None
    with _ONE_AT_A_TIME, tempfile.TemporaryFile() as log:
        sys.stderr.flush()
        saved = os.dup(2)
        os.dup2(log.fileno(), 2)
        try:
            yield remarks
        except LayeredRoutingError:
            raise
        except (ValueError, OSError) as error:
            failure = error
        finally:
            sys.stderr.flush()
            os.dup2(saved, 2)
            os.close(saved)
        log.seek(0)
        lines = log.read().decode("utf-8", "replace").splitlines()
    remarks += dict.fromkeys(filter(None, map(str.strip, lines)))
    if failure is not None:
        raise LayeredRoutingError(f"Graphviz could not {task}: {' '.join(remarks[:2]) or failure}")
