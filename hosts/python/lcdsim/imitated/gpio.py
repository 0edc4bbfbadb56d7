"""The Raspberry Pi's `RPi.GPIO`, for the 40-pin header."""

from __future__ import annotations

import functools
import warnings
from typing import Any, Callable

from ..host import PS_PER_SECOND, Host, Pull, current, line_named

LOW, HIGH = 0, 1
OUT, IN = 0, 1
BOARD, BCM = 10, 11
UNKNOWN, SERIAL, SPI, I2C, HARD_PWM = -1, 40, 41, 42, 43
PUD_OFF, PUD_DOWN, PUD_UP = 20, 21, 22
RISING, FALLING, BOTH = 31, 32, 33
VERSION = "0.7.1"
RPI_REVISION = 3
RPI_INFO = {"P1_REVISION": 3, "REVISION": "0", "TYPE": "lcdsim", "MANUFACTURER": "Unknown", "PROCESSOR": "Unknown",
            "RAM": "Unknown"}

_GPIO_COUNT = 54
# The real module's default, which gpiozero passes.
_NO_BOUNCETIME = -666
_PULLS = {PUD_OFF: Pull.NONE, PUD_DOWN: Pull.DOWN, PUD_UP: Pull.UP}


@functools.lru_cache(maxsize=None)
def _line_at_header_pin(number: int) -> int | None:
    return line_named(f"BOARD{number}") if isinstance(number, int) else None


class _Detector:
    def __init__(self, host: Host, channel: int, edge: int, bouncetime: int | None) -> None:
        if edge not in (RISING, FALLING, BOTH):
            raise ValueError("the edge must be RISING, FALLING or BOTH")
        if bouncetime == _NO_BOUNCETIME:
            bouncetime = None
        if bouncetime is not None and bouncetime <= 0:
            raise ValueError("bouncetime must be greater than 0")
        self.callbacks: list[Callable[[int], object]] = []
        self.detected = False
        self._host, self._channel, self._edge = host, channel, edge
        self._bounce_ps = (bouncetime or 0) * PS_PER_SECOND // 1000
        self._deaf_until = 0

    def __call__(self, high: bool) -> None:
        if self._edge in (BOTH, RISING if high else FALLING) and self._host.uptime_ps >= self._deaf_until:
            self._deaf_until = self._host.uptime_ps + self._bounce_ps
            self.detected = True
            for callback in self.callbacks:
                callback(self._channel)


class _Header:
    def __init__(self) -> None:
        self.host = current().assume("raspberry-pi")
        self.numbering: int | None = None
        self.directions: dict[int, int] = {}
        # The lines of the outputs, by channel.
        self.outputs: dict[int, int] = {}
        self.detectors: dict[int, _Detector] = {}

    def line(self, channel: int) -> int:
        if self.numbering is None:
            raise RuntimeError("choose a pin numbering first, with GPIO.setmode(GPIO.BOARD) or GPIO.setmode(GPIO.BCM)")
        if self.numbering == BOARD and (line := _line_at_header_pin(channel)) is not None:
            return line
        if self.numbering == BCM and channel in range(_GPIO_COUNT):
            return int(channel)
        raise ValueError(f"channel {channel!r} is invalid on a Raspberry Pi")

    def line_set_up(self, channel: int, *directions: int) -> int:
        line = self.line(channel)
        if self.directions.get(channel) not in directions:
            role = "" if len(directions) > 1 else " as an output" if OUT in directions else " as an input"
            raise RuntimeError(f"channel {channel} has not been set up{role}")
        return line


def _header() -> _Header:
    return current().state(_Header)


def _each(channels: Any) -> Any:
    return channels if isinstance(channels, (list, tuple)) else [channels]


def setmode(mode: int) -> None:
    if mode not in (BOARD, BCM) or _header().numbering not in (None, mode):
        raise ValueError("the mode must be BOARD or BCM, and cannot be changed once set")
    _header().numbering = mode


def getmode() -> int | None:
    return _header().numbering


def setwarnings(flag: bool) -> None:
    """The only warning that it governs is about other programs, of which there are none."""


def setup(channel: Any, direction: int, pull_up_down: int = PUD_OFF, initial: int = -1) -> None:
    if direction not in (IN, OUT) or pull_up_down not in _PULLS:
        raise ValueError("the direction must be IN or OUT, and pull_up_down PUD_OFF, PUD_UP or PUD_DOWN")
    if pull_up_down != PUD_OFF if direction == OUT else initial != -1:
        raise ValueError("pull_up_down is only for inputs, and initial only for outputs")
    header = _header()
    for each in _each(channel):
        line = header.line(each)
        header.directions[each] = direction
        header.outputs.pop(each, None)
        if direction == OUT:
            header.outputs[each] = line
        header.host.set_line(line, direction == OUT, None if initial == -1 else bool(initial), _PULLS[pull_up_down])


def output(channel: Any, value: Any) -> None:
    header = _header()
    if isinstance(channel, (list, tuple)) or isinstance(value, (list, tuple)):
        channels = _each(channel)
        values = value if isinstance(value, (list, tuple)) else [value] * len(channels)
        if len(values) != len(channels):
            raise RuntimeError("the numbers of channels and of values differ")
        for pair in zip(channels, values):
            output(*pair)
        return
    host = header.host
    line = header.outputs.get(channel)
    if result := host.write_line(host.handle, header.line_set_up(channel, OUT) if line is None else line, bool(value)):
        host.settle(result)


def input(channel: int) -> int:
    return _header().host.read_line(_header().line_set_up(channel, IN, OUT))


def gpio_function(channel: int) -> int:
    _header().line(channel)
    return _header().directions.get(channel, IN)


def cleanup(channel: Any = None) -> None:
    header = _header()
    if not header.directions and Host.active is not None:
        warnings.warn("no channels have been set up, so there is nothing to clean up", RuntimeWarning, 2)
    for each in list(header.directions) if channel is None else _each(channel):
        if header.directions.pop(each, None) is not None:
            header.outputs.pop(each, None)
            remove_event_detect(each)
            header.host.set_line(header.line(each), False, None)
    if channel is None:
        header.numbering = None


def add_event_detect(channel: int, edge: int, callback: Callable[[int], object] | None = None,
                     bouncetime: int | None = None) -> None:
    header = _header()
    line = header.line_set_up(channel, IN)
    if channel in header.detectors:
        raise RuntimeError(f"edge detection is already enabled for channel {channel}")
    header.detectors[channel] = _Detector(header.host, channel, edge, bouncetime)
    if callback is not None:
        add_event_callback(channel, callback)
    header.host.watch(line, header.detectors[channel])


def add_event_callback(channel: int, callback: Callable[[int], object]) -> None:
    if channel not in _header().detectors:
        raise RuntimeError("call add_event_detect before adding a callback")
    _header().detectors[channel].callbacks.append(callback)


def remove_event_detect(channel: int) -> None:
    header = _header()
    if header.detectors.pop(channel, None) is not None:
        header.host.watch(header.line(channel), None)


def event_detected(channel: int) -> bool:
    current().read_clock()
    detector = _header().detectors.get(channel)
    if detector is None or not detector.detected:
        return False
    detector.detected = False
    return True


def wait_for_edge(channel: int, edge: int, bouncetime: int | None = None, timeout: int | None = None) -> int | None:
    host = current()
    add_event_detect(channel, edge, bouncetime=bouncetime)
    detector = _header().detectors[channel]
    host.wait_until(host.deadline(None if timeout is None else timeout / 1000), lambda: detector.detected)
    remove_event_detect(channel)
    return channel if detector.detected else None


class PWM:
    def __init__(self, channel: int, frequency: float) -> None:
        self._host = _header().host
        self._line = _header().line_set_up(channel, OUT)
        self._running = False
        self._percent = 0.0
        self.ChangeFrequency(frequency)

    def _apply(self) -> None:
        if self._running:
            self._host.set_pwm(self._line, self._hertz, self._percent / 100)

    def start(self, dutycycle: float) -> None:
        self._running = True
        self.ChangeDutyCycle(dutycycle)

    def ChangeDutyCycle(self, dutycycle: float) -> None:
        if not 0 <= dutycycle <= 100:
            raise ValueError("dutycycle must be from 0.0 to 100.0")
        self._percent = dutycycle
        self._apply()

    def ChangeFrequency(self, frequency: float) -> None:
        if not frequency > 0:
            raise ValueError("frequency must be greater than 0.0")
        self._hertz = frequency
        self._apply()

    def stop(self) -> None:
        self._running = False
        self._host.set_line(self._line, True, False)
