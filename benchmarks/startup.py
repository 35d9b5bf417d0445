"""What one call of layered-dot costs, with its imports.

python benchmarks/startup.py                          beside a bare pygraphviz script
python benchmarks/startup.py FOLDER --against COMMIT  on a folder of DOT files, beside that commit
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from measure import report

ROOT = Path(__file__).parents[1]
ROUNDS = 31
BARE = "import sys, pygraphviz; pygraphviz.AGraph(sys.argv[1]).draw(sys.argv[2], prog='dot')"
# What the script does that pip installs.
OURS = "import re, sys; from layered_routing.dot_command import main; sys.exit(main())"


def seconds(arguments, scratch, package=ROOT):
    """The processor's time for one process."""
    # An installed package has its bytecode, so a first round writes that.
    cached = {"PYTHONPYCACHEPREFIX": str(scratch), "PYTHONDONTWRITEBYTECODE": ""}
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    command = [sys.executable, "-c", *arguments]
    quiet = subprocess.DEVNULL
    subprocess.run(command, env=os.environ | cached, cwd=package, check=True, stderr=quiet)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def beside_pygraphviz(scratch):
    for sample in ("decision.gv", "records.gv"):
        for format in ("svg", "png"):
            graph, picture = ROOT / "samples" / sample, scratch / f"out.{format}"
            ratios = [
                seconds([OURS, f"-T{format}", "-o", picture, graph], scratch)
                / seconds([BARE, graph, picture], scratch)
                for _ in range(1 + ROUNDS)
            ]
            report(f"layered-dot -T{format} {sample}, to a pygraphviz script", median(ratios[1:]))


def beside_commit(folder, revision, scratch):
    (old := scratch / "old").mkdir()
    archive = subprocess.check_output(["git", "archive", revision], cwd=ROOT)
    subprocess.run(["tar", "-x", "-C", old], input=archive, check=True)
    calls = [[OURS, "-Tsvg", "-o", scratch / "out.svg", f] for f in sorted(folder.glob("*.gv"))]
    rounds = [
        [[seconds(call, scratch, package) for package in (ROOT, old)] for call in calls]
        for _ in range(2)
    ]
    ours, theirs = map(sum, zip(*rounds[-1]))
    report(f"layered-dot on {folder.name}: time / that of {revision}", ours / theirs, most=0.75)


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("folder", nargs="?", type=Path)
    parser.add_argument("--against", default="HEAD", metavar="COMMIT")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        if args.folder:
            beside_commit(args.folder.resolve(), args.against, Path(scratch))
        else:
            beside_pygraphviz(Path(scratch))


if __name__ == "__main__":
    main()
