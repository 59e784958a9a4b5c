"""Just enough of the WebDriver protocol to drive headless Chromium."""

import base64
import http.client
import json
import os
import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]

KEYS = {
    "Enter": "\ue007",
    "PageDown": "\ue00f",
    "End": "\ue010",
    "Home": "\ue011",
    "Down": "\ue015",
}


class BrowserError(Exception):
    """The browser could not be started, or refused a command."""


class Browser:
    """One window of a running browser."""

    def __init__(self, port: int, capabilities: dict[str, Any]) -> None:
        self._port = port
        self._base = "/session"
        reply = self._call("", {"capabilities": {"alwaysMatch": capabilities}})
        self._base += "/" + reply["sessionId"]

    def _call(self, path: str, body: object = None, method: str = "POST") -> Any:
        connection = http.client.HTTPConnection("127.0.0.1", self._port, timeout=120)
        try:
            connection.request(
                method, self._base + path, None if body is None else json.dumps(body)
            )
            response = connection.getresponse()
            value = json.load(response)["value"]
        finally:
            connection.close()
        if response.status != 200:
            raise BrowserError(value["message"])
        return value

    def _devtools(self, command: str, **params: object) -> None:
        self._call("/goog/cdp/execute", {"cmd": command, "params": params})

    def _act(self, kind: str, actions: list[dict[str, Any]]) -> None:
        self._call("/actions", {"actions": [{"type": kind, "id": kind, "actions": actions}]})
        self.settle()

    def emulate(self, width: int, height: int, scale: float, dark: bool) -> None:
        """Sets the size of the page, its pixel density and the preferred colour scheme."""
        self._devtools(
            "Emulation.setDeviceMetricsOverride",
            width=width,
            height=height,
            deviceScaleFactor=scale,
            mobile=False,
        )
        scheme = {"name": "prefers-color-scheme", "value": "dark" if dark else "light"}
        self._devtools("Emulation.setEmulatedMedia", features=[scheme])

    def open(self, page: Path) -> None:
        self._call("/url", {"url": page.resolve().as_uri()})
        self.settle()

    def run(self, script: str, *arguments: object) -> Any:
        """Runs the body of a JavaScript function and returns its result."""
        return self._call("/execute/sync", {"script": script, "args": arguments})

    def settle(self) -> None:
        """Waits until the page has drawn what it was asked to."""
        self.run("return new Promise(r => requestAnimationFrame(() => requestAnimationFrame(r)))")

    def point(self, x: int, y: int) -> None:
        self._act("pointer", [{"type": "pointerMove", "x": x, "y": y, "duration": 0}])

    def click(self, x: int, y: int) -> None:
        self.point(x, y)
        self._act("pointer", [{"type": t, "button": 0} for t in ("pointerDown", "pointerUp")])

    def press(self, *keys: str) -> None:
        """Presses keys in turn, each a character or a name in `KEYS`."""
        strokes = [(t, KEYS.get(key, key)) for key in keys for t in ("keyDown", "keyUp")]
        self._act("key", [{"type": t, "value": value} for t, value in strokes])

    def errors(self) -> list[str]:
        """Script errors and refused loads since the last call."""
        entries = self._call("/se/log", {"type": "browser"})
        return [entry["message"] for entry in entries if entry["level"] == "SEVERE"]

    def screenshot(self) -> bytes:
        return base64.b64decode(self._call("/screenshot", method="GET"))

    def close(self) -> None:
        self._call("", method="DELETE")


def _find(*names: str) -> str:
    for name in names:
        if path := shutil.which(name):
            return path
    raise BrowserError(f"{names[0]} is not on PATH (Debian: chromium and chromium-driver)")


def _announced_port(log: Path) -> int:
    deadline = time.monotonic() + 30
    while time.monotonic() < deadline:
        if found := re.search(r"successfully on port (\d+)\.", log.read_text()):
            return int(found[1])
        time.sleep(0.05)
    raise BrowserError(f"chromedriver did not start:\n{log.read_text()}")


@contextmanager
def chromium() -> Iterator[Browser]:
    """Runs Chromium with an empty profile, and chromedriver on a free loopback port."""
    binary = _find("chromium", "chromium-browser", "google-chrome")
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
        log = folder / "chromedriver.log"
        output = stack.enter_context(log.open("w"))
        command = [_find("chromedriver"), "--port=0"]
        driver = stack.enter_context(subprocess.Popen(command, stdout=output, stderr=output))
        stack.callback(driver.terminate)

        flags = [*FLAGS, f"--user-data-dir={folder / 'profile'}"]
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            flags.append("--no-sandbox")  # Chromium refuses to start as root without it.
        capabilities = {
            "goog:chromeOptions": {"binary": binary, "args": flags},
            "goog:loggingPrefs": {"browser": "ALL"},
        }
        browser = Browser(_announced_port(log), capabilities)
        stack.callback(browser.close)
        yield browser
