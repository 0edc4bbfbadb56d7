"""CTest sets PYTHONPATH to the build's python folder, and LCDSIM to its command."""

from __future__ import annotations

import json
import os
import subprocess
import textwrap
from pathlib import Path
from typing import Any, Callable, NamedTuple

import pytest

import lcdsim

lcdsim.imitate()


class Run(NamedTuple):
    status: int
    out: str
    err: str
    report: Any

    @property
    def rows(self) -> list[str]:
        return [row.rstrip() for row in self.report["text"]]

    @property
    def errors(self) -> list[str]:
        return [finding["rule"] for finding in self.report["findings"] if finding["severity"] == "error"]


@pytest.fixture
def run(tmp_path: Path) -> Callable[..., Run]:
    """Runs a program with `lcdsim run`, on a 16x2 that programs/lcd.py can drive unless other options are given."""
    def run_program(source: str, *options: str, scenario: str | None = None, stdin: str = "",
                    environment: dict[str, str] | None = None, detect: bool = False) -> Run:
        (tmp_path / "main.py").write_text(textwrap.dedent(source).lstrip("\n"))
        (tmp_path / "lcd.py").write_text((Path(__file__).parent / "programs/lcd.py").read_text())
        report = tmp_path / "report.json"
        report.unlink(missing_ok=True)
        if "--module" not in options and not detect:
            options += ("--module", "16x2", "--pin", "RS=0,E=1,DB=GP[5:2]")
        if scenario is not None:
            (tmp_path / "test.scenario").write_text("lcdsim-scenario 1\n" + textwrap.dedent(scenario))
            options += ("--scenario", "test.scenario")
        done = subprocess.run([os.environ["LCDSIM"], "run", "main.py", "--json", report.name, *options],
                              cwd=tmp_path, input=stdin, capture_output=True, text=True, timeout=300,
                              env={**os.environ, **(environment or {})})
        return Run(done.returncode, done.stdout, done.stderr, report.exists() and json.loads(report.read_text()))

    return run_program
