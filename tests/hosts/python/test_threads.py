"""Threads take turns in simulated time."""

import pytest


def printed(result):
    return [line[2:] for line in result.out.splitlines() if line.startswith("> ")]


@pytest.fixture
def threaded(run):
    """`say` prints its words and the time in tenths of a second."""
    def run_program(source, *options, **keywords):
        return run("import queue, time, RPi.GPIO as GPIO\nfrom threading import *\n"
                   "def say(*words): print('>', *words, round(time.monotonic() * 10))\n" + source, *options, **keywords)

    return run_program


@pytest.mark.parametrize("source, lines", [
    ("def tick(name, period):\n for _ in range(2): time.sleep(period); say(name)\n"
     "Thread(target=tick, args=['a', .3]).start(); Thread(target=tick, args=['b', .4]).start()",
     ["a 3", "b 4", "a 6", "b 8"]),
    ("Timer(2, say, ['due']).start(); never = Timer(1, say); never.start(); never.cancel()", ["due 20"]),
    ("e = Event(); Timer(1.5, e.set).start(); say(e.wait(1)); say(e.wait())", ["False 10", "True 15"]),
    ("say(Event().wait(3))", ["False 30"]),
    ("q = queue.Queue(); Timer(2, q.put, [7]).start()\ntry: q.get(timeout=1)\nexcept queue.Empty: say(q.get())",
     ["7 20"]),
    ("t = Thread(target=time.sleep, args=[2]); t.start(); t.join(1); say(t.is_alive()); t.join(); say(t.is_alive())",
     ["True 10", "False 20"]),
    ("lock = RLock()\ndef use():\n with lock, lock: time.sleep(1); say()\nThread(target=use).start(); use()",
     ["10", "20"]),
    ("Thread(target=lambda: (time.sleep(2), say()), daemon=True).start(); time.sleep(1); say()", ["10"]),
    ("def poll():\n while True: time.monotonic()\nThread(target=poll, daemon=True).start(); time.sleep(.2); say()",
     ["2"]),
    ("Timer(1, say).start()\nwhile True: pass", ["10"]),
    ("import concurrent.futures as f, atexit; atexit.register(say)\nf.ThreadPoolExecutor().submit(time.sleep, 1)",
     ["10"]),
    ("import asyncio\nasync def main(): await asyncio.to_thread(time.sleep, 1); say()\nasyncio.run(main())", ["10"]),
])
def test_waits_take_simulated_time(threaded, source, lines):
    result = threaded(source)
    assert (printed(result), result.errors) == (lines, []), result.err


def test_a_callback_waits_for_a_lock(threaded):
    result = threaded("lock = Lock(); GPIO.setmode(GPIO.BCM); GPIO.setup(9, GPIO.IN, GPIO.PUD_UP)\n"
                      "def pressed(pin):\n with lock: say(pin)\n"
                      "GPIO.add_event_detect(9, GPIO.FALLING, pressed); Timer(3, say).start()\n"
                      "with lock: time.sleep(2)", "--part", "ok=button:9", scenario="wait 1s\npress ok\nwait 3s\n")
    assert printed(result) == ["9 20", "30"], result.err


def test_a_crash_ends_only_its_thread(threaded):
    result = threaded("Thread(target=lambda: 1 / 0).start(); time.sleep(1); say()")
    assert (printed(result), result.errors) == (["10"], ["firmware-crash"])
    assert "ZeroDivisionError was raised at main.py:4" in result.out


@pytest.mark.parametrize("stall", ["import os; os.read(os.pipe()[0], 1)", "while True: pass"])
def test_a_thread_that_makes_no_calls_is_left_behind(threaded, stall):
    result = threaded(f"def stall():\n {stall}\nThread(target=stall, daemon=True).start(); time.sleep(.2); say()")
    assert (printed(result), result.errors) == (["2"], [])
    assert "spun or was blocked at main.py:5" in result.out


def test_a_deadlock_is_remarked_on(threaded):
    assert "waits at main.py:4 with no time limit" in threaded("lock = Lock(); lock.acquire(); lock.acquire()").out


def test_the_second_core_draws_and_its_pins_are_found(run):
    result = run("""
        import _thread, machine, time
        lock = _thread.allocate_lock()
        def draw(text):
            import lcd
            with lock: lcd.show(text)
        _thread.start_new_thread(draw, ("core 1",))
        while True: time.sleep_ms(1)
        """, "--module", "16x2")
    assert (result.status, result.rows[0]) == (0, "core 1"), result.err


def test_a_reset_ends_every_thread(run):
    result = run("""
        import _thread, machine, time
        print("> start")
        _thread.start_new_thread(lambda: (time.sleep(3), print("> late")), ())
        machine.WDT(timeout=2000)
        time.sleep(2.5)
        """)
    assert printed(result) == ["start"] * 3, result.err


def test_a_thread_from_elsewhere_joins_in(threaded):
    result = threaded("import os; reader, writer = os.pipe()\n"
                      "__import__('_thread').start_new_thread(lambda: (time.sleep(.2), say(), os._exit(0)), ())\n"
                      "os.read(reader, 1)")
    assert printed(result) == ["2"] and "another run may differ" in result.out


def test_the_bouncetime_that_gpiozero_passes(threaded):
    result = threaded("GPIO.setmode(GPIO.BCM); GPIO.setup(9, GPIO.IN, GPIO.PUD_UP)\n"
                      "GPIO.add_event_detect(9, GPIO.FALLING, say, bouncetime=-666); time.sleep(2)",
                      "--part", "ok=button:9", scenario="wait 1065ms\npress ok\nwait 1s\n")
    assert printed(result) == ["9 10"], result.err


def test_a_thread_that_spins_while_all_wait_for_it(threaded):
    result = threaded("def spin():\n while True: count = 1\nt = Thread(target=spin); t.start(); t.join()",
                      "--patience", "500ms", "--for", "100ms")
    assert (result.status, result.errors) == (1, ["firmware-crash"])
    assert "spins or is blocked at main.py:5" in result.err


def test_a_blocked_thread_that_all_wait_for_is_no_crash(threaded):
    result = threaded("import os\nThread(target=lambda: os.read(os.pipe()[0], 1)).start()", "--patience", "1s")
    assert (result.status, result.errors) == (0, [])
