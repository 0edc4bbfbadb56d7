"""What a board has and lcdsim lacks is reported, and is never the program's crash."""

import operator
import os
import subprocess

import pytest

import lcdsim
from lcdsim.unsimulated import stand_in


def unsupported(result):
    return " ".join(each["message"] for each in result.report["findings"] if each["rule"] == "unsupported")


@pytest.mark.parametrize("source", [
    "try:\n import gpiozero\n gpiozero.LED(3)\nexcept Exception: pass",
    "def main():\n import gpiozero\ntry: main()\nexcept: pass",
    "try: import gpiozero\nexcept ImportError: sys.exit('install it')",
    "try: import gpiozero\nexcept ImportError: sys.exit()",
    "try: import gpiozero\nexcept ImportError: os._exit(1)",
    "try: import gpiozero\nexcept ImportError: raise RuntimeError('install it')",
    "try: import gpiozero\nexcept ImportError: gpiozero = None\nif not gpiozero: print('no'); sys.exit(1)",
    "try: from gpiozero import LED\nexcept ImportError: pass\nLED(3)",
])
def test_a_guarded_import_that_was_needed(run, source):
    result = run("import os, smbus, sys\n" + source)
    assert "simulate gpiozero" in unsupported(result)
    assert result.errors == []


@pytest.mark.parametrize("rest, errors", [("", []), ("1 / 0", ["firmware-crash"])])
def test_a_guarded_import_that_was_not_needed(run, rest, errors):
    result = run("import smbus\ntry:\n import gpiozero\n HAS_IT = True\nexcept ImportError:\n HAS_IT = False\n" + rest)
    assert "gpiozero is not simulated, so its import at main.py:3 failed" in result.out
    assert (unsupported(result), result.errors) == ("", errors)


@pytest.mark.parametrize("source, name", [
    ("import machine\ntry: from machine import UART\nexcept ImportError: UART = None\nif UART: pass", "machine.UART"),
    ("import board, audiomp3; audiomp3.MP3Decoder()", "audiomp3.MP3Decoder"),
    ("import busio; busio.UART()", "busio.UART"),
    ("from analogio import AnalogOut; AnalogOut()", "analogio.AnalogOut"),
    ("import board, digitalio; digitalio.DigitalInOut(board.NEOPIXEL)", "board.NEOPIXEL"),
    ("import microcontroller; round(microcontroller.cpu.voltage)", "microcontroller.cpu.voltage"),
    ("import microcontroller; b''.join([microcontroller.cpu.uid])", "a value"),
])
def test_a_missing_name(run, source, name):
    result = run(source)
    assert f"simulate {name}" in unsupported(result)
    assert result.errors == []


def test_every_use_of_a_stand_in_is_refused(lcdsim_board):
    lcdsim_board("16x2", backpack="pcf8574")
    value = stand_in("thing")
    uses = [round, abs, int, repr, operator.neg, operator.invert, "{:.1f}".format, lambda each: 1 in each]
    for name in "add sub mul truediv floordiv mod pow lshift rshift and_ xor lt le gt ge eq ne".split():
        apply = getattr(operator, name)
        uses += [lambda each, apply=apply: apply(each, 2), lambda each, apply=apply: apply(2, each)]
    for use in uses:
        with pytest.raises(lcdsim.Error, match="simulate thing"):
            use(value)


def test_a_stand_in_may_be_named_in_types_and_handlers(run):
    assert run("""
        import smbus, gpiozero, typing
        def f(a: typing.Optional[gpiozero.LED], b: typing.Union[gpiozero.LED, gpiozero.Button], c: gpiozero.LED | None):
            try: 1 / 0
            except gpiozero.GPIOZeroError: pass
            except ZeroDivisionError: print("done")
        f(1, 2, 3)
        """).out.startswith("done")


def test_an_exit_for_another_reason_stays_a_failure(run):
    result = run("import smbus, sys\ntry: import pigpio\nexcept ImportError: pigpio = None\n"
                 "if len(sys.argv) < 2: sys.exit('usage')")
    assert (unsupported(result), result.errors) == ("", ["firmware-crash"])


def test_work_that_is_skipped_for_want_of_a_module(run):
    result = run("import smbus\ntry:\n import pigpio\n OK = True\nexcept ImportError: OK = False\nif OK: print(1)")
    assert "simulate pigpio" in unsupported(result)


def test_a_loop_on_a_missing_command(run):
    result = run("import os, smbus\nwhile not os.popen('lcdsim-absent -i | grep State').read(): pass",
                 "--patience", "500ms")
    assert "'lcdsim-absent' (it was not found" in unsupported(result)
    assert result.errors == []


def test_a_command_that_needs_a_missing_thermometer(run):
    result = run("import os, smbus\nint(os.popen('cat /sys/bus/w1/devices/28-*/temperature').read())")
    assert ("No 1-wire sensor is attached" in unsupported(result), result.errors) == (True, [])


def test_init_takes_a_program_that_drew_before_it_stopped(run, tmp_path):
    run("import lcd, network\nlcd.show('drawn')\nnetwork.LAN()")
    subprocess.run([os.environ["LCDSIM"], "init", "main.py"], cwd=tmp_path, capture_output=True, timeout=300)
    assert "16x2" in (tmp_path / "lcdsim.json").read_text()


@pytest.mark.parametrize("source", [
    "try: import pigpio as io\nexcept ImportError: import RPi.GPIO as io\nif io.BCM: pass",
    "try: from pigpio import pi\nexcept ImportError:\n def pi(): return 1\nif pi(): pass",
    "try: import pigpio as path\nexcept ImportError: path = None\nif os.path: pass"])
def test_a_fallback_that_works(run, source):
    result = run("import os, smbus\n" + source)
    assert (unsupported(result), result.errors) == ("", [])


@pytest.mark.parametrize("tries", [1, 25])
def test_a_missing_command_is_not_blamed_for_a_later_stall(run, tries):
    result = run(f"import os, smbus\nfor _ in range({tries}): os.system('lcdsim-absent')\nwhile True: count = 1",
                 "--patience", "1s")
    assert (unsupported(result), result.errors) == ("", ["firmware-crash"])
    assert "blocked at main.py:3" in result.err


def test_wifi_finds_no_network(run):
    result = run("""
        import esp, gc, lcd, machine, micropython
        esp.osdebug(None); gc.collect(); machine.freq(80_000_000); micropython.mem_info()
        def connect():
            import network
            station = network.WLAN(network.STA_IF)
            station.active(True); station.connect("name", "key")
            print(station.scan(), station.status() == network.STAT_NO_AP_FOUND, station.ifconfig()[0])
            lcd.show("Connecting")
            while not station.isconnected(): pass
        connect()
        """)
    assert result.out.startswith("[] True 0.0.0.0")
    assert (result.rows[0], result.errors, result.report["end_ns"]) == ("Connecting", [], 5e9)
    assert "simulate Wi-Fi" in unsupported(result)


def test_wifi_is_named_when_no_display_is_reached(run):
    result = run("import machine, network\nwhile not network.WLAN().isconnected(): pass", detect=True)
    assert "simulate Wi-Fi" in unsupported(result)


STATION = "import asyncio, machine, network, os, sys\nwlan = network.WLAN(network.STA_IF)\nwlan.connect('a', 'b')\n"


@pytest.mark.parametrize("source", [
    "if wlan.status() != 3: raise RuntimeError('network connection failed')",
    "if not wlan.isconnected():\n import lcd; lcd.show('Kein Netz')\n raise Exception('kein Netz')",
    "if not wlan.isconnected():\n raise ValueError('no WiFi')", "assert wlan.isconnected()",
    "if not wlan.isconnected(): sys.exit(1)", "if not wlan.scan(): os._exit(1)",
    "try:\n if not wlan.isconnected():\n  raise OSError('timeout')\nexcept OSError: sys.exit('offline')",
    "async def join():\n while not wlan.isconnected(): await asyncio.sleep(0.1)\n"
    "asyncio.run(asyncio.wait_for(join(), 1))",
    "import _thread, time\ndef join():\n if not wlan.isconnected():\n  raise RuntimeError\n"
    "_thread.start_new_thread(join, ())\ntime.sleep(1)"])
def test_giving_up_on_wifi_is_no_crash(run, source):
    result = run(STATION + source)
    assert (result.status, result.errors) == (0, []), result.err
    assert "simulate Wi-Fi" in unsupported(result) and "taken as giving up" in " ".join(result.out.split())


@pytest.mark.parametrize("source", [
    "sys.exit(1)", *("wlan.status()\n" + bug for bug in (
        "missing", "1 + ''", "assert 1 > 2", "raise ValueError('bad row')", "try: missing\nexcept: sys.exit(1)",
        "machine.I2C(0, scl=machine.Pin(9), sda=machine.Pin(8)).writeto(0x50, b'a')", "import driver"))])
def test_a_bug_without_wifi_is_a_crash(run, tmp_path, source):
    (tmp_path / "driver.py").write_text("raise RuntimeError('sensor not connected')")
    assert "firmware-crash" in run(STATION + source).errors


@pytest.mark.parametrize("use, name", [("print(network.WLAN.SEC_OPEN)", "SEC_OPEN"), ("wlan.ioctl(1)", "ioctl")])
def test_names_that_wlan_lacks(run, use, name):
    result = run(STATION + f"wlan.config(security=network.WLAN.SEC_WPA_WPA2)\nprint('began')\n{use}")
    assert result.out.startswith("began") and result.errors == []
    assert f"simulate network.WLAN.{name}," in unsupported(result)


@pytest.mark.parametrize("interface, words", [("STA_IF", "finds no network"), ("AP_IF", "nobody connects")])
def test_a_program_that_runs_on_is_told_so(run, interface, words):
    result = run(f"import lcd, network\nnetwork.WLAN(network.{interface}).active(True)\nlcd.show('on')")
    assert words in unsupported(result)
    assert "It ran on without" in result.out and "code of your own" not in result.out


@pytest.mark.parametrize("source, parts, words", [
    ("glob.glob('/sys/bus/w1/devices/28*')[0]", [], "No 1-wire sensor is attached"),
    ("open('/sys/bus/w1/devices/28-0/w1_slave')", [], "No 1-wire sensor is attached"),
    ("open('/sys/bus/w1/devices/28-0/w1_slave')", ["--part", "probe=ds18b20:4"], "No 1-wire sensor with that id")])
def test_a_thermometer_that_is_not_attached(run, source, parts, words):
    result = run("import glob, smbus\n" + source, "--module", "16x2", "--set", "backpack=pcf8574", *parts)
    assert (result.status, words in unsupported(result), "not simulate" in result.out) == (0, True, False)


@pytest.mark.parametrize("source", [
    "open('/sys/class/net/lcdsim-absent/address')", "os.listdir('/sys/class/lcdsim-absent')",
    "try: os.open('/dev/lcdsim-absent', os.O_RDONLY)\nexcept OSError as error: raise OSError(f'no port: {error}')",
    "try: open('/dev/lcdsim-absent')\nexcept OSError: sys.exit(1)"])
def test_a_hardware_file_that_this_computer_lacks(run, source):
    result = run("import os, smbus, sys\n" + source)
    assert (result.status, result.errors) == (0, [])
    assert "This computer has no /" in unsupported(result) and "main.py:2" in unsupported(result)


@pytest.mark.parametrize("source", [
    "open('absent')", "open('/dev/shm/lcdsim-absent')", "try: open('/dev/lcdsim-absent')\nexcept OSError: missing"])
def test_other_missing_files_are_crashes(run, source):
    assert run("import smbus\n" + source).errors == ["firmware-crash"]
