import pytest

from layered_routing.stage import routing


@pytest.fixture(autouse=True)
def unmended(monkeypatch):
    """The layered router alone: mending would hide what a phase gets wrong."""
    monkeypatch.setattr(routing, "mended", lambda graph, drawing, options: (drawing, []))
