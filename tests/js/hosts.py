"""The JavaScript hosts, which ``npm install --prefix tests/js --no-package-lock`` provides."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).parent


def lay_out(host, graphs):
    """The graphs as `host`, "elk" or "dagre", lays them out."""
    packages = json.loads((HERE / "package.json").read_text())["dependencies"]
    if not (shutil.which("node") and all((HERE / "node_modules" / p).is_dir() for p in packages)):
        pytest.skip("needs Node.js and: npm install --prefix tests/js --no-package-lock")
    result = subprocess.run(
        ["node", HERE / "run.js", host],
        input=json.dumps(graphs),
        capture_output=True,
        encoding="utf-8",
        timeout=120,
    )
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)
