"""CircuitPython's `board`. It has every name that --pin takes, so that a program for any board runs."""

from __future__ import annotations

from typing import Any

from ..host import current
from ..unsimulated import stand_ins
from . import busio
from .microcontroller import pin_named

board_id = "lcdsim"
_SERIAL = stand_ins("board", "RX TX")
# What common CircuitPython boards have besides, and a Raspberry Pi does not.
_BUILT_IN = stand_ins("board", """ACCELEROMETER_INTERRUPT APA102_MOSI APA102_SCK BATTERY BOOT0 BUTTON BUTTON_A
    BUTTON_B DISPLAY DOTSTAR_CLOCK DOTSTAR_DATA LIGHT NEOPIXEL NEOPIXEL_POWER SD_CS SLIDE_SWITCH SMPS_MODE SPEAKER
    SPEAKER_ENABLE TEMPERATURE UART VBUS_SENSE VOLTAGE_MONITOR""")


def __getattr__(name: str) -> Any:
    if name in _BUILT_IN and current().profile.family != "raspberry-pi":
        return _BUILT_IN[name]
    return _SERIAL[name] if name in _SERIAL else pin_named(name)


def _usual_i2c() -> busio.I2C:
    return busio.I2C(pin_named("SCL"), pin_named("SDA"))


def _usual_spi() -> busio.SPI:
    return busio.SPI(pin_named("SCK"), pin_named("MOSI"), pin_named("MISO"))


def I2C() -> busio.I2C:
    return current().state(_usual_i2c)


def SPI() -> busio.SPI:
    return current().state(_usual_spi)


STEMMA_I2C = I2C

__all__ = ["I2C", "SPI", "STEMMA_I2C", "board_id"]
__all__ += "SCL SDA SCK MOSI MISO LED".split()
__all__ += [f"{prefix}{number}" for prefix, count in (("A", 8), ("D", 64), ("GP", 64), ("IO", 64))
            for number in range(count)]
