"""Times a 50 MB VCD on the page, from the drop until the report is shown, against `lcdsim replay --html`."""

import random
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from browser import LCDSIM, open_page, run_command

BYTES = 50_000_000
REPEATS = 7


def write_vcd(path: Path, frames: int) -> None:
    """The nhd-240128's start-up, then whole frames of random dots."""
    start_up = subprocess.run([str(LCDSIM), "modules", "nhd-240128", "--script"], capture_output=True, check=True)
    frame = "".join(f"hex {random.Random(row).randbytes(30).hex()}\n" for row in range(128))
    script = f"{start_up.stdout.decode()}repeat {frames}\ndata 0 0\ncmd 0x24 0xB0\n{frame}cmd 0xB2\nend\n"
    path.unlink(missing_ok=True)
    subprocess.run([str(LCDSIM), "convert", "-", str(path)], input=script.encode(), capture_output=True, check=True)


def time_command(path: Path) -> float:
    start = time.perf_counter()
    outcome = run_command(path)
    assert outcome.report, outcome.error
    return time.perf_counter() - start


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, open_page() as page:
        path = Path(folder, "frames.vcd")
        write_vcd(path, 20)
        write_vcd(path, round(20 * BYTES / path.stat().st_size))
        command, first, again = [], [], []
        for _ in range(REPEATS):
            page.load()
            command.append(time_command(path))
            first.append(page.drop(path))
            again.append(page.drop(path))
        native = statistics.median(command)
        print(f"{path.stat().st_size / 1e6:.0f} MB of nhd-240128 frames: the command takes {native:.3f} s")
        for name, outcomes in ("A newly loaded page", first), ("The same page again", again):
            assert all(outcome.report for outcome in outcomes)
            seconds = statistics.median(outcome.seconds for outcome in outcomes)
            steps = statistics.median(len(outcome.shares) for outcome in outcomes)
            print(f"{name}: {seconds:.3f} s, {seconds / native:.1f} times as long, with {steps} steps of progress")


if __name__ == "__main__":
    main()
