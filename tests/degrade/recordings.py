"""A correct recording: its lines, what each is for, a sample period that suits it, and its true picture."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from program import Answer, Program
from reads import acknowledge, answer_reads
from waves import Wave, Waves, driven, read_vcd, write_csv

MOST_ROWS = 80_000
SAMPLES_A_STROBE = 4
PERIODS = [1000 * ns for ns in (5000, 2000, 1000, 500, 250, 125, 100, 50, 40, 20, 10, 5, 2, 1)]

DATA = [f"DB{bit}" for bit in range(8)]
STROBES = ["E", "E1", "E2", "WR", "RD", "SCL"]
REGISTER_SELECTS = ["RS", "DI", "A0", "CD"]
SELECTS = ["CS1", "CS2", "CS3", "CE"]
STRAPS = ["PS", "C86", "IRS", "FS", "RV"]
NOT_PROBED = ["BL", "HOST_READ"]


class Unusable(Exception):
    pass


@dataclass
class Recording:
    name: str
    options: list[str]  # those that name the module
    waves: Waves  # the lines that a person would probe
    still: dict[str, int]  # the levels of the others
    end: int
    data: list[str]  # the lines of a parallel bus, lowest first
    strobes: list[str]
    period: int = 0
    truth: Answer = Answer(0, "")

    @property
    def is_spi(self) -> bool:
        return self.strobes == ["DB6"]

    def idle_level(self, line: str) -> int:
        """The level between most of a strobe's pulses."""
        wave = self.waves[line]
        if line in ("WR", "RD") and not self.still.get("C86"):
            return 1
        return wave.first if line in ("SCL", "DB6") else 0

    def pulses(self) -> list[tuple[int, int]]:
        """The start and end of every strobe, in order."""
        found: list[tuple[int, int]] = []
        for line in self.strobes:
            wave = self.waves[line]
            edges = wave.edges[wave.first != self.idle_level(line):]
            found += zip(edges[::2], edges[1::2])
        return sorted(found)

    def replay_as_wired(self, program: Program, waves: Waves, period: int, end: int, start: str = "idle") -> Answer:
        """What the module shows for these levels on its pins, with nothing left to be worked out."""
        path = program.scratch / "wired.csv"
        pins = {line: wave for line, wave in waves.items() if line in self.waves or line in self.still}
        write_csv(path, pins, period, end, labelled=True)
        wiring = [f"--pin={line}={line}" for line in pins]
        ties = [f"--tie={line}={level}" for line, level in self.still.items() if line in STRAPS]
        return program.replay(path, [*self.options, *wiring, *ties, "--start", start])


def data_lines(waves: Waves) -> list[str]:
    moving = [line for line in DATA if line in waves and waves[line].edges]
    if set(moving) <= {"DB6", "DB7"}:
        return []
    return DATA[4:] if "RS" in waves and moving[0] >= "DB4" else DATA


def convert(program: Program, source: str, options: list[str]) -> Recording:
    path = program.scratch / "pins.vcd"
    path.unlink(missing_ok=True)
    result = program.run("convert", source, str(path), *options)
    if result.returncode != 0:
        raise Unusable(result.stderr.strip())
    changes, end = read_vcd(path)
    if "SDA" in changes and "LATCH" not in changes:
        acknowledge(changes)
    every = {line: driven(levels) for line, levels in changes.items() if line not in NOT_PROBED}
    data = data_lines(every)
    waves = {line: wave for line, wave in every.items() if wave.edges or line in data}
    strobes = [line for line in STROBES if line in waves] if data or "SCL" in waves else ["DB6"]
    if not strobes or strobes[0] not in waves:
        raise Unusable("it has no strobe or clock that is known here")
    still = {line: wave.first for line, wave in every.items() if line not in waves}
    recording = Recording(Path(source).name, options, waves, still, end, data, strobes)
    if data and any(time > 0 and level in "xz" for time, level in changes["DB7"]):
        answer_reads(changes, data, recording.pulses(), program.run("replay", source, *options, "--list").stdout)
        waves.update({line: driven(changes[line]) for line in data})
    return recording


def trim(recording: Recording) -> list[str]:
    """Cuts a long recording at a pause, and gives the options that stop a replay of the original there."""
    times = sorted({time for wave in recording.waves.values() for time in wave.edges})
    if len(times) <= MOST_ROWS:
        return []
    at = max(range(MOST_ROWS * 9 // 10, MOST_ROWS), key=lambda row: times[row + 1] - times[row])
    recording.end = (times[at] + times[at + 1]) // 2
    recording.waves = {line: wave.between(0, recording.end) for line, wave in recording.waves.items()}
    return ["--at", f"{recording.end // 1000}ns"]


def shortest_pulse(waves: list[Wave]) -> int:
    return min(width for wave in waves for width in wave.widths())


def load(program: Program, argument: str) -> Recording:
    """Reads `path=module[,setting...]`."""
    source, found, module = argument.partition("=")
    if not found:
        raise Unusable("write it as path=module[,setting...]")
    module, *settings = module.split(",")
    recording = convert(program, source, ["--module", module, *(f"--set={setting}" for setting in settings)])
    original = program.replay(Path(source), [*recording.options, *trim(recording)])
    if not original.picture.lit:
        raise Unusable("its picture is blank, so any reading would match it")
    longest = shortest_pulse([recording.waves[line] for line in recording.strobes]) // SAMPLES_A_STROBE
    # A host with tight setup times needs faster sampling than its strobes do.
    for period in [period for period in PERIODS if period <= longest][:5]:
        truth = recording.replay_as_wired(program, recording.waves, period, recording.end)
        if truth.picture == original.picture:
            recording.period, recording.truth = period, truth
            return recording
    raise Unusable("sampling alone changes its picture")
