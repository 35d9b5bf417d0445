"""What lights up under the pointer, in a real browser."""

import base64
import json
import os
import shutil
import subprocess
from io import BytesIO

import pytest
from PIL import Image

from layered_routing import Node
from tests.render import by_hand
from tests.render.by_hand import route

CHROMIUM = shutil.which("chromium") or shutil.which("google-chrome")
pytestmark = pytest.mark.skipif(not CHROMIUM or os.name == "nt", reason="needs Chromium")
QUIET = "--headless --disable-gpu --disable-quic --no-first-run --disable-sync"
OFFLINE = "--disable-background-networking --disable-component-update"


class Browser:
    """Chromium's own protocol, over the pipes that it expects as files 3 and 4."""

    def __init__(self, profile):
        flags = [*QUIET.split(), *OFFLINE.split(), f"--user-data-dir={profile}"]
        flags += ["--remote-debugging-pipe", *["--no-sandbox"] * (os.geteuid() == 0)]
        command = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", CHROMIUM]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        self.process, self._session = subprocess.Popen([*command, *flags], **pipes), {}
        target = self.ask("Target.createTarget", url="about:blank")
        self._session = self.ask("Target.attachToTarget", **target, flatten=True)
        self._frame = target["targetId"]

    def ask(self, method, **params):
        message = {"id": 1, "method": method, "params": params, **self._session}
        self.process.stdin.write(json.dumps(message).encode() + b"\0")
        self.process.stdin.flush()
        while True:
            letters = iter(lambda: self.process.stdout.read(1) or b"\0", b"\0")
            if "id" in (answer := json.loads(b"".join(letters))):
                return answer["result"]

    def show(self, html):
        self.ask("Page.setDocumentContent", frameId=self._frame, html=html)

    def evaluate(self, script):
        answer = self.ask("Runtime.evaluate", expression=script, returnByValue=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def picture(self, x, y):
        """The page with the pointer at a point."""
        self.ask("Input.dispatchMouseEvent", type="mouseMoved", x=x, y=y)
        data = base64.b64decode(self.ask("Page.captureScreenshot")["data"])
        return Image.open(BytesIO(data)).convert("RGB")


@pytest.fixture
def browser(tmp_path):
    browser = Browser(tmp_path)
    yield browser
    browser.process.communicate(timeout=30)


def test_a_branch_lights_its_edge_and_a_node_its_edges_in_that_picture_only(browser):
    columns = {"a": 20, "b": 100, "c": 180}
    nodes = [Node(name, x - 20, 100, 40, 30) for name, x in {"d": 260, **columns}.items()]
    routes = [
        route("hub", name, (60, 30), (60, 60), (x, 60), (x, 100), source_port="out")
        for name, x in columns.items()
    ]
    routes.append(route("d", "c", (240, 115), (200, 115)))
    svg = by_hand.drawing([*nodes, Node("hub", 40, 0, 40, 30)], routes).to_svg()
    browser.show(f'<body style="margin:0; display:flex">{svg}{svg}')
    spots = {name: (x, 80) for name, x in columns.items()}
    spots |= {"stem": (60, 45), "bar": (80, 60), "d": (225, 115)}
    margin, second = 14, 280 + 2 * 14

    def lit(x, y):
        image = browser.picture(x + margin, y + margin)
        colors = {
            name + mark: image.getpixel((u + margin + shift, v + margin))
            for name, (u, v) in spots.items()
            for mark, shift in (("", 0), ("'", second))
        }
        return {name for name, (red, _, blue) in colors.items() if red > blue + 100}

    assert lit(150, 20) == lit(60, 45) == set()
    assert lit(21, 80) == {"stem", "a"}
    assert lit(181, 80) == {"stem", "bar", "c"}
    assert lit(99, 80) == lit(110, 120) == {"stem", "bar", "b"}
    assert lit(50, 10) == {"stem", "bar", "a", "b", "c"}
    assert lit(170 + second, 120) == {"stem'", "bar'", "c'", "d'"}
