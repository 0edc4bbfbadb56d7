"""However a program ends, there is a report."""

import json
import os
import signal
import subprocess

import pytest

SHOWN = "import os, sys, lcd\nlcd.show('shown')\n"


@pytest.mark.parametrize("source, status, words", [
    ("import atexit; atexit.register(lcd.show, 'no'); os._exit(0)", 0, "called os._exit()"),
    ("os._exit(3)", 1, "exited with 3"),
    ("import posix; posix._exit(256)", 1, "exited with 256"),
    ("import threading\nthreading.Thread(target=os._exit, args=[0]).start()\nthreading.Event().wait()", 0, "os._exit"),
    ("if os.fork() == 0: os._exit(7)\nprint('child', os.waitstatus_to_exitcode(os.wait()[1]))", 0, "child 7"),
    ("os.execlp('false', 'false')", 0, "replaced by another"),
    ("os.abort()", 1, "os.abort() was called at main.py:3"),
    ("import ctypes; ctypes.string_at(8)", 1, "used a null pointer"),
    ("raise KeyboardInterrupt", 1, "KeyboardInterrupt was raised at main.py:3"),
    ("sys.exit('no sensor')", 1, "exited with 'no sensor'"),
    ("raise ValueError('\\ud800')", 1, "ValueError was raised"),
    ("class Odd(Exception):\n  __str__ = __notes__ = property(lambda self: 1 / 0)\nraise Odd", 1, "Odd was raised"),
])
def test_an_abrupt_end(run, source, status, words):
    result = run(SHOWN + source)
    assert result.status == status
    assert words in result.out
    assert result.rows[0] == "shown"
    assert result.errors == ["firmware-crash"] * status


@pytest.mark.parametrize("damage", [
    "sys.stdout.close(); sys.stderr.close()",
    "sys.stdout = sys.stderr = None",
    "del sys.stdout, sys.stderr",
    "sys.stdout = sys.stderr = object()",
    "os.close(1); os.close(2)",
    "for each in 1, 2: os.dup2(os.open(os.devnull, os.O_WRONLY), each)",
    "os.mkdir('gone'); os.chdir('gone'); os.rmdir('../gone')",
])
def test_damaged_surroundings_lose_neither_report_nor_traceback(run, damage):
    result = run(SHOWN + damage + "\n1 / 0")
    assert result.status == 1
    assert "ZeroDivisionError was raised at main.py:4" in result.out
    assert result.err.endswith("ZeroDivisionError: division by zero\n")
    assert result.rows[0] == "shown"


def test_a_replaced_output_is_flushed_before_the_report(run):
    result = run("import io, sys\nsys.stdout = io.TextIOWrapper(sys.stdout.buffer)\nprint('kept')")
    assert result.out.startswith("kept\n")


def test_imports_and_places_outlast_a_change_of_folder(run):
    result = run("import os\nos.chdir('/')\nimport lcd\nlcd.write(0, 0x01)\nlcd.show('too soon')")
    assert "\nlcd.py:14 (from main.py:5): at " in result.out


@pytest.mark.parametrize("source", [
    "raise ValueError(CODES)",
    "1 / 0  # \x1b[2J\x07\x9b",
    "sys.exit(CODES)",
    "import warnings; warnings.warn(CODES)",
    "import logging; logging.error(CODES)",
    "print(CODES, file=sys.stderr)",
    "print(CODES, file=sys.__stderr__)",
    "print(CODES, file=sys.__stdout__)",
    "sys.stderr.buffer.write(CODES.encode())",
    "import atexit; atexit.register(exec, 'raise ValueError(CODES)', globals())",
    "input(CODES)",
])
def test_no_control_character_reaches_the_terminal(run, source):
    result = run(f"import sys\nCODES = chr(27) + '[2J' + chr(7) + chr(0x9B)\n{source}")
    assert "\\x1B[2J\\x07" in result.out + result.err
    assert not set("\x1b\x07\x9b") & set(result.out + result.err)


def test_reading_past_the_end_of_input_passes_time(run):
    result = run("while True:\n  try: input()\n  except EOFError: pass", "--for", "1s", stdin="one line\n")
    assert result.status == 0
    assert result.report["end_ns"] == 1e9
    assert "past the end of its input" in result.out


@pytest.mark.parametrize("number, wait", [
    *((number, "input()") for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)),
    (signal.SIGINT, "while True: count = 1"),
    (signal.SIGINT, "while True: time.sleep(1e-5)"),
    (signal.SIGTERM, "import itertools; sum(itertools.repeat(0))"),
    (signal.SIGTERM, "import os; os.read(os.pipe()[0], 1)"),
])
@pytest.mark.parametrize("before", ["", "signal.signal(NUMBER, signal.SIG_IGN)"])
def test_a_signal_ends_a_program_wherever_it_is(tmp_path, number, wait, before):
    (tmp_path / "main.py").write_text(f"import signal, time\nNUMBER = {number:d}\n{before}\nprint('ready')\n{wait}\n")
    command = [os.environ["LCDSIM"], "run", "main.py", "--module", "16x2", "--set", "backpack=pcf8574",
               "--for", "100000s", "--patience", "1000s", "--json", "report.json"]
    with subprocess.Popen(command, cwd=tmp_path, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as child:
        try:
            assert child.stdout.readline() == "ready\n"
            child.send_signal(number)
            child.wait(120)
        finally:
            child.kill()
        assert "interrupted" in child.stdout.read()
    report = json.loads((tmp_path / "report.json").read_text())
    assert "firmware-crash" not in [finding["rule"] for finding in report["findings"]]


@pytest.mark.parametrize("wait", ["time.sleep(9)", "input()", "sys.exit()"])
def test_a_reset_leaves_nothing_that_the_next_start_walks_through(run, wait):
    """These leave more frames behind than Python's recursion limit allows."""
    result = run(f"""
        import os, sys, time
        from lcdsim.places import frames_from
        print("start", len(list(frames_from(sys._getframe()))), len(sys.path), os.getcwd())
        sys.path.append("more")
        os.chdir("..")
        {wait}
        """, scenario="wait 100ms\n" + "wait 2ms\nreset\n" * 300 + "wait 2ms\n")
    starts = [line for line in result.out.splitlines() if line.startswith("start")]
    assert result.status == 0
    assert starts == starts[:1] * 301


def test_the_report_reaches_a_standard_output_that_the_program_closed(tmp_path):
    (tmp_path / "main.py").write_text("import os\nos.close(1)\n")
    done = subprocess.run([os.environ["LCDSIM"], "run", "main.py", "--module", "16x2", "--set", "backpack=pcf8574",
                           "--json", "-"], cwd=tmp_path, capture_output=True, text=True, timeout=300)
    assert json.loads(done.stdout)["module"] == "hd44780-16x2"


def test_a_forked_child_writes_no_report_and_no_recording(run, tmp_path):
    result = run("""
        import os, sys, time
        import lcd
        time.sleep(0.1)
        if os.fork() == 0:
            sys.exit(0)
        os.wait()
        """, "--vcd", "pins.vcd")
    assert result.out.count("WARN") == 1
    assert (tmp_path / "pins.vcd").read_text().count("$enddefinitions") == 1
    assert not list(tmp_path.glob(".lcdsim*"))
