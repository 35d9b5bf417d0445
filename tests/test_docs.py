"""The examples in the README and the manual run as they stand."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import layered_routing
from layered_routing import analysis, draw, hosts

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(python|sh)\n(.*?)^```", re.MULTILINE | re.DOTALL)
PROGRAM = shlex.join([sys.executable, "-m", "layered_routing"])
COMMAND = re.compile(r"(?:^|\.venv/bin/)layered-routing (.*)", re.MULTILINE)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path, monkeypatch):
    text = page.read_text(encoding="utf-8")
    shutil.copytree(ROOT / "samples", tmp_path / "samples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    names = {}
    for language, code in BLOCK.findall(text):
        if language == "python":
            exec(compile(code, page.name, "exec"), names)
        for arguments in COMMAND.findall(code) if language == "sh" else ():
            line = f"layered-routing {arguments}".replace("layered-routing ", f"{PROGRAM} ")
            done = subprocess.run(line, shell=True, stderr=subprocess.PIPE, text=True)
            if "layered-routing[exact]" in done.stderr:
                pytest.importorskip("ortools")
            allowed = (0, 1) if arguments.startswith("recognize") else (0,)
            assert done.returncode in allowed, f"{arguments}: {done.stderr}"


def links(page):
    """The file and the anchor of each link within the project."""
    found = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8"))
    return [((page.parent / (name or page.name)).resolve(), anchor) for name, anchor in found]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text(encoding="utf-8")), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    for target, anchor in links(page):
        assert target.exists()
        assert not anchor or anchor in anchors(target), f"{target.name}#{anchor}"


def test_every_page_and_picture_is_linked():
    linked = {target for page in PAGES for target, _ in links(page)}
    files = [*PAGES[1:], *(ROOT / "docs" / "images").iterdir()]
    assert [file.name for file in files if file.resolve() not in linked] == []


def test_the_readme_shows_what_its_first_command_draws():
    def texts(svg):
        return sorted(re.findall(r"<text[^>]*>([^<]*)", svg))

    shown = (ROOT / "docs" / "images" / "build.svg").read_text(encoding="utf-8")
    assert texts(shown) == texts(draw(ROOT / "samples" / "build.graphml", "right").to_svg())


def test_every_public_name_is_in_the_manual():
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    names = [*layered_routing.__all__, *hosts.__all__, *analysis.__all__]
    assert [name for name in names if not re.search(rf"\b{name}\b", text)] == []
