"""Puts the chips' answers on the data lines where only the host's side was recorded, as a probe would see them."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right

from waves import PICOSECONDS, Changes

LISTED_READ = re.compile(r"^ *([\d.]+) ([mun]?s)  .*?\bread(?:: (busy|ready), AC)? 0x([0-9A-F]{2})", re.M | re.I)
ROUNDING = 1000  # of the listing's times


def listed_reads(listing: str) -> list[tuple[int, int]]:
    """The time and byte of each read in the output of `replay --list`."""
    return [(round(float(time) * PICOSECONDS[unit]), int(byte, 16) | (0x80 if state == "busy" else 0))
            for time, unit, state, byte in LISTED_READ.findall(listing)]


def answer_reads(changes: dict[str, Changes], data: list[str], pulses: list[tuple[int, int]], listing: str) -> None:
    reads = listed_reads(listing)
    top = changes[data[-1]]
    floating = [(start, end) for start, end in pulses
                if top[bisect_right(top, ((start + end) // 2, "z")) - 1][1] in "xz"]
    per_byte = 8 // len(data)
    for first in range(0, len(floating), per_byte):
        group = floating[first:first + per_byte]
        at = bisect_left(reads, (group[0][0] - ROUNDING, 0))
        if at == len(reads) or reads[at][0] > group[-1][1] + ROUNDING:
            continue
        for part, (start, end) in enumerate(group):
            value = reads[at][1] >> (8 - len(data) * (part + 1))
            for bit, line in enumerate(data):
                changes[line].append((start + (end - start) // 4, str(value >> bit & 1)))
    for line in data:
        changes[line].sort(key=lambda change: change[0])


def acknowledge(changes: dict[str, Changes]) -> None:
    """Pulls up an I2C bus, and holds SDA low through each ninth clock that follows a byte from the host."""
    levels = {"SCL": "1", "SDA": "1"}
    edges = sorted((time, line, "0" if level == "0" else "1") for line in levels for time, level in changes[line])
    changes.update({line: [(0, "1")] for line in levels})
    clocks, reads, is_held = 0, False, False
    for time, line, level in edges:
        if level == levels[line]:
            continue
        levels[line] = level
        if line == "SDA" and levels["SCL"] == "1":
            clocks, reads = 0, False
        elif line == "SCL" and level == "1":
            clocks += 1
            reads = reads or (clocks == 8 and levels["SDA"] == "1")
        elif line == "SCL":
            is_held = clocks % 9 == 8 and (clocks == 8 or not reads)
        changes["SCL"].append((time, levels["SCL"]))
        changes["SDA"].append((time, "0" if is_held else levels["SDA"]))
