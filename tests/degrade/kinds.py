"""Each way to spoil a recording, with the rule that judges the answer."""

from __future__ import annotations

from dataclasses import dataclass
from random import Random
from typing import Callable

import bench
import faults
import verdicts
from cases import Case
from program import Answer
from recordings import Recording


def unchanged(wired: Answer, truth: Answer) -> bool:
    return wired.picture == truth.picture


def changed(wired: Answer, truth: Answer) -> bool:
    return wired.picture != truth.picture


def not_blank(wired: Answer, truth: Answer) -> bool:
    return bool(wired.picture.lit)


@dataclass(frozen=True)
class Kind:
    spoil: Callable[[Recording, Random], Case | None]
    judge: Callable[[Answer, Case, Recording], verdicts.Verdict]
    # A case counts only if this holds of a replay with the module and the pins given.
    counts: Callable[[Answer, Answer], bool] | None = None
    # The picture of that replay is then the right one.
    is_part: bool = False


KINDS = {
    "clean": Kind(bench.clean, verdicts.true_picture),
    "skew": Kind(bench.skew, verdicts.true_picture, unchanged),
    "crosstalk": Kind(bench.crosstalk, verdicts.picture_or_glitches),
    "ringing": Kind(bench.ringing, verdicts.picture_or_glitches),
    "late-start": Kind(bench.late_start, verdicts.true_picture, not_blank, is_part=True),
    "cut-end": Kind(bench.cut_end, verdicts.true_picture, not_blank, is_part=True),
    "unrelated": Kind(bench.unrelated, verdicts.true_picture),
    "shared-bus": Kind(bench.shared_bus, verdicts.true_picture, unchanged),
    "order-of-4": Kind(bench.order_of_4, verdicts.true_picture),
    "order-of-8": Kind(bench.order_of_8, verdicts.true_picture),
    "undersampling": Kind(bench.undersampling, verdicts.too_slow, changed),
    "eight-channels": Kind(bench.eight_channels, verdicts.missing_lines),
    "stuck": Kind(faults.stuck, verdicts.faulty_lines, changed),
    "exchanged": Kind(faults.exchanged, verdicts.faulty_lines, changed),
    "shorted": Kind(faults.shorted, verdicts.faulty_lines, changed),
    "rs-against-rw": Kind(faults.rs_against_rw, verdicts.faulty_lines, changed),
    "reversed-nibble": Kind(faults.reversed_nibble, verdicts.faulty_lines, changed),
    "dead-enable": Kind(faults.dead_enable, verdicts.faulty_lines, changed),
    "dead-data": Kind(faults.dead_data, verdicts.faulty_lines, changed),
}
