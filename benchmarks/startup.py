"""One call of layered-dot on a small graph, beside dot and a bare pygraphviz script.

python benchmarks/startup.py
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from measure import report

ROOT = Path(__file__).parents[1]
ROUNDS = 31
BARE = "import sys, pygraphviz; pygraphviz.AGraph(sys.argv[1]).draw(sys.argv[2], prog='dot')"
# What the script does that pip installs.
OURS = "import re, sys; from layered_routing.dot_command import main; sys.exit(main())"


def seconds(command, environment):
    start = time.perf_counter()
    subprocess.run(command, env=environment, cwd=ROOT, check=True, stderr=subprocess.DEVNULL)
    return time.perf_counter() - start


def beside_peers(graph, picture, environment):
    flags = [f"-T{picture.suffix[1:]}", "-o", picture, graph]
    commands = {
        "ours": [sys.executable, "-c", OURS, *flags],
        "a pygraphviz script": [sys.executable, "-c", BARE, graph, picture],
    }
    if shutil.which("dot"):
        commands["dot"] = ["dot", *flags]
    # An installed package has its bytecode, so a first round writes that.
    _, *rounds = (
        {name: seconds(command, environment) for name, command in commands.items()}
        for _ in range(1 + ROUNDS)
    )
    what = f"layered-dot {flags[0]} {graph.name}: milliseconds"
    report(what, 1000 * median(times["ours"] for times in rounds))
    for peer in list(commands)[1:]:
        report(f"  ours / {peer}", median(times["ours"] / times[peer] for times in rounds))


def main():
    with tempfile.TemporaryDirectory() as folder:
        environment = os.environ | {"PYTHONPYCACHEPREFIX": folder, "PYTHONDONTWRITEBYTECODE": ""}
        for sample in ("decision.gv", "dependencies.gv"):
            for picture in ("out.svg", "out.png"):
                beside_peers(ROOT / "samples" / sample, Path(folder, picture), environment)


if __name__ == "__main__":
    main()
