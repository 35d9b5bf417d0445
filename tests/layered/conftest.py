import pytest

from layered_routing.stage import routing


@pytest.fixture(autouse=True)
def unrepaired(monkeypatch):
    """The layered router alone: repairs would hide what a phase gets wrong."""
    monkeypatch.setattr(routing, "repair", lambda draft, flaws, tolerated: [])
    monkeypatch.setattr(routing, "part_gaps", lambda draft, flaws: None)
