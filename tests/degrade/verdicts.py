"""Whether an answer to a spoiled capture is right, wrong or none."""

from __future__ import annotations

import re
from enum import Enum

from cases import Case
from program import Answer, Picture
from recordings import DATA, Recording


class Verdict(Enum):
    RIGHT = "right"
    NONE = "no answer"
    WRONG = "wrong"


PIN = re.compile(r"\b(?:DB[0-7]|RS|RW|DI|A0|CD|E[12]?|WR|RD|CS[1-3]|CE|RST|RES|RESET|SCL|SDA)\b")
SPI_NAMES = {"SCL": "DB6", "SCK": "DB6", "SI": "DB7", "MOSI": "DB7"}
WHOLE_BUS = re.compile(r"\b(?:data bus|(?:the|all|no|every)(?: four| eight)? data lines?)\b", re.I)
PAIRED = re.compile(r"exchang|swap|short|crossed", re.I)
FAULT = re.compile(r"stuck|dead|never|no edge|stay|not move|exchang|swap|short|crossed|revers|same level", re.I)
GLITCHES = re.compile(r"glitch|\bring(?:s|ing)\b|crosstalk|spike", re.I)
# A bare "sample" would match the remark that states the rate of any file.
SAMPLING = re.compile(r"undersampl|sampling|sampled? (?:too|faster)|sample at|(?:single|one|few) samples?", re.I)
MISSING = re.compile(r"missing|lack|not (?:\w+ )?(?:probed|recorded|captured)|no (?:signal|channel)|without", re.I)


def cropped(lit: set[tuple[int, int]]) -> set[tuple[int, int]]:
    left, top = min((x for x, _ in lit), default=0), min((y for _, y in lit), default=0)
    return {(x - left, y - top) for x, y in lit}


def shows(picture: Picture, truth: Picture) -> bool:
    """The bus tells neither the panel nor which way up it is, so another may be offset, turned, or show more."""
    if picture.lit == truth.lit:
        return True
    if truth.lit == {(x, y) for x, y in picture.lit if x < truth.width and y < truth.height}:
        return True
    return cropped(set(truth.lit)) in (cropped(set(picture.lit)), cropped({(-x, -y) for x, y in picture.lit}))


def named(text: str, recording: Recording) -> set[str]:
    text = re.sub(r"\b(R/W|D/I|C/D)\b", lambda match: match[0].replace("/", ""), text)
    text = re.sub(r"\bDB([0-7])(?:-|–|\.\.| to )(?:DB)?([0-7])\b",
                  lambda match: " ".join(DATA[int(min(match.groups())):int(max(match.groups())) + 1]), text)
    if recording.is_spi:
        text = re.sub(r"\w+", lambda match: SPI_NAMES.get(match[0], match[0]), text)
    return set(PIN.findall(text))


def accuses(text: str, case: Case, recording: Recording) -> bool:
    """The first clause that names lines is the accusation. Others may be named later, as evidence."""
    lines = set(case.lines)
    for clause in re.split(r"[.:;](?:\s|$)|, so ", text):
        if lines == set(recording.data) and WHOLE_BUS.search(clause):
            return True
        accused = named(clause, recording)
        if accused:
            others = accused - lines if PAIRED.search(clause) else (accused - lines) & set(recording.data)
            return not others and bool(accused & lines) and lines <= named(text, recording)
    return False


def sentences(text: str) -> list[str]:
    return re.split(r"(?<=\.)\s+", " ".join(text.split()))


def blames(answer: Answer, recording: Recording) -> bool:
    """Some real drivers have a cause of their own, which is not held against lcdsim."""
    return answer.cause not in ("", recording.truth.cause)


def true_picture(answer: Answer, case: Case, recording: Recording, is_spoiled: bool = False) -> Verdict:
    """A wrong picture is no answer, rather than a wrong one, only under a `capture` warning that is true."""
    if answer.refused:
        return Verdict.NONE
    if blames(answer, recording) or answer.family != recording.truth.family:
        return Verdict.WRONG
    if shows(answer.picture, case.picture or recording.truth.picture):
        return Verdict.RIGHT
    is_excused = "capture" in answer.rules and (is_spoiled or case.start == "running")
    # Another panel shows other noise where a shortened capture has not written, so its picture cannot be judged.
    is_noisy = case.picture is not None and "uninitialised-ram" in answer.rules
    return Verdict.NONE if is_noisy or is_excused else Verdict.WRONG


def keeps_promise(answer: Answer, recording: Recording) -> bool:
    return answer.fixed is None or shows(answer.fixed, recording.truth.picture)


def picture_or_glitches(answer: Answer, case: Case, recording: Recording) -> Verdict:
    if answer.cause != "capture" or not GLITCHES.search(answer.message):
        return true_picture(answer, case, recording, is_spoiled=True)
    lines = {"E" if line == "E1" and "E2" not in recording.waves else line for line in case.lines}
    names_line = bool((lines | set(case.lines)) & named(answer.message, recording))
    is_right = names_line and answer.family == recording.truth.family and keeps_promise(answer, recording)
    return Verdict.RIGHT if is_right else Verdict.WRONG


def too_slow(answer: Answer, case: Case, recording: Recording) -> Verdict:
    if (answer.refused or answer.cause == "capture") and SAMPLING.search(f"{answer.message} {answer.fix}"):
        return Verdict.RIGHT
    return true_picture(answer, case, recording, is_spoiled=True)


def missing_lines(answer: Answer, case: Case, recording: Recording) -> Verdict:
    if not answer.refused:
        return true_picture(answer, case, recording)
    said = " ".join(sentence for sentence in sentences(answer.message) if MISSING.search(sentence))
    return Verdict.RIGHT if set(case.lines) <= named(said, recording) else Verdict.NONE


def faulty_lines(answer: Answer, case: Case, recording: Recording) -> Verdict:
    if answer.refused:
        # A refusal may list every channel, which accuses none.
        clauses = [clause for sentence in sentences(answer.message) for clause in sentence.split(": ")]
        is_named = any(FAULT.search(clause) and accuses(clause, case, recording) for clause in clauses)
        return Verdict.RIGHT if is_named else Verdict.NONE
    if answer.cause == "wiring":
        is_right = accuses(answer.message, case, recording) and keeps_promise(answer, recording)
        return Verdict.RIGHT if is_right else Verdict.WRONG
    return Verdict.NONE if answer.cause in ("", recording.truth.cause) else Verdict.WRONG
