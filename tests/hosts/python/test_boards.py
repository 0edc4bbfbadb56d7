"""A program meets one board: its modules, its dialect and its refusals."""

import os
import subprocess

import pytest

from lcdsim.sources import Project

BACKPACK = ("--module", "16x2", "--set", "backpack=pcf8574")


@pytest.mark.parametrize("imports, options, present", [
    ("import machine", [], "framebuf utime"),
    ("import lcd", [], "framebuf utime"),
    ("from RPi import GPIO", [], "smbus digitalio"),
    ("import board", [], "smbus digitalio"),
    ("import board", ["--board", "circuitpython"], "digitalio"),
    ("import smbus\ntry: import machine\nexcept ImportError: pass", [], "smbus digitalio"),
    ("import smbus, machine", [], "framebuf utime smbus digitalio"),
    ("", ["--board", "esp32"], "framebuf utime"),
])
def test_the_board_decides_which_modules_exist(run, imports, options, present):
    result = run(imports + "\nfrom importlib.util import find_spec\n"
                 "print(*filter(find_spec, ['framebuf', 'utime', 'smbus', 'digitalio']))", *options)
    assert result.out.splitlines()[0] == present


@pytest.mark.parametrize("board, source, words", [
    ("pico", "time.sleep_ms(1.0)", "can't convert float to int"),
    ("pico", "time.monotonic()", "no attribute 'monotonic'"),
    ("pico", "machine.Pin(30)", "invalid pin 30 on a Pico"),
    ("pico", "machine.I2C(0, scl=machine.Pin(3), sda=machine.Pin(2))", "bad SCL pin"),
    ("pico", "machine.SPI(0, sck=machine.Pin(10))", "bad SCK pin"),
    ("pico", "machine.ADC(machine.Pin(5))", "has no ADC"),
    ("pico", "machine.WDT(timeout=9000)", "exceeds 8388"),
    ("pico", "import esp32", "There is no module 'esp32' on a Pico"),
    ("pico", "import board", "on a Pico with MicroPython. If the program is for another board or another Python, "
                             "give --board circuitpython"),
    ("pico", "time.monotonic()", "no time.monotonic on a Pico. If the program is for another, give --board"),
    ("raspberry-pi", "from time import ticks_ms", "no time.ticks_ms on a Raspberry Pi"),
    ("circuitpython", "import busio; busio.USART", "no attribute 'USART'"),
    ("esp32", "import machine; machine.Pin(34, machine.Pin.OUT)", "can only be input"),
    ("raspberry-pi", "time.sleep_ms(1)", "no attribute 'sleep_ms'"),
    ("raspberry-pi", "import machine", "There is no module 'machine' on a Raspberry Pi"),
    ("circuitpython", "import no_such_driver", "Put no_such_driver beside the program"),
])
def test_what_a_board_refuses(run, board, source, words):
    result = run("import time\n" + source, "--board", board)
    assert result.errors == ["firmware-crash"]
    assert words in " ".join(result.out.split())


def test_a_pico_takes_the_pins_of_its_datasheet(run):
    assert run("""
        from machine import I2C, SPI, Pin
        I2C(0, sda=Pin(16), scl=Pin(17)), I2C(1, sda=Pin(26), scl=Pin(27))
        SPI(0, sck=Pin(18), mosi=Pin(19), miso=Pin(16)), SPI(1, sck=Pin(10), mosi=Pin(11), miso=Pin(12))
        """, "--board", "pico").status == 0


@pytest.mark.parametrize("source, name", [
    ("import network\nprint('began')\ntry: network.LAN(0)\nexcept: pass", "network.LAN"),
    ("from machine import UART\nprint('began')\nUART(0)", "machine.UART"),
    ("from umqtt.simple import MQTTClient\nprint('began')\nMQTTClient()", "umqtt.simple.MQTTClient"),
    ("import board, displayio\nclass Menu(displayio.Group): pass\nprint('began')\nMenu()", "displayio.Group"),
    ("import machine\ndef later():\n    print('began'); import rp2\nlater()", "rp2"),
    ("import smbus\nprint('began')\nopen('/sys/class/gpio/export')", "/sys/class/gpio/export"),
])
def test_what_is_not_simulated_is_no_crash(run, source, name):
    result = run(source)
    assert result.out.startswith("began")
    assert (result.status, result.errors) == (0, [])
    [finding] = [each for each in result.report["findings"] if each["rule"] == "unsupported"]
    assert f"does not simulate {name}, which the program needs at main.py:" in finding["message"]


def test_micropythons_dialect(run, tmp_path):
    (tmp_path / "boot.py").write_text("WORD = 'booted'\n")
    (tmp_path / "panel.py").write_text(
        "class Panel:\n    WIDTH = const(16)\n    def width(self) -> Unknown:\n        return WIDTH\n")
    result = run("""
        import asyncio, gc, sys, utime
        from panel import Panel
        print(WORD, Panel().width(), Panel.WIDTH, gc.mem_free() > 0, sys.implementation.name, hasattr(machine, "No"))
        print(round(machine.ADC(4).read_u16() * 3.3 / 65535, 3))
        async def say(): print("queued")
        asyncio.create_task(say())
        asyncio.run(asyncio.sleep_ms(1))
        """)
    assert result.out.splitlines()[:3] == ["booted 16 16 True micropython False", "0.706", "queued"]


def test_the_watchdog_resets_a_board_whose_clock_goes_on(run):
    result = run("""
        import machine, time
        if machine.reset_cause() == machine.WDT_RESET:
            print(machine.RTC().datetime(), time.ticks_ms())
        else:
            machine.RTC().datetime((2030, 6, 3, 0, 23, 59, 58, 0))
            dog = machine.WDT(timeout=1000)
            for _ in range(3):
                time.sleep_ms(700)
                dog.feed()
            time.sleep(60)
        """)
    # Reset after 3.1 s, on a Tuesday. Only the uptime starts again.
    assert result.out.splitlines()[0] == "(2030, 6, 4, 1, 0, 0, 1, 0) 0"


def test_what_a_pi_kit_reads(run):
    result = run("""
        import os, smbus, subprocess
        print(subprocess.check_output(["sudo", "/usr/sbin/i2cdetect", "-y", "1"], text=True).splitlines()[3])
        print(os.popen("i2cdetect -y 1 | grep -o 27").read().strip(), os.popen("vcgencmd measure_temp").read().strip())
        print(open("/sys/class/thermal/thermal_zone0/temp").read().strip(), "BCM2835" in open("/proc/cpuinfo").read())
        """, *BACKPACK)
    assert result.out.splitlines()[:3] == [
        "20: -- -- -- -- -- -- -- 27 -- -- -- -- -- -- -- -- ", "27 temp=45.0'C", "45000 True"]


def test_modprobe_does_not_reach_this_computer(run, tmp_path):
    (tmp_path / "modprobe").write_text("#!/bin/sh\necho ran >> ran\n")
    (tmp_path / "modprobe").chmod(0o755)
    result = run("import os, smbus\nprint(os.system('modprobe w1-gpio'))",
                 environment={"PATH": f"{tmp_path}:{os.environ['PATH']}"})
    assert result.out.startswith("0\n")
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize("guarded", ["utime", "smbus"])
def test_an_optional_import_hides_nothing(run, guarded):
    result = run(f"try: import {guarded}\nexcept ImportError: pass\n"
                 "import time\ntime.sleep_ms(2000)\nprint(int(time.monotonic()))")
    assert result.out.startswith("2\n")


@pytest.mark.parametrize("board, platform", [("pico", "rp2"), ("esp32", "esp32")])
def test_the_platform(run, board, platform):
    assert run("import sys; print(sys.platform)", "--board", board).out.startswith(platform + "\n")


def test_circuitpythons_microcontroller(run):
    result = run("""
        import digitalio
        from microcontroller import cpu, pin
        digitalio.DigitalInOut(pin.GPIO9)
        print(round(cpu.temperature))
        """)
    assert result.out.startswith("27\n") and "taken to be at 27 C" in result.out


def test_a_pis_thermometers(run):
    result = run("""
        import glob, os, smbus, time
        [path] = glob.glob("/sys/bus/w1/devices/28-*/w1_slave")
        first, second = open(path).read().splitlines()
        print(first[:5], first[-3:], second.split()[-1], round(time.monotonic()))
        [name] = os.listdir("/sys/bus/w1/devices/")
        print(name, open(f"/sys/bus/w1/devices/{name}/temperature").read().strip())
        """, "--part", "probe=ds18b20:4:celsius=-10.125:rom=280102030405069E")
    # The datasheet's table has FF5Eh for -10.125 C.
    assert result.out.splitlines()[:2] == ["5e ff YES t=-10125 1", "28-060504030201 -10125"]
    assert "--part probe=ds18b20:4" in run("import os, smbus\nos.listdir('/sys/bus/w1/devices')").out


def test_a_missing_thermometer_does_not_hide_the_display(run):
    result = run("""
        import glob, smbus, time
        reading = open(glob.glob("/sys/bus/w1/devices/28-*")[0] + "/temperature").read()
        bus = smbus.SMBus(1)
        for rs, nibbles in ((0, (3, 3, 3, 2, 2, 8, 0, 12, 0, 1, 0, 6)), (1, (4, 8, 6, 9))):
            for nibble in nibbles:
                for enable in (0, 4, 0):
                    bus.write_byte(0x27, nibble << 4 | 8 | enable | rs)
                time.sleep(0.005)
        """, "--module", "16x2")
    assert "--part probe=ds18b20:4" in result.out and "stands in" not in result.out


def test_a_folder_runs_with_its_arguments(tmp_path):
    (tmp_path / "code.py").write_text("import sys; print(sys.argv[1:])")
    done = subprocess.run([os.environ["LCDSIM"], "run", tmp_path, *BACKPACK, "--", "--for", "two words"],
                          capture_output=True, text=True)
    assert done.stdout.startswith("['--for', 'two words']\n"), done.stderr


def test_an_imported_file_counts_as_an_input(run, tmp_path):
    """The window watches the same list."""
    (tmp_path / "empty.py").touch()
    result = run("import empty", "--vcd", "empty.py")
    assert result.status == 2
    assert (tmp_path / "empty.py").read_text() == ""


def test_looking_for_the_display_leaves_no_traces(run, tmp_path):
    (tmp_path / "old").write_text("kept")
    result = run("""
        import os, pathlib, sqlite3, tempfile
        with open("log", "a") as log: log.write("x")
        os.mkdir("made")
        os.rename("old", "new")
        os.system("echo y >> shell")
        pathlib.Path("only").open("x").close()
        tempfile.TemporaryFile().close()
        sqlite3.connect("base").execute("create table once(a)")
        import lcd
        lcd.show(open("log").read() + open("new").read())
        """, "--module", "16x2")
    assert (result.status, result.rows[0]) == (0, "xkept"), result.err
    assert (tmp_path / "shell").read_text() == "y\n"


def test_a_dry_run_keeps_its_folders_and_reads_through_awk(run):
    result = run("""
        import glob, os, pathlib, lcd
        os.makedirs("logs/old")
        pathlib.Path("logs/old").mkdir(exist_ok=True)
        pathlib.Path("logs/old/a").write_text("")
        assert os.listdir("logs") == ["old"] and "logs" in os.listdir()
        lcd.show(glob.glob("logs/*/a")[0] + str(int(os.popen("echo 1 2 | awk '{print $2}'").read())))
        """, "--module", "16x2")
    assert (result.status, result.rows[0]) == (0, "logs/old/a2"), result.err


def test_a_failed_dry_run_says_what_it_withheld(run):
    result = run("""
        import machine, os
        pins = [machine.Pin(number, machine.Pin.OUT) for number in range(3)]
        for pin in pins * 40:
            pin.toggle()
        int(os.popen("expr 1 + 1").read())
        """, "--module", "16x2")
    assert "withholds the command 'expr 1 + 1'. If the program fails only there" in " ".join(result.err.split())


def test_a_dry_run_enters_and_removes_its_folders(run):
    result = run("""
        import os, shutil
        os.makedirs("logs/old")
        os.chdir("logs")
        open("a", "w").close()
        assert sorted(os.listdir()) == ["a", "old"] and os.path.isfile("../main.py")
        assert all(entry.inode() > 0 and entry.stat(follow_symlinks=False) for entry in os.scandir())
        os.chdir("..")
        shutil.rmtree("logs")
        import lcd
        lcd.show(os.path.exists("logs"))
        """, "--module", "16x2")
    assert (result.status, result.rows[0]) == (0, "False"), result.err


@pytest.mark.parametrize("board, digits", [
    ("pico", "26.9859"), ("circuitpython", "26.9859"), ("raspberry-pi", "26.985902725068")])
def test_every_way_to_print_a_float(run, board, digits):
    result = run("""
        x = 26.985902725068
        print(x, str(x), repr(x), format(x), "{}".format(x), "{a}".format(a=x), "%s" % x, "%r" % (x,), f"{x}",
              *map(str, [x]), str([x])[1:-1], f"{x:.2f}", "%.1f" % x, 7 % len("abcd"))
        """, "--board", board)
    assert result.out.splitlines()[0].split() == [digits] * 11 + ["26.99", "27.0", "3"]


@pytest.mark.parametrize("board, line", [("pico", "0.3333333 2.0 1e+07"), ("circuitpython", "0.333333 2.0 1e+07")])
def test_the_digits_of_a_float(run, board, line):
    assert run("print(1 / 3, 2.0, 1e7)", "--board", board).out.splitlines()[0] == line


def test_libraries_are_the_programs_own(run, tmp_path_factory):
    first, second = tmp_path_factory.mktemp("first"), tmp_path_factory.mktemp("second")
    (first / "one.py").write_text("from two import third")
    (second / "two.py").write_text("import machine\nthird: Unknown = str(1 / 3)")
    source = "import one; print(one.third)"
    assert run(source, "--libraries", str(first), "--libraries", str(second)).out.startswith("0.3333333\n")
    assert "with --libraries" in " ".join(run(source).out.split())
    assert "absent' is not a folder" in run(source, "--libraries", "absent").err


def test_the_picos_own_thermometer_needs_no_part(run):
    result = run("import lcd, machine\nwhile True: lcd.show(machine.ADC(4).read_u16())", "--for", "1s")
    assert "nothing drives" not in result.out and "27 C" in result.out


def test_a_pis_board_has_only_pins(run):
    result = run("import board, microcontroller, smbus\n"
                 "print(hasattr(board, 'DISPLAY'), board.D5 is microcontroller.pin.GPIO5)")
    assert result.out.startswith("False True")


def test_commands_read_a_pis_thermometer(run):
    result = run("""
        import os, smbus
        print(os.popen("ls /sys/bus/w1/devices").read()[:3],
              os.popen("cat /sys/bus/w1/devices/28-*/temperature").read())
        """, "--part", "probe=ds18b20:4:celsius=21.5", "--module", "16x2", "--set", "backpack=pcf8574")
    assert result.out.startswith("28- 21500"), result.err


def test_looking_for_thermometers_leaves_an_input_alone(run):
    result = run("""
        import glob, RPi.GPIO as GPIO
        GPIO.setmode(GPIO.BCM)
        GPIO.setup(4, GPIO.IN, GPIO.PUD_DOWN)
        print(glob.glob("/sys/bus/w1/devices/28*"), GPIO.input(4))
        """, "--part", "probe=ds18b20:4", "--module", "16x2", "--set", "backpack=pcf8574")
    assert result.out.startswith("[] "), result.err


@pytest.mark.parametrize("command, is_attached, output", [
    ("ls -l /sys/bus/w1/devices | grep -c ' 28-'", True, "1"), ("test -d /sys/bus/w1/devices && echo yes", True, "yes"),
    ("[ -d /sys/bus/w1/devices/ ] || echo no", False, "no"),
    ("cat /sys/bus/w1/devices/28*/name 2>/dev/null", False, "")])
def test_commands_look_for_a_thermometer(run, command, is_attached, output):
    result = run(f"import os, smbus\nprint([os.popen({command!r}).read().strip()])", "--module", "16x2",
                 "--set", "backpack=pcf8574", *["--part", "probe=ds18b20:4"] * is_attached)
    assert result.out.startswith(str([output]))
    assert ("probe=ds18b20" in result.out) is not is_attached


def test_a_dry_run_hides_what_it_removed(run, tmp_path):
    (tmp_path / "old/inner").mkdir(parents=True)
    (tmp_path / "old/inner/a").touch()
    (tmp_path / "older").touch()
    result = run("""
        import os, shutil
        try: os.rmdir("old")
        except OSError: shutil.rmtree("old")
        assert not os.path.exists("old/inner/a") and "old" not in os.listdir() and os.path.exists("older")
        os.mkdir("old")
        assert os.listdir("old") == [] and not os.path.exists("old/inner")
        os.rmdir("old"); os.remove("older")
        assert not os.path.exists("old") and not os.path.exists("older")
        import lcd
        lcd.show("gone")
        """, "--module", "16x2")
    assert (result.status, result.rows[0]) == (0, "gone"), result.err


def test_a_library_is_told_by_whole_names():
    project = Project.at("/a/libs-demo/main.py", ["/a/libs", "/a/libs-demo/vendor"])
    paths = ["/a/libs-demo/x.py", "/a/libs-demo/vendors.py", "/a/libs/x.py", "/a/libs-demo/vendor/x.py"]
    assert list(map(project.is_library, paths)) == [False, False, True, True]


def test_a_crash_in_a_library_names_the_programs_line(run, tmp_path_factory):
    folder = tmp_path_factory.mktemp("libraries")
    (folder / "broken.py").write_text("def call(): 1 / 0")
    result = run("import broken\nbroken.call()", "--libraries", str(folder))
    assert "broken.py:1 (from main.py:2)" in " ".join(result.out.split())


def test_a_display_on_the_first_of_two_buses(run):
    result = run("""
        import time
        from machine import I2C, Pin
        bus, other = I2C(1, scl=Pin(3), sda=Pin(2), freq=100_000), I2C(0, scl=Pin(5), sda=Pin(4))
        try:
            for rs, nibbles in (0, [3, 3, 3, 2, 2, 8, 0, 8, 0, 1, 0, 6, 0, 12]), (1, [4, 8, 6, 9]):
                for nibble in nibbles:
                    bus.writeto(0x27, bytes(nibble << 4 | 8 | rs | enable for enable in (0, 4, 0)))
                    time.sleep_ms(5)
        except OSError: pass
        other.readfrom(0x53, 1)
        """, detect=True)
    assert result.rows[0] == "Hi"
    assert "--part chip=registers:5+4:address=0x53" in " ".join(result.out.split())
