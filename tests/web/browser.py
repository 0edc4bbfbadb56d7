"""The page in headless Chromium, served on loopback, and the command beside it."""

import contextlib
import functools
import http.server
import os
import shutil
import subprocess
import tempfile
import threading
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator, Sequence

from selenium.webdriver.chrome.options import Options
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.chrome.webdriver import WebDriver
from selenium.webdriver.common.by import By
from selenium.webdriver.remote.webelement import WebElement

ROOT = Path(__file__).resolve().parents[2]
SITE = ROOT / "build-web/site"
LCDSIM = ROOT / "build/lcdsim"

# Notes what the page goes through from now on, and ends when it has shown a report or an error.
WATCH = """
const [result, report, progress] = ["result", "report", "progress"].map((id) => document.getElementById(id));
window.watched = new Promise((resolve) => {
  const shares = [];
  let start;
  const finish = (outcome) => {
    observer.disconnect();
    resolve({report: "", error: "", ...outcome, shares, seconds: (performance.now() - start) / 1000});
  };
  const observer = new MutationObserver((changes) => {
    start ??= performance.now();
    if (changes.some(({target}) => target === progress) && progress.position >= 0 && progress.offsetWidth > 0)
      shares.push(progress.position);
    if (result.className === "error") finish({error: document.getElementById("status").textContent});
  });
  observer.observe(result, {attributes: true, attributeFilter: ["class", "value"], subtree: true});
  report.addEventListener("load", () => finish({report: report.srcdoc}), {once: true});
});
"""


@dataclass
class Outcome:
    report: str = ""
    error: str = ""
    shares: Sequence[float] = ()
    """Each value that the progress bar showed."""
    seconds: float = 0


def run_command(trace: Path, options: Sequence[str] = ()) -> Outcome:
    done = subprocess.run([str(LCDSIM), "replay", trace.name, *options, "--html", "-"], cwd=trace.parent,
                          capture_output=True, encoding="utf-8")
    if done.returncode == 2:
        return Outcome(error=done.stderr.removeprefix("lcdsim: error: ").rstrip("\n"))
    return Outcome(report=done.stdout)


class Page:
    def __init__(self, driver: WebDriver, address: str) -> None:
        self.driver = driver
        self.address = address

    def script(self, text: str, *arguments: object) -> Any:
        driver: Any = self.driver
        return driver.execute_script(text, *arguments)

    def find(self, selector: str) -> WebElement:
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def load(self, address: str = "") -> None:
        self.driver.get(address or self.address)
        self.find("#examples button")

    def watch(self) -> None:
        self.script(WATCH)

    def outcome(self) -> Outcome:
        return Outcome(**self.script("return window.watched"))

    def drop(self, *files: Path, options: str = "") -> Outcome:
        """Drags the files to the middle of the window, where an earlier report may lie."""
        self.script("arguments[0].value = arguments[1]", self.find("#options"), options)
        self.watch()
        data = {"items": [], "files": [str(file.resolve()) for file in files], "dragOperationsMask": 1}
        x, y = self.script("return [innerWidth / 2, innerHeight / 2]")
        for step in "dragEnter", "dragOver", "drop":
            self.driver.execute_cdp_cmd("Input.dispatchDragEvent", {"type": step, "x": x, "y": y, "data": data})
        return self.outcome()


class QuietHandler(http.server.SimpleHTTPRequestHandler):
    def log_message(self, format: str, *arguments: object) -> None:
        pass


def program(name: str) -> str:
    path = shutil.which(name)
    if path is None:
        raise FileNotFoundError(f"{name} is not on PATH; './dev web test' installs it")
    return path


@contextlib.contextmanager
def open_page() -> Iterator[Page]:
    handler = functools.partial(QuietHandler, directory=str(SITE))
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server, tempfile.TemporaryDirectory() as profile:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        options: Any = Options()
        options.binary_location = program("chromium")
        for flag in ("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-dev-shm-usage",
                     "--disable-background-networking", "--disable-component-update", "--disable-sync",
                     "--window-size=1280,900", f"--user-data-dir={profile}"):
            options.add_argument(flag)
        if os.geteuid() == 0:
            # Chromium does not otherwise start as root.
            options.add_argument("--no-sandbox")
        with WebDriver(service=Service(program("chromedriver")), options=options) as driver:
            driver.implicitly_wait(60)
            driver.set_script_timeout(120)
            page = Page(driver, f"http://127.0.0.1:{server.server_port}/")
            page.load()
            yield page
        server.shutdown()
