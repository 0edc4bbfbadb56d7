"""MicroPython's `machine`, as far as a display's program uses it."""

from __future__ import annotations

from typing import Any, NoReturn

from ..host import current
from ..unsimulated import stand_ins
from .machine_buses import I2C, SPI, SoftI2C, SoftSPI
from .machine_clocks import DEEPSLEEP_RESET, HARD_RESET, PWRON_RESET, RTC, SOFT_RESET, WDT, WDT_RESET, Timer
from .machine_pins import ADC, PWM, Pin, Signal, line_of

_UNSIMULATED = stand_ins("machine", """ADCBlock Counter DAC DEEPSLEEP EXT0_WAKE EXT1_WAKE Encoder I2CTarget I2S IDLE
    PIN_WAKE SDCard SLEEP TIMER_WAKE TOUCHPAD_WAKE TouchPad UART ULP_WAKE USBDevice bitstream bootloader dht_readinto
    mem8 mem16 mem32 rng sleep wake_reason""")
globals().update(_UNSIMULATED)

__all__ = ["ADC", "DEEPSLEEP_RESET", "HARD_RESET", "I2C", "PWM", "PWRON_RESET", "Pin", "RTC", "SOFT_RESET", "SPI",
           "Signal", "SoftI2C", "SoftSPI", "Timer", "WDT", "WDT_RESET", "deepsleep", "disable_irq", "enable_irq",
           "freq", "idle", "lightsleep", "reset", "reset_cause", "soft_reset", "time_pulse_us", "unique_id"]
__all__ += _UNSIMULATED


def disable_irq() -> int:
    return current().mask(True)


def enable_irq(state: int = 0) -> None:
    current().mask(bool(state))
    current().read_clock()


def freq(hz: int | None = None, peripheral_hz: int | None = None) -> int | None:
    """A Pico's. Setting it does not change the cost of a call."""
    return 125_000_000 if hz is None else None


def idle() -> None:
    """A real board wakes at its millisecond tick, if not before."""
    current().wait_for_handler(1e-3)


def lightsleep(time_ms: int | None = None) -> None:
    current().wait_for_handler(None if time_ms is None else time_ms / 1000)


def deepsleep(time_ms: int | None = None) -> None:
    host = current()
    with host.uninterrupted():
        host.wait_until(host.deadline(None if time_ms is None else time_ms / 1000))
    host.reset(DEEPSLEEP_RESET)


def reset_cause() -> int:
    return current().reset_cause or PWRON_RESET


def reset() -> NoReturn:
    current().end("the program reset its board")


soft_reset = reset


def unique_id() -> bytes:
    return b"lcdsim\0\0"


def time_pulse_us(pin: Any, pulse_level: int, timeout_us: int = 1_000_000) -> int:
    """-2 if the pulse does not begin in time, and -1 if it does not end."""
    host, line = current(), line_of(pin)
    host.read_clock()
    if host.time_level(line, not pulse_level, timeout_us) is None:
        return -2
    length = host.time_level(line, bool(pulse_level), timeout_us)
    return -1 if length is None else length
