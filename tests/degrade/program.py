"""Runs lcdsim, and reads what it answered."""

from __future__ import annotations

import json
import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from typing import Sequence

TIMEOUT_SECONDS = 60
TIMED_OUT = 124
NO_REPORT = 125

# The first of these pins that a module has tells its family. A backpack has none of them.
FAMILIES = [("RS", "HD44780"), ("DI", "KS0108"), ("CD", "T6963C"), ("E1", "SED1520"), ("A0", "ST7565")]


@dataclass(frozen=True)
class Picture:
    width: int = 0
    height: int = 0
    lit: frozenset[tuple[int, int]] = frozenset()


@dataclass(frozen=True)
class Answer:
    status: int
    message: str  # the cause's, or the refusal
    cause: str = ""
    fix: str = ""
    module: str = ""
    family: str = ""
    rules: frozenset[str] = frozenset()  # of all its findings
    fixed: Picture | None = None  # what the fix is said to bring
    picture: Picture = field(default_factory=Picture)

    @property
    def refused(self) -> bool:
        return self.status == 2

    @property
    def answered(self) -> bool:
        return self.status in (0, 1)

    def __str__(self) -> str:
        if not self.answered:
            return f"exit {self.status}: {' '.join(self.message.split())}"
        return f"{self.module}, " + (f"[{self.cause}] {self.message}" if self.cause else "no cause")


def picture_of(dots: str, width: int) -> Picture:
    lit = frozenset((at % width, at // width) for at, dot in enumerate(dots) if dot == "1")
    return Picture(width, len(dots) // width, lit)


def read_pbm(path: Path) -> Picture:
    _, width, _, *rows = path.read_text().split()
    return picture_of("".join(rows), int(width))


@dataclass(frozen=True)
class Program:
    path: str
    scratch: Path

    def run(self, *arguments: str) -> subprocess.CompletedProcess[str]:
        command = [self.path, *arguments]
        try:
            return subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=TIMEOUT_SECONDS)
        except subprocess.TimeoutExpired:
            return subprocess.CompletedProcess(command, TIMED_OUT, "", "timed out")

    def replay(self, trace: Path, options: Sequence[str] = ()) -> Answer:
        report_file, dots_file = self.scratch / "report.json", self.scratch / "dots.pbm"
        report_file.unlink(missing_ok=True)
        dots_file.unlink(missing_ok=True)
        result = self.run("replay", str(trace), *options, "--json", str(report_file), "--dots", str(dots_file))
        if result.returncode not in (0, 1):
            # Words in the file's name must not pass for lcdsim's own.
            return Answer(result.returncode, result.stderr.replace(str(trace), "FILE"))
        if not (report_file.exists() and dots_file.exists()):
            return Answer(NO_REPORT, "it wrote no report")
        report = json.loads(report_file.read_text())
        cause = report["cause"] or {}
        fixed = cause.get("mended_dots")
        return Answer(
            status=result.returncode,
            message=cause.get("message", ""),
            cause=cause.get("rule", ""),
            fix=cause.get("fix", ""),
            module=report["module"],
            family=next((family for pin, family in FAMILIES if pin in report["pins"]), "HD44780"),
            rules=frozenset(finding["rule"] for finding in report["findings"]),
            fixed=picture_of("".join(fixed), len(fixed[0])) if fixed else None,
            picture=read_pbm(dots_file),
        )
