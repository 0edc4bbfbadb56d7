"""MicroPython's sensor modules against the parts, and boards that follow one another."""

import sys
import time
from pathlib import Path

import dht
import ds18x20
import machine
import onewire
import pytest
from machine import Pin

import lcdsim


@pytest.fixture
def board_with(lcdsim_board):
    return lambda *parts, **options: lcdsim_board("16x2", backpack="pcf8574", parts=parts, **options)


@pytest.mark.parametrize("kind, celsius, humidity", [("dht22", -12.3, 56.7), ("dht11", 31, 64)])
def test_dht(board_with, kind, celsius, humidity):
    board = board_with(f"air={kind}:7:celsius={celsius}:humidity={humidity}", call_cost="100us")
    sensor = getattr(dht, kind.upper())(Pin(7))
    sensor.measure()
    assert (sensor.temperature(), sensor.humidity()) == (celsius, humidity)
    board.perform("set air celsius=25")
    sensor.measure()
    assert sensor.temperature() == 25
    with pytest.raises(OSError, match="--part air=dht22:8"):
        dht.DHT22(Pin(8)).measure()


def test_thermometers_share_a_wire(board_with):
    board_with("a=ds18b20:4:celsius=21.5", "b=ds18b20:4:celsius=-10.125", "c=ds18b20:4:celsius=0")
    probes = ds18x20.DS18X20(onewire.OneWire(Pin(4)))
    roms = probes.scan()
    assert [probes.read_temp(rom) for rom in roms] == [85] * 3, "the datasheet's value at power-on"
    probes.convert_temp()
    time.sleep_ms(750)
    assert sorted(map(probes.read_temp, roms)) == [-10.125, 0, 21.5]
    assert onewire.OneWire(Pin(5)).scan() == []


def test_time_pulse_us(board_with):
    board_with("range=hc-sr04:9+10:cm=50")
    trigger, echo = Pin(9, Pin.OUT, value=0), Pin(10, Pin.IN)
    for timeout, expected in ((30_000, pytest.approx(50 * 58, rel=0.01)), (1000, -1)):
        trigger.on()
        time.sleep_us(10)
        trigger.off()
        assert machine.time_pulse_us(echo, 1, timeout) == expected
        time.sleep_ms(60)
    assert machine.time_pulse_us(echo, 1, 1000) == -2


def test_a_handler_learns_its_edge(board_with):
    board = board_with("ok=button:4")
    flags = []
    Pin(4, Pin.IN, Pin.PULL_UP).irq(lambda pin: flags.append(pin.irq().flags()))
    board.perform("press ok")
    time.sleep_ms(300)
    assert flags == [Pin.IRQ_FALLING, Pin.IRQ_RISING]


def test_a_driver_starts_afresh_on_each_board(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parent / "programs")
    for word in ("One", "Two"):
        with lcdsim.Board("16x2", {"RS": 0, "E": 1, "DB": "GP[5:2]"}) as board:
            import lcd

            lcd.show(word)
            board.assert_text(word)
    with lcdsim.Board("16x2", backpack="pcf8574"), pytest.raises(lcdsim.Error, match="has been closed"):
        lcd.show("stale")


def test_a_bare_except_cannot_keep_a_board_running(board_with):
    def stubborn():
        while True:
            try:
                try:
                    time.sleep(1)
                except:  # noqa: E722
                    pass
            except:  # noqa: E722
                pass

    tracer = sys.gettrace()
    board = board_with(run_for="3s")
    with pytest.raises(lcdsim.RunEnded):
        stubborn()
    board.close()
    assert sys.gettrace() is tracer


@pytest.mark.parametrize("source, output", [
    ("import Adafruit_DHT as d; print(d.read_retry(d.DHT22, 7), d.read(d.DHT11, 8))", "(56.7, -12.3) (None, None)"),
    ("import adafruit_dht, board; s = adafruit_dht.DHT22(board.D7); print(s.humidity, s.temperature)\n"
     "try: adafruit_dht.DHT11(board.D8).humidity\nexcept RuntimeError: print('none')", "56.7 -12.3\nnone")])
def test_adafruits_dht_libraries(run, source, output):
    result = run(source, "--part", "air=dht22:7:celsius=-12.3:humidity=56.7")
    assert result.out.startswith(output), result.err
    assert "air=dht11:8" in result.out or "RuntimeError" in source


def test_a_rangefinder_with_one_pin(board_with):
    board_with("range=hc-sr04:9+9:cm=50")
    for _ in range(2):
        pin = Pin(9, Pin.OUT, value=1)
        time.sleep_us(10)
        pin.off()
        pin.init(Pin.IN)
        assert machine.time_pulse_us(pin, 1) == pytest.approx(50 * 58, rel=0.01)
        assert machine.time_pulse_us(pin, 1, 60_000) == -2
