"""Standard input is the board's serial port."""

import pytest

POLLS = ["import uselect\npoll = uselect.poll(); poll.register(sys.stdin, uselect.POLLIN)\n"
         "ready = lambda: poll.poll(10)",
         "import select\nready = lambda: select.select([sys.stdin], [], [], 0.01)[0]"]


@pytest.mark.parametrize("poll", POLLS)
@pytest.mark.parametrize("given, row", [
    ({"scenario": 'wait 200ms\nsend "abc"\nwait 200ms\n'}, ">abc"), ({"stdin": "abc"}, ">abc"), ({}, ">")])
def test_polling(run, poll, given, row):
    result = run(f"import lcd, sys\n{poll}\ntext = '>'\nwhile True:\n lcd.show(text)\n"
                 " while not ready(): pass\n text += sys.stdin.read(1)", **given)
    assert (result.rows[0].strip(), result.errors) == (row, []), result.err


def test_with_no_input_a_program_waits(run):
    result = run("import lcd\nlcd.show('Name?')\ninput()\nlcd.show('no')")
    assert (result.status, result.rows[0]) == (0, "Name?")
    assert "waits for input at main.py:3" in result.out


def test_piped_input_ends(run):
    assert run("import sys\nprint(input(), sys.stdin.read().split())", stdin="a\nb\nc").out.startswith("a ['b', 'c']")


def test_piped_input_reaches_a_program_whose_dry_run_had_none(run):
    assert run("print(input())", stdin="typed\n", detect=True).out.startswith("typed")


@pytest.mark.parametrize("board, wait", [
    ("smbus", "select.select([sys.stdin], [], [])[0]"), ("smbus", "select.select([sys.stdin], [], [], 0.1)[0]"),
    ("smbus", "poll.poll(100)"), ("machine", "poll.poll()")])
def test_a_wait_sees_the_end_of_piped_input(run, board, wait):
    result = run(f"import select, sys, {board}\npoll = select.poll(); poll.register(sys.stdin, select.POLLIN)\n"
                 f"while not {wait} or sys.stdin.readline(): pass\nprint('ended')", stdin="a\nb\n")
    assert result.out.startswith("ended") and "past the end" not in result.out


@pytest.mark.parametrize("given", [{"stdin": "ab\r"}, {"scenario": 'send "ab\\r"\nwait 100ms\n'}])
@pytest.mark.parametrize("read", ["os.read(0, 1)", "sys.stdin.buffer.read(1)"])
def test_bytes_are_read_as_sent(run, given, read):
    result = run(f"import os, select, sys\nprint([select.select([0], [], []) and {read} for _ in range(3)])", **given)
    assert r"[b'a', b'b', b'\r']" in result.out, result.err


@pytest.mark.parametrize("given", [
    {"stdin": "5\r6\r\n\n7\r"}, {"scenario": 'send "5\\r6\\r"\nwait 200ms\nsend "\\n\\n7\\r"\nwait 500ms\n'}])
def test_a_polled_return_ends_the_line_at_once(run, given):
    result = run(r"""
        import lcd, select, sys
        poll, text = select.poll(), ""
        poll.register(sys.stdin, select.POLLIN)
        while True:
            if poll.poll(10):
                text += sys.stdin.read(1).replace("\n", "/")
                lcd.show(text)
        """, **given)
    assert result.rows[0] == "5/6//7/"
