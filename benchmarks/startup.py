"""One call of layered-dot on a small graph, beside a bare pygraphviz script that draws it.

python benchmarks/startup.py
"""

import os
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


def seconds(arguments, environment):
    start = time.perf_counter()
    command = [sys.executable, "-c", *arguments]
    subprocess.run(command, env=environment, cwd=ROOT, check=True, stderr=subprocess.DEVNULL)
    return time.perf_counter() - start


def main():
    with tempfile.TemporaryDirectory() as folder:
        # An installed package has its bytecode, so a first round writes that.
        environment = os.environ | {"PYTHONPYCACHEPREFIX": folder, "PYTHONDONTWRITEBYTECODE": ""}
        for sample in ("decision.gv", "records.gv"):
            for format in ("svg", "png"):
                graph, picture = ROOT / "samples" / sample, Path(folder, f"out.{format}")
                ratios = [
                    seconds([OURS, f"-T{format}", "-o", picture, graph], environment)
                    / seconds([BARE, graph, picture], environment)
                    for _ in range(1 + ROUNDS)
                ]
                what = f"layered-dot -T{format} {sample}, to a pygraphviz script"
                report(what, median(ratios[1:]))


if __name__ == "__main__":
    main()
