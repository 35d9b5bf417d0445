"""The tools that call dot for their users, each set up as the manual says."""

import shutil
import subprocess
import sys
from pathlib import Path

import graphviz
import pydot
import pytest

from tests.dot_command.pictures import is_routed

FAN = "digraph { a -> {b c d} }"


def python(*arguments):
    subprocess.run([sys.executable, *arguments], check=True, timeout=120)


def test_sphinx():
    Path("conf.py").write_text(
        'extensions = ["sphinx.ext.graphviz"]\n'
        'graphviz_dot, graphviz_output_format = "layered-dot", "svg"\n'
    )
    Path("index.rst").write_text(f"Title\n=====\n\n.. graphviz::\n\n   {FAN}\n")
    python("-m", "sphinx", "-W", "-q", ".", "out")
    (picture,) = Path("out/_images").glob("*.svg")
    assert is_routed(picture.read_text())


def test_the_graphviz_package():
    source = graphviz.Source(FAN)
    assert is_routed(source.pipe(format="svg", encoding="utf-8"))
    assert is_routed(Path(source.render("fan", format="svg", renderer="svg")).read_text())
    assert not is_routed(source.pipe(format="svg", engine="circo", encoding="utf-8"))
    assert graphviz.version() >= (14,)
    with pytest.raises(graphviz.CalledProcessError, match="syntax error in line 1"):
        graphviz.Source("digraph { -> }").pipe(format="svg", quiet=True)


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_pydot():
    (graph,) = pydot.graph_from_dot_data(FAN)
    graph.write("out.svg", format="svg", prog="layered-dot")
    assert is_routed(Path("out.svg").read_text())


def test_diagrams():
    from diagrams import Cluster, Diagram
    from diagrams.programming.language import Python

    # The package asks for Graphviz's own right angles unless it is told otherwise.
    with Diagram("Shop", show=False, outformat=["svg", "png"], curvestyle="curved"):
        with Cluster("Workers"):
            workers = [Python(f"worker {k}") for k in range(3)]
        Python("queue") >> workers
    svg = Path("shop.svg").read_text()
    assert is_routed(svg) and svg.count("<image ") == 4
    assert Path("shop.png").read_bytes().startswith(b"\x89PNG")


def test_pyreverse():
    children = "".join(f"class {name}(Shape): ...\n" for name in ("Circle", "Square", "Polygon"))
    Path("shapes.py").write_text(f"class Shape: ...\n{children}")
    python("-c", "import pylint; pylint.run_pyreverse()", "-o", "svg", "shapes.py")
    assert is_routed(Path("classes.svg").read_text())


@pytest.mark.skipif(not shutil.which("doxygen"), reason="needs Doxygen")
def test_doxygen(programs):
    children = "".join(f"/** A shape. */ class {name} : public Shape {{}};\n" for name in "ABC")
    Path("shapes.h").write_text(f"/** The base. */ class Shape {{}};\n{children}")
    Path("Doxyfile").write_text(
        f"HAVE_DOT = YES\nDOT_PATH = {programs}\nDOT_IMAGE_FORMAT = svg\n"
        "GENERATE_LATEX = NO\nCOLLABORATION_GRAPH = NO\nQUIET = YES\n"
    )
    done = subprocess.run(["doxygen"], capture_output=True, text=True, check=True, timeout=120)
    svg = Path("html/classShape__inherit__graph.svg").read_text()
    assert is_routed(svg) and 'href="classA.html"' in svg and done.stderr == ""
