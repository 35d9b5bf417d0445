import os
import sys
from pathlib import Path

import pytest

SCRIPT = """#!{python}
import sys
sys.path.insert(0, {root!r})
from layered_routing.dot_command import main
main()
"""


@pytest.fixture(scope="session")
def programs(tmp_path_factory):
    """A folder with layered-dot, and with links to it called dot and neato."""
    if os.name != "posix":
        pytest.skip("needs scripts and links")
    folder, root = tmp_path_factory.mktemp("bin"), str(Path(__file__).parents[2])
    script = folder / "layered-dot"
    script.write_text(SCRIPT.format(python=sys.executable, root=root))
    script.chmod(0o755)
    for name in ("dot", "neato"):
        (folder / name).symlink_to(script)
    return folder


@pytest.fixture(autouse=True)
def at_hand(programs, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", f"{programs}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.chdir(tmp_path)
