"""The examples in the README and the manual run as they stand."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from layered_routing import draw

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(python|sh)\n(.*?)^```", re.MULTILINE | re.DOTALL)
PROGRAM = shlex.join([sys.executable, "-m", "layered_routing"])
COMMAND = re.compile(r"(?:^|\.venv/bin/)layered-routing (.*)", re.MULTILINE)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_run_and_the_links_lead_somewhere(page, tmp_path, monkeypatch):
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
            status = subprocess.run(line, shell=True, check=False).returncode
            assert status in ((0, 1) if arguments.startswith("recognize") else (0,)), arguments
    links = re.findall(r"\]\((?!https?:|#)([^)#]+)", text)
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_readme_shows_what_its_first_command_draws():
    def texts(svg):
        return sorted(re.findall(r"<text[^>]*>([^<]*)", svg))

    shown = (ROOT / "docs" / "images" / "build.svg").read_text(encoding="utf-8")
    assert texts(shown) == texts(draw(ROOT / "samples" / "build.graphml", "right").to_svg())
