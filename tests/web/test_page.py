"""The page must say what the command says."""

import base64
import gzip
import hashlib
import io
import re
import shlex
import time
import zipfile
from pathlib import Path
from typing import Iterator, Sequence

import pytest
from PIL import Image
from selenium.webdriver.common.keys import Keys

from browser import ROOT, SITE, Outcome, Page, run_command

EXAMPLES = ROOT / "traces/examples"
BLANK = EXAMPLES / "blank.csv"


def lines_of(report: str) -> list[str]:
    """The two PNG encoders differ, so a digest of its pixels stands for each picture."""
    def digest(match: re.Match[str]) -> str:
        image = Image.open(io.BytesIO(base64.b64decode(match[1]))).convert("RGBA")
        return f"pixels:{hashlib.sha256(image.tobytes()).hexdigest()}"
    return re.sub(r"data:image/png;base64,([^\"]*)", digest, report).splitlines()


def check_same(shown: Outcome, trace: Path, options: Sequence[str] = ()) -> None:
    expected = run_command(trace, options)
    assert expected.report or expected.error
    assert shown.error == expected.error
    assert lines_of(shown.report) == lines_of(expected.report)


def session(method: int) -> bytes:
    """BLANK as sigrok saves it at 1 MHz."""
    samples = bytearray()
    level = 0
    for row in BLANK.read_text().splitlines()[1:]:
        seconds, *bits = row.split(",")
        samples += bytes([level]) * (round(float(seconds) * 1e6) - len(samples))
        level = int("".join(reversed(bits)), 2)
    probes = "".join(f"probe{bit + 1}=D{bit}\n" for bit in range(8))
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        archive.writestr("version", "2")
        archive.writestr("metadata", f"[device 1]\ncapturefile=logic-1\nsamplerate=1 MHz\nunitsize=1\n{probes}")
        # The second member is too large to be inflated at once.
        archive.writestr("logic-1-1", bytes(samples))
        archive.writestr("logic-1-2", bytes([level]) * (11 << 20))
    return packed.getvalue()


def flipped(data: bytes, index: int) -> bytes:
    changed = bytearray(data)
    changed[index] ^= 0xFF
    return bytes(changed)


TEXT = BLANK.read_bytes()
GOOD_FILES = {
    "two-members.csv.gz": gzip.compress(TEXT[:500]) + gzip.compress(TEXT[500:]) + bytes(9),
    "deflated.sr": session(zipfile.ZIP_DEFLATED),
    "stored.sr": session(zipfile.ZIP_STORED),
    "utf-16.csv": TEXT.decode().encode("utf-16"),
    "<b>größe & 100%.csv": TEXT,
}
BAD_FILES = {
    "empty.vcd": (b"", "empty"),
    "picture.png": (b"\x89PNG\r\n\x1a\n" + bytes(range(256)), "picture.png"),
    "wrong.lcd": (b"lcdsim-script 1\nmodule 16x2\nfrobnicate\n", "wrong.lcd:3"),
    "cut.csv.gz": (gzip.compress(TEXT)[:-30], "cut off"),
    "damaged.csv.gz": (flipped(gzip.compress(TEXT), -6), "incorrect data check"),
    "damaged.sr": (flipped(GOOD_FILES["deflated.sr"], 400), "checksum"),
    "long-token.vcd": (b"$comment " + b"x" * (2 << 20), "limit"),
    "oversized.lcd": (b"lcdsim-script 1\n" + b"# padding\n" * (2 << 20), "limit of 16 MB"),
}


@pytest.fixture
def fresh_page(page: Page) -> Iterator[Page]:
    page.load()
    yield page
    page.load()


def test_a_dropped_capture_gets_the_commands_report(page: Page, capture: Path, options: list[str]) -> None:
    check_same(page.drop(capture, options=shlex.join(options)), capture, options)


@pytest.mark.parametrize("name", GOOD_FILES)
def test_packed_and_oddly_named_files_are_read(page: Page, tmp_path: Path, name: str) -> None:
    (tmp_path / name).write_bytes(GOOD_FILES[name])
    shown = page.drop(tmp_path / name)
    assert shown.report
    check_same(shown, tmp_path / name)


@pytest.mark.parametrize("name", BAD_FILES)
def test_a_bad_file_gets_the_commands_message(page: Page, tmp_path: Path, name: str) -> None:
    content, cause = BAD_FILES[name]
    (tmp_path / name).write_bytes(content)
    shown = page.drop(tmp_path / name)
    assert cause in shown.error
    check_same(shown, tmp_path / name)
    assert not page.find("#report").is_displayed()


@pytest.mark.parametrize("typed", ["--set 'vdd=4.5 V' --at 6e-2s", "--set vdd=0x5", "--module nonesuch", "--at=-+1s"])
def test_options_are_read_as_the_command_reads_them(page: Page, typed: str) -> None:
    check_same(page.drop(BLANK, options=typed), BLANK, shlex.split(typed))


def test_what_only_the_command_can_do_is_refused(page: Page) -> None:
    assert "--png needs the lcdsim command" in page.drop(BLANK, options="--png a.png").error
    assert "one file at a time" in page.drop(BLANK, EXAMPLES / "nhd-0440.lcd").error


def test_a_file_beyond_4_gb_is_not_copied(page: Page, tmp_path: Path) -> None:
    with open(tmp_path / "sparse.vcd", "wb") as file:
        file.write(b"$comment " + b"x" * (2 << 20))
        file.truncate(5 << 30)
    check_same(page.drop(tmp_path / "sparse.vcd"), tmp_path / "sparse.vcd")


def test_progress_is_shown(page: Page) -> None:
    shares = page.drop(BLANK).shares
    assert shares and all(0 < share <= 1 for share in shares)


def test_the_keyboard_picks_an_example_a_module_and_a_setting(fresh_page: Page) -> None:
    page = fresh_page
    page.watch()
    page.find("#choose").send_keys(Keys.TAB, Keys.ENTER)
    check_same(page.outcome(), BLANK)
    page.find("details:last-of-type summary").send_keys(Keys.ENTER)
    page.find("#module").send_keys("hd44780-20x4")
    page.watch()
    page.find("#settings [name=vdd]").send_keys("4.5V", Keys.ENTER)
    check_same(page.outcome(), BLANK, ["--module", "hd44780-20x4", "--set", "vdd=4.5V"])


def test_a_long_replay_can_be_stopped(fresh_page: Page, tmp_path: Path) -> None:
    page = fresh_page
    (tmp_path / "long.lcd").write_text("lcdsim-script 1\nmodule 16x2\nrepeat 9000000\ndata 1 2 3 4 5 6 7 8\nend\n")
    page.find("#file").send_keys(str(tmp_path / "long.lcd"))
    page.find("#stop").click()
    assert page.find("#status").text == "Stopped."
    check_same(page.drop(BLANK), BLANK)


def test_the_report_can_be_saved(page: Page, tmp_path: Path) -> None:
    page.driver.execute_cdp_cmd("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(tmp_path)})
    shown = page.drop(BLANK)
    page.find("#save").send_keys(Keys.ENTER)
    saved = tmp_path / "blank.csv.html"
    deadline = time.monotonic() + 30
    while not (saved.exists() and saved.stat().st_size) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert saved.read_text(encoding="utf-8") == shown.report


def test_it_works_with_no_server(fresh_page: Page) -> None:
    fresh_page.load((SITE / "index.html").as_uri())
    check_same(fresh_page.drop(BLANK), BLANK)


def test_neither_the_page_nor_a_worker_may_reach_its_own_server(page: Page) -> None:
    attempt = f"fetch('{page.address}').then(() => 'sent', () => 'blocked')"
    assert page.script(f"return {attempt}") == "blocked"
    assert page.script("const worker = new Worker(URL.createObjectURL(new Blob([arguments[0]])));"
                       "return new Promise((resolve) => { worker.onmessage = ({data}) => resolve(data); })",
                       f"{attempt}.then(postMessage)") == "blocked"
