"""Modules that load only once they are used."""

import sys
from importlib import import_module

from layered_routing.dot_command.deferring import defer


def test_a_deferred_module_loads_at_its_first_use(tmp_path, monkeypatch):
    (tmp_path / "seldom_used.py").write_text("answer = [42]\n")
    monkeypatch.syspath_prepend(tmp_path)
    defer("seldom_used")
    import seldom_used

    assert "answer" not in vars(seldom_used)
    assert seldom_used.answer == [42]
    assert seldom_used.answer is import_module("seldom_used").answer
    del sys.modules["seldom_used"]


def test_a_module_that_is_loaded_stays():
    loaded = import_module("inspect")
    defer("inspect")
    assert sys.modules["inspect"] is loaded
