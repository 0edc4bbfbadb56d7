"""Spoils correct recordings as a bench would, replays each with no options, and counts right and wrong answers."""

from __future__ import annotations

import argparse
import shutil
import sys
import tempfile
from collections import Counter
from dataclasses import replace
from pathlib import Path
from random import Random
from typing import Iterator

from cases import Case
from kinds import KINDS
from program import Program
from recordings import Recording, Unusable, load
from verdicts import Verdict
from waves import write_csv


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, fromfile_prefix_chars="@")
    parser.add_argument("lcdsim", metavar="LCDSIM")
    parser.add_argument("recordings", metavar="RECORDING", nargs="+",
                        help="path=module[,setting...], with named pins; @FILE reads one from each line")
    parser.add_argument("--seed", type=int, default=1, metavar="N", help="the first seed (default 1)")
    parser.add_argument("--each", type=int, default=1, metavar="N", help="seeds for each kind and recording")
    parser.add_argument("--only", action="append", choices=list(KINDS), metavar="KIND", help=", ".join(KINDS))
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="save the captures, and the answers in cases.txt")
    parser.add_argument("--least-right", type=float, default=0, metavar="PCT")
    parser.add_argument("--most-wrong", type=float, default=100, metavar="PCT")
    return parser.parse_args()


def cases(program: Program, recording: Recording, name: str, seeds: range) -> Iterator[tuple[int, Case | None]]:
    """Each distinct case of a kind, or None for one that does not count."""
    kind = KINDS[name]
    seen: list[Case] = []
    for seed in seeds:
        # Seeded apart from the others, so that one case can be made again alone.
        case = kind.spoil(recording, Random(f"{seed} {name} {recording.name}"))
        if case is None or any(case == other and list(case.waves) == list(other.waves) for other in seen):
            continue
        seen.append(case)
        if kind.counts is None:
            yield seed, case
            continue
        wired = recording.replay_as_wired(program, case.waves, case.period, case.end, case.start)
        picture = wired.picture if kind.is_part else None
        yield seed, replace(case, picture=picture) if kind.counts(wired, recording.truth) else None


class Tally:
    def __init__(self, kinds: list[str]) -> None:
        self.verdicts: dict[str, Counter[Verdict]] = {kind: Counter() for kind in kinds}
        self.skipped: Counter[str] = Counter()
        self.lines: list[tuple[Verdict, str]] = []

    def total(self) -> Counter[Verdict]:
        return sum(self.verdicts.values(), Counter())

    def percent(self, verdict: Verdict) -> float:
        return 100 * self.total()[verdict] / max(1, sum(self.total().values()))

    def show(self) -> None:
        def row(name: str, *cells: object) -> None:
            print(f"{name:16}" + "".join(f"{cell!s:>11}" for cell in cells))

        row("kind", "cases", *(verdict.value for verdict in Verdict), "skipped")
        for kind, counts in [*self.verdicts.items(), ("total", self.total())]:
            skipped = sum(self.skipped.values()) if kind == "total" else self.skipped[kind]
            row(kind, sum(counts.values()), *(counts[verdict] for verdict in Verdict), skipped)
        row("", "", *(f"{self.percent(verdict):.1f} %" for verdict in Verdict))
        for verdict, line in self.lines:
            if verdict is Verdict.WRONG:
                print(line)


def try_recording(program: Program, recording: Recording, seeds: range, keep: Path | None, tally: Tally) -> None:
    capture = program.scratch / "capture.csv"
    for kind, counts in tally.verdicts.items():
        for seed, case in cases(program, recording, kind, seeds):
            if case is None:
                tally.skipped[kind] += 1
                continue
            write_csv(capture, case.waves, case.period, case.end, case.labelled)
            answer = program.replay(capture)
            crashed = not (answer.answered or answer.refused)
            verdict = Verdict.WRONG if crashed else KINDS[kind].judge(answer, case, recording)
            counts[verdict] += 1
            channels = "" if case.labelled else f"; channels {' '.join(case.waves)}"
            line = f"{verdict.value}: seed {seed}, {kind}, {recording.name} ({case.what}{channels}): {answer}"
            tally.lines.append((verdict, line))
            if keep:
                shutil.copy(capture, keep / f"{recording.name}.{kind}.{seed}.csv")


def main() -> int:
    arguments = parse_arguments()
    seeds = range(arguments.seed, arguments.seed + arguments.each)
    tally = Tally(arguments.only or list(KINDS))
    if arguments.keep:
        arguments.keep.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        program = Program(arguments.lcdsim, Path(scratch))
        for argument in arguments.recordings:
            try:
                recording = load(program, argument)
            except (Unusable, OSError) as error:
                # Leaving it out would change the rates in silence.
                print(f"cannot use {argument}: {error}", file=sys.stderr)
                return 2
            try_recording(program, recording, seeds, arguments.keep, tally)
    tally.show()
    if arguments.keep:
        (arguments.keep / "cases.txt").write_text("".join(f"{line}\n" for _, line in tally.lines))
    right, wrong = tally.percent(Verdict.RIGHT), tally.percent(Verdict.WRONG)
    if right < arguments.least_right or wrong > arguments.most_wrong:
        print(f"FAIL: wanted at least {arguments.least_right:g} % right and at most {arguments.most_wrong:g} % wrong")
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
