"""One spoiled capture, and the order of the probes on it."""

from __future__ import annotations

from dataclasses import dataclass, field
from random import Random

from program import Picture
from recordings import PERIODS, Recording
from waves import Waves

ALIKE = [["E1", "E2"], ["CS1", "CS2", "CS3"]]


@dataclass(frozen=True)
class Case:
    what: str
    waves: Waves  # in the order of the channels
    period: int
    end: int
    labelled: bool = False
    lines: list[str] = field(default_factory=list)  # those that a right answer names
    start: str = "idle"  # the module's state as the capture begins
    picture: Picture | None = None  # where the capture holds only a part of the recording's


def probed(recording: Recording, waves: Waves, random: Random) -> Waves:
    """The channels in any order that keeps the data lines side by side, and the first of two alike before the other."""
    data = [line for line in recording.data if line in waves][::random.choice([1, -1])]
    others = [line for line in waves if line not in data]
    random.shuffle(others)
    for alike in ALIKE:
        places = [at for at, line in enumerate(others) if line in alike]
        for at, line in zip(places, sorted(others[at] for at in places)):
            others[at] = line
    split = random.randint(0, len(others))
    return {line: waves[line] for line in others[:split] + data + others[split:]}


def shorter_period(recording: Recording, random: Random, least: int = 1) -> int:
    """The period of an analyser that is between `least` and 5 times as fast as the recording needs."""
    periods = [period for period in PERIODS if least * period <= recording.period <= 5 * period]
    return random.choice(periods or PERIODS[-1:])
