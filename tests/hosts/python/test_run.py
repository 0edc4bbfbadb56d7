"""`lcdsim run main.py`."""

import os
import subprocess

import pytest


def test_an_endless_loop_ends_at_its_time_without_unwinding(run, tmp_path):
    result = run("""
        import time, lcd
        log = open("log.txt", "w")
        try:
            while True:
                try:
                    lcd.show(f"up {time.ticks_ms() // 1000} s")
                    log.write("x")
                    time.sleep(1)
                except BaseException:
                    pass
        finally:
            lcd.show("unwound")
        """, "--for", "100.5s")
    assert result.status == 0
    assert result.rows[0] == "up 100 s"
    assert result.report["end_ns"] == 100.5e9
    assert (tmp_path / "log.txt").read_text() == "x" * 101


def test_a_finding_names_the_drivers_line_and_the_programs(run):
    result = run("""
        import lcd
        lcd.write(0, 0x01)
        lcd.show("too soon")
        """)
    assert result.status == 1
    assert result.errors == ["busy"]
    assert "lcd.py:14 (from main.py:3): at " in result.out


def test_an_exception_gives_its_usual_traceback(run, tmp_path):
    result = run("""
        import lcd, machine
        lcd.show("so far")
        machine.Pin(99)
        """)
    assert result.status == 1
    assert result.err.splitlines()[:3] == [
        "Traceback (most recent call last):", f'  File "{tmp_path}/main.py", line 3, in <module>',
        "    machine.Pin(99)"]
    assert result.err.splitlines()[-1].startswith("ValueError: invalid pin 99")
    assert result.errors == ["firmware-crash"]
    assert result.rows[0] == "so far"


@pytest.mark.parametrize("source, status, words", [
    ("def broken(:\n", 1, "SyntaxError was raised at main.py:1"),
    ("import sys; sys.exit(3)", 1, "exited with 3"),
    ("import sys; sys.exit()", 0, "called exit()"),
    ("import atexit, time; atexit.register(time.sleep, 99); 1 / 0", 1, "ZeroDivisionError was raised"),
    ("import machine; machine.reset()", 0, "reset its board"),
    ("import machine, time\nmachine.Timer(period=1, callback=lambda timer: 1 / 0)\n"
     "try: time.sleep(1)\nexcept Exception: pass", 1, "ZeroDivisionError was raised at main.py:2"),
    ("import threading, time\nthread = threading.Thread(target=time.sleep, args=[1])\nthread.start()\nthread.join()",
     0, "the program ended"),
])
def test_ways_of_ending(run, source, status, words):
    result = run(source)
    assert result.status == status
    assert words in result.out + result.err


@pytest.mark.parametrize("source, line", [
    ("while True: pass", 1),
    ("import lcd\ncount = 0\nwhile True: count += 1", 3),
    ("import os\nos.read(os.pipe()[0], 1)", 2),
])
def test_a_program_that_stops_calling_is_stopped(run, source, line):
    result = run(source, "--patience", "500ms")
    assert result.status == 1
    assert f"main.py:{line}, without touching time or pins" in result.err
    assert result.errors == ["firmware-crash"]


@pytest.mark.parametrize("wait", ["while True: pass", "import signal; signal.pause()", "", "while ticks < 99: pass"])
def test_handlers_go_on_while_the_program_waits(run, wait):
    result = run(f"""
        import lcd, machine
        ticks = 0
        def tick(timer):
            global ticks
            ticks += 1
            lcd.show(ticks)
        machine.Timer(freq=2, callback=tick)
        {wait}
        """, "--for", "2s", "--patience", "500ms")
    assert result.status == 0
    assert result.rows[0] == "3"


def test_only_the_program_sees_simulated_time(run):
    result = run("""
        import datetime, sched, time
        clock = sched.scheduler().timefunc
        before = clock()
        time.sleep(36 * 3600)
        print("library", clock() - before < 3600)
        print("program", time.strftime("%d %H:%M"), round(time.monotonic()), len(time.localtime()))
        now = datetime.datetime.now()
        print(now.isoformat(timespec="seconds"), datetime.date.today(), isinstance(now, datetime.date))
        __import__("machine")
        print("micropython", time.localtime(), time.time() % 86400)
        """, "--for", "200000s")
    assert result.out.splitlines()[:4] == [
        "library True", "program 02 12:00 129600 9", "2025-01-02T12:00:00 2025-01-02 True",
        "micropython (2025, 1, 2, 12, 0, 0, 3, 2) 43200"]


@pytest.mark.parametrize("name", ["asyncio", "uasyncio"])
def test_asyncio_runs_on_simulated_time(run, name):
    result = run(f"""
        import {name} as asyncio, time
        async def after(milliseconds):
            await asyncio.sleep_ms(milliseconds)
            print(time.ticks_ms())
        async def main():
            await asyncio.gather(after(900_000), after(2000))
        asyncio.run(main())
        """, "--for", "1000s")
    assert result.out.splitlines()[:2] == ["2000", "900000"]


@pytest.mark.parametrize("setup, options, call_us, sleep_us", [
    ("import machine; machine.Pin(9)", [], 5, 1005),
    ("import RPi.GPIO as GPIO; GPIO.setmode(GPIO.BCM)", [], 2, 1062),
    ("import board, digitalio; digitalio.DigitalInOut(board.D9)", [], 10, 1010),
    ("import machine; machine.Pin(9)", ["--call-cost", "raspberry-pi"], 2, 1062),
    ("import machine; machine.Pin(9)", ["--call-cost", "7us"], 7, 1007),
])
def test_the_cost_of_a_call(run, setup, options, call_us, sleep_us):
    result = run(f"""
        {setup}
        from time import sleep, time_ns
        def ticks_us(): return time_ns() // 1000
        first, second, _, third = ticks_us(), ticks_us(), sleep(1e-3), ticks_us()
        print(second - first, third - second - (second - first))
        """, *options)
    assert result.out.splitlines()[0] == f"{call_us} {sleep_us}"
    assert f"each call took {call_us} us" in result.out


def test_a_scenario_works_parts_the_console_and_reset(run):
    result = run("""
        import lcd, time
        from machine import ADC, Pin
        presses = []
        Pin(10, Pin.IN, Pin.PULL_UP).irq(presses.append, Pin.IRQ_FALLING)
        lcd.show("name?")
        print("hello", input())
        while True:
            lcd.show(f"{len(presses)} {ADC(0).read_u16()}")
            time.sleep_ms(20)
        """, "--part", "ok=button:10", "--part", "level=analog:26", scenario="""
        expect text "name?"
        send "Ada\\n"
        expect serial "hello Ada"
        press ok
        press ok
        set level 0.66V
        expect text "2 13107"
        reset
        expect text "name?"
        send "Bo\\n"
        expect text "0 13107"
        """)
    assert result.status == 0, result.out + result.err


def test_raspberry_pi_edges(run):
    result = run("""
        import time
        import RPi.GPIO as GPIO
        GPIO.setmode(GPIO.BOARD)
        GPIO.setup(11, GPIO.IN, pull_up_down=GPIO.PUD_UP)
        print("first", GPIO.wait_for_edge(11, GPIO.FALLING, timeout=10), GPIO.wait_for_edge(11, GPIO.RISING))
        seen = []
        GPIO.add_event_detect(11, GPIO.FALLING, callback=seen.append, bouncetime=150)
        time.sleep(1)
        print("then", seen, GPIO.event_detected(11), GPIO.event_detected(11))
        """, "--part", "ok=button:17:bounce", scenario="""
        wait 200ms
        press ok
        wait 200ms
        press ok
        wait 200ms
        press ok
        expect serial "first None 11"
        expect serial "True False"
        """)
    assert result.status == 0, result.out + result.err
    assert "then [11, 11, 11] True False" in result.out


def test_without_a_scenario_input_is_the_terminals(run):
    assert run("import lcd; lcd.show(input())", stdin="typed\n").rows[0] == "typed"


def test_a_recording_replays_alike(run, tmp_path):
    assert run("import lcd; lcd.show('recorded')", "--vcd", "pins.vcd").status == 0
    (tmp_path / "shown.txt").write_text("recorded\n")
    replay = subprocess.run([os.environ["LCDSIM"], "replay", "pins.vcd", "--expect", "shown.txt"], cwd=tmp_path)
    assert replay.returncode == 0


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_program_runs_however_it_was_saved(tmp_path, encoding):
    (tmp_path / "main.py").write_bytes("print('é', const(1))\r\n".encode(encoding))
    done = subprocess.run([os.environ["LCDSIM"], "run", "main.py", "--module", "16x2", "--set", "backpack=pcf8574"],
                          cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert done.stdout.startswith("é 1\n")


@pytest.mark.parametrize("arguments, environment, words", [
    (["gone.py", "--module", "16x2", "--set", "backpack=pcf8574"], {}, "cannot open gone.py"),
    (["main.py"], {}, "it drove no display"),
    (["main.py", "--module", "16x2", "--call-cost", "fast"], {}, "is not micropython, circuitpython"),
    (["main.py", "--module", "16x2", "--set", "backpack=pcf8574", "--json", "main.py"], {}, "main.py"),
    (["main.py"], {"LCDSIM_PYTHON": "no-such-python"}, "LCDSIM_PYTHON may name another"),
    (["main.py"], {"LCDSIM_LIBRARY": "no-such.so"}, "cannot load"),
])
def test_bad_usage(tmp_path, arguments, environment, words):
    (tmp_path / "main.py").write_text("pass\n")
    done = subprocess.run([os.environ["LCDSIM"], "run", *arguments], cwd=tmp_path, capture_output=True, text=True,
                          env={**os.environ, **environment})
    assert done.returncode == 2
    assert words in done.stderr
    assert (tmp_path / "main.py").read_text() == "pass\n"


def test_a_run_that_stops_at_what_is_not_simulated_meets_no_later_step(tmp_path):
    (tmp_path / "main.py").write_text("import gpiozero, time\ntime.sleep(0.1)\ngpiozero.LED(3)\n")
    (tmp_path / "a.scenario").write_text('lcdsim-scenario 1\nexpect no text "Error" for 1s\n')
    done = subprocess.run([os.environ["LCDSIM"], "run", "main.py", "--module", "16x2", "--set", "backpack=pcf8574",
                           "--scenario", "a.scenario"], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1
    assert "cut short" in done.stdout.splitlines()[-1] and "not simulated" in done.stdout.splitlines()[-1]


@pytest.mark.parametrize("first_line, is_python", [("#!/usr/bin/env python3", True), ("#!/bin/sh", False)])
def test_a_script_is_known_by_its_first_line(tmp_path, first_line, is_python):
    (tmp_path / "daemon").write_text(first_line + "\nprint('answer', 6 * 7)  # python\n")
    done = subprocess.run([os.environ["LCDSIM"], "run", "daemon", "--module", "16x2", "--set", "backpack=pcf8574"],
                          cwd=tmp_path, capture_output=True, text=True)
    assert ("answer 42" in done.stdout) == is_python
