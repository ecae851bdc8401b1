"""`rcfem app` as a process of its own, and a Chromium to look at its page. The tests use both."""

import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from playwright.sync_api import Browser

_NAMES = ("chromium", "chromium-browser", "google-chrome", "microsoft-edge")
_OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


class NoBrowser(Exception):
    """There is no Chromium that starts, or no Playwright."""


class App:
    """It keeps its drafts in `folder`, and not among the user's own."""

    def __init__(self, folder: Path, *words: str, port: int = 0) -> None:
        command = [sys.executable, "-m", "rcfem", "app", *words, "--no-browser", f"--port={port}"]
        settings = {"RCFEM_DRAFTS": str(folder / "drafts")}
        self.log = folder / "app.log"
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                command, stdout=subprocess.PIPE, stderr=log, text=True, env=os.environ | settings
            )
        assert self.process.stdout is not None
        self.address = self.process.stdout.readline().strip()
        self.port = int(self.address.split(":")[2].split("/")[0])

    def __enter__(self) -> "App":
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def stop(self) -> int:
        """As Ctrl-C does. Returns the exit status."""
        self.process.send_signal(signal.SIGTERM if sys.platform == "win32" else signal.SIGINT)
        try:
            return self.process.wait(60)
        finally:
            self.process.kill()
            assert self.process.stdout is not None
            self.process.stdout.close()


@contextmanager
def chromium() -> Iterator["Browser"]:
    """The one that RCFEM_BROWSER names, or else one on the path, or else Playwright's own."""
    try:
        from playwright.sync_api import Error, sync_playwright
    except ImportError:
        raise NoBrowser("Playwright is not installed") from None
    path = os.environ.get("RCFEM_BROWSER") or next(filter(None, map(shutil.which, _NAMES)), None)
    with sync_playwright() as playwright:
        try:
            browser = playwright.chromium.launch(executable_path=path, args=_OFFLINE)
        except Error:
            raise NoBrowser("no Chromium was found that starts") from None
        try:
            yield browser
        finally:
            browser.close()
