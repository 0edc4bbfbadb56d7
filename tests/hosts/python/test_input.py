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
