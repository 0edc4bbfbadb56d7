"""The classes of MicroPython's `machine` that work one pin."""

from __future__ import annotations

from typing import Any, Callable

from ..host import Host, Pull, current, line_named

_UNCHANGED = -1
_OPEN_DRAIN = 2
_ASKING: Any = object()
# Of the numbered lines.
_PINS_OF_CHIP = {"rp2040": set(range(30)), "esp32": set(range(40)) - {24, 28, 29, 30, 31}}
_ANALOG_PINS_OF_CHIP = {"rp2040": {26, 27, 28, 29}, "esp32": {0, 2, 4, 12, 13, 14, 15, 25, 26, 27, *range(32, 40)}}
_ESP32_INPUTS = range(34, 40)
NUMBERED_LINES = range(64)


def micropython_host() -> Host:
    return current().assume("micropython")


def line_of(pin: Any) -> int:
    line = pin._line if isinstance(pin, Pin) else line_named(pin)
    if line is None:
        raise ValueError(f"invalid pin {pin!r}: lcdsim has 0 to 63, GP0, GPIO0, D0 and so on, A0 to A7, and LED")
    profile = current().profile
    if line in NUMBERED_LINES and line not in _PINS_OF_CHIP.get(profile.chip, NUMBERED_LINES):
        raise ValueError(f"invalid pin {pin!r} on {profile.title}")
    return line


class _Interrupt:
    """What `Pin.irq` returns."""

    def __init__(self) -> None:
        self.wanted = 0
        self.happened = 0

    def flags(self) -> int:
        return self.happened

    def trigger(self, trigger: int | None = None) -> int:
        before = self.wanted
        if trigger is not None:
            self.wanted = trigger
        return before


class _PinState:
    """Shared by every Pin object for one line."""

    __slots__ = ("mode", "pull", "high", "interrupt")

    def __init__(self) -> None:
        self.mode = Pin.IN
        self.pull: int | None = None
        self.high = False
        self.interrupt = _Interrupt()


class _PinStates(dict[int, _PinState]):
    pass


class Pin:
    IN, OUT, OPEN_DRAIN, ALT, ALT_OPEN_DRAIN, ANALOG = 0, 1, _OPEN_DRAIN, 3, 4, 5
    PULL_UP, PULL_DOWN = 1, 2
    IRQ_LOW_LEVEL, IRQ_HIGH_LEVEL, IRQ_FALLING, IRQ_RISING = 1, 2, 4, 8
    DRIVE_0, DRIVE_1, DRIVE_2, DRIVE_3 = range(4)

    def __init__(self, id: Any, mode: int | None = _UNCHANGED, pull: int | None = _UNCHANGED, *,
                 value: object = None, drive: int = 0, alt: int = -1) -> None:
        self._line: int = line_of(id)
        self._host = micropython_host()
        self._state = self._host.state(_PinStates).setdefault(self._line, _PinState())
        if (mode, pull, value) != (_UNCHANGED, _UNCHANGED, None):
            Pin.init(self, mode, pull, value=value)

    def init(self, mode: int | None = _UNCHANGED, pull: int | None = _UNCHANGED, *, value: object = None,
             drive: int = 0, alt: int = -1) -> None:
        if mode is not None and mode != _UNCHANGED:
            if mode not in range(6):
                raise ValueError("invalid pin mode")
            if mode != Pin.IN and self._line in _ESP32_INPUTS and self._host.profile.chip == "esp32":
                raise ValueError("pin can only be input")
            self._state.mode = mode
        if pull != _UNCHANGED:
            if pull not in (None, 0, Pin.PULL_UP, Pin.PULL_DOWN):
                raise ValueError("invalid pull")
            self._state.pull = pull
        if value is not None:
            self._state.high = bool(value)
        self._apply()

    def _apply(self) -> None:
        state = self._state
        drives = state.mode == Pin.OUT or (state.mode == Pin.OPEN_DRAIN and not state.high)
        self._host.set_line(self._line, drives, state.high, Pull(state.pull or 0))

    def value(self, level: object = _ASKING) -> Any:
        host = self._host
        if level is _ASKING:
            return host.read_line(self._line)
        state = self._state
        high = state.high = True if level else False
        # Most of a parallel driver's time is spent here, so it goes straight to the library.
        if state.mode == _OPEN_DRAIN:
            self._apply()
        elif result := host.write_line(host.handle, self._line, high):
            host.settle(result)

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)

    high = on
    low = off

    def toggle(self) -> None:
        self.value(not self._state.high)

    def mode(self, mode: int = _UNCHANGED) -> int | None:
        if mode == _UNCHANGED:
            return self._state.mode
        self.init(mode)
        return None

    def pull(self, pull: int | None = _UNCHANGED) -> int | None:
        if pull == _UNCHANGED:
            return self._state.pull
        self.init(pull=pull)
        return None

    def irq(self, handler: Callable[[Pin], object] | None = _ASKING, trigger: int = _UNCHANGED, *,
            priority: int = 1, wake: int | None = None, hard: bool = False) -> _Interrupt:
        interrupt = self._state.interrupt
        if handler is _ASKING:
            if trigger == _UNCHANGED:
                return interrupt
            handler = None
        interrupt.wanted = trigger = Pin.IRQ_FALLING | Pin.IRQ_RISING if trigger == _UNCHANGED else trigger
        if trigger & (Pin.IRQ_LOW_LEVEL | Pin.IRQ_HIGH_LEVEL):
            self._host.remark("an interrupt on a level was raised only once each time that the level began")

        def on_change(high: bool) -> None:
            wanted = Pin.IRQ_RISING | Pin.IRQ_HIGH_LEVEL if high else Pin.IRQ_FALLING | Pin.IRQ_LOW_LEVEL
            if handler is not None and interrupt.wanted & wanted:
                interrupt.happened = interrupt.wanted & wanted
                handler(self)

        self._host.watch(self._line, None if handler is None else on_change)
        return interrupt

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Pin) and other._line == self._line

    def __hash__(self) -> int:
        return self._line

    def __repr__(self) -> str:
        return f"Pin({self._line})"


class Signal:
    def __init__(self, pin: Any, *arguments: Any, invert: bool = False, **keywords: Any) -> None:
        self._pin = pin if isinstance(pin, Pin) else Pin(pin, *arguments, **keywords)
        self._invert = bool(invert)

    def value(self, level: object = _ASKING) -> Any:
        if level is _ASKING:
            return self._pin.value() ^ self._invert
        self._pin.value(bool(level) ^ self._invert)

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)


class PWM:
    """At 1 kHz and low until told otherwise; ports differ in that."""

    def __init__(self, dest: Any, freq: float | None = None, duty: int | None = None, *, duty_u16: int | None = None,
                 duty_ns: int | None = None, invert: bool = False) -> None:
        self._line: int = line_of(dest)
        self._host = micropython_host()
        self._hertz: float = 1000
        self._duty = 0.0
        self._invert = invert
        self.init(freq=freq, duty=duty, duty_u16=duty_u16, duty_ns=duty_ns)

    def init(self, *, freq: float | None = None, duty: int | None = None, duty_u16: int | None = None,
             duty_ns: int | None = None) -> None:
        if freq is not None:
            if not 1 <= freq <= 1e8:
                raise ValueError("freq out of range")
            self._hertz = freq
        for amount, whole in ((duty, 1023), (duty_u16, 65535), (duty_ns, 1e9 / self._hertz)):
            if amount is not None:
                self._duty = min(max(amount / whole, 0), 1)
        self._host.set_pwm(self._line, self._hertz, 1 - self._duty if self._invert else self._duty)

    def deinit(self) -> None:
        self._host.set_line(self._line, True, False)

    def _access(self, name: str, value: Any, now: float) -> int | None:
        if value is None:
            return round(now)
        self.init(**{name: value})
        return None

    def freq(self, value: float | None = None) -> int | None:
        return self._access("freq", value, self._hertz)

    def duty(self, value: int | None = None) -> int | None:
        """The ESP ports' scale, 0 to 1023."""
        return self._access("duty", value, self._duty * 1023)

    def duty_u16(self, value: int | None = None) -> int | None:
        return self._access("duty_u16", value, self._duty * 65535)

    def duty_ns(self, value: int | None = None) -> int | None:
        return self._access("duty_ns", value, self._duty * 1e9 / self._hertz)


class ADC:
    """Full scale is the supply, whatever the attenuation."""

    ATTN_0DB, ATTN_2_5DB, ATTN_6DB, ATTN_11DB = range(4)
    WIDTH_9BIT, WIDTH_10BIT, WIDTH_11BIT, WIDTH_12BIT = range(9, 13)
    CORE_TEMP = 4
    _PICO_FIRST_PIN = 26
    # The RP2040's own sensor at 27 C.
    _CORE_VOLTS = 0.706

    def __init__(self, id: Any, *, sample_ns: int = 0, atten: int = ATTN_11DB) -> None:
        self._host = micropython_host()
        self._bits = 12
        chip = self._host.profile.chip
        is_channel = isinstance(id, int) and 0 <= id <= ADC.CORE_TEMP and chip != "esp32"
        self._is_core_sensor = is_channel and id == ADC.CORE_TEMP
        if not is_channel and line_of(id) not in _ANALOG_PINS_OF_CHIP.get(chip, [line_of(id)]):
            raise ValueError(f"{id!r} has no ADC on {self._host.profile.title}")
        self._lines = [line_of(f"A{id}"), ADC._PICO_FIRST_PIN + id] if is_channel else [line_of(id)]
        self.atten(atten)

    def init(self, *, sample_ns: int = 0, atten: int = ATTN_11DB) -> None:
        self.atten(atten)

    def atten(self, attenuation: int) -> None:
        if attenuation != ADC.ATTN_11DB:
            self._host.remark("the ADC's attenuation is not simulated: its full scale was the supply voltage")

    def width(self, bits: int) -> None:
        self._bits = bits

    def _volts(self) -> float:
        if self._is_core_sensor and not any(map(self._host.has_part, self._lines)):
            self._host.remark("the chip was taken to be at 27 C")
            self._host.read_clock()
            return ADC._CORE_VOLTS
        return self._host.read_volts(*self._lines)

    def read_uv(self) -> int:
        return round(self._volts() * 1e6)

    def read_u16(self) -> int:
        return round(self._volts() / self._host.supply * 65535)

    def read(self) -> int:
        """The ESP32's raw reading."""
        return self.read_u16() >> (16 - self._bits)
