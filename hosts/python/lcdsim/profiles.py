"""The boards that a program can be for, and the modules that each has."""

from __future__ import annotations

import os
from typing import NamedTuple

from .sources import Sources


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


ALIASES = _names("uarray ubinascii ucollections uerrno uhashlib uheapq uio ujson uos urandom ure uselect ustruct usys")
_MICROPYTHON = _names("machine umachine utime uasyncio framebuf dht onewire ds18x20") | ALIASES
_CIRCUITPYTHON = _names("board digitalio busio pwmio analogio microcontroller adafruit_dht")
_LINUX = _names("RPi smbus smbus2 spidev Adafruit_DHT")
_EVERYWHERE = _names("micropython circuitpython_typing")

_MICROPYTHON_REST = _names("""bluetooth btree cryptolib deflate mip neopixel network ntptime ubluetooth ucryptolib
    uctypes umqtt urequests usocket ussl vfs webrepl""")
_PICO_REST = _names("rp2")
_ESP32_REST = _names("esp esp32 espnow")
_CIRCUITPYTHON_REST = _names("""alarm audiobusio audiocore audioio audiopwmio bitbangio busdisplay countio displayio
    fontio fourwire i2cdisplaybus keypad neopixel_write onewireio pulseio rainbowio rotaryio rtc socketpool storage
    supervisor terminalio touchio ulab usb_cdc usb_hid vectorio watchdog wifi""")
# Blinka has none of these.
_CIRCUITPYTHON_CORE = _names("""_bleio _eve _pew _pixelmap _stage adafruit_bus_device adafruit_pixelbuf aesio
    analogbufio audiodelays audiofilters audiofreeverb audiomixer audiomp3 aurora_epaper bitmapfilter bitmaptools bitops
    camera canio cyw43 dotclockframebuffer dualbank epaperdisplay espcamera espidf espnow espulp floppyio framebufferio
    frequencyio gifio gnss i2ctarget imagecapture is31fl3741 jpegio keypad_demux max3421e mdns memorymap memorymonitor
    msgpack nvm paralleldisplaybus picodvi ps2io qrio rgbmatrix rp2pio samd sdcardio sdioio sharpdisplay synthio
    tilepalettemapper uheap usb usb_host usb_midi usb_video ustack""")
_LINUX_REST = _names("RPIO gpiod gpiozero lgpio picamera picamera2 pigpio rpi_ws281x wiringpi")


class Profile(NamedTuple):
    title: str
    # A preset of --call-cost, which also names the dialect. Empty where the program's first call decides.
    family: str
    simulated: frozenset[str]
    # What the board has, and lcdsim does not.
    unsimulated: frozenset[str]
    # Set only by --board, since imports do not tell an ESP32 from an ESP32-S3. Then the chip's pins are checked.
    chip: str = ""
    # MicroPython's `sys.platform`.
    platform: str = "rp2"
    # False where only an import that the program can do without speaks for the board. Then `time` hides nothing.
    is_certain: bool = True
    # With how many a float is printed, where that is fewer than Python's.
    float_digits: int = 0


_ANY_MICROPYTHON = Profile("a MicroPython board", "micropython", _MICROPYTHON | _EVERYWHERE,
                           _MICROPYTHON_REST | _PICO_REST | _ESP32_REST | {"pyb"}, float_digits=7)
PICO = _ANY_MICROPYTHON._replace(title="a Pico", unsimulated=_MICROPYTHON_REST | _PICO_REST)
ESP32 = _ANY_MICROPYTHON._replace(title="an ESP32", platform="esp32", unsimulated=_MICROPYTHON_REST | _ESP32_REST)
# Adafruit's Blinka gives it CircuitPython's modules.
_RASPBERRY_PI = Profile("a Raspberry Pi", "raspberry-pi", _LINUX | _CIRCUITPYTHON | _EVERYWHERE,
                        _LINUX_REST | _CIRCUITPYTHON_REST)
_CIRCUIT_BOARD = Profile("a CircuitPython board", "circuitpython", _CIRCUITPYTHON | _EVERYWHERE,
                         _CIRCUITPYTHON_REST | _CIRCUITPYTHON_CORE, float_digits=6)
_CIRCUIT_OR_BLINKA = _RASPBERRY_PI._replace(title="CircuitPython or Blinka", family="circuitpython",
                                            unsimulated=_RASPBERRY_PI.unsimulated | _CIRCUITPYTHON_CORE)
ANY = Profile("any board", "", _ANY_MICROPYTHON.simulated | _RASPBERRY_PI.simulated,
              _ANY_MICROPYTHON.unsimulated | _CIRCUIT_OR_BLINKA.unsimulated)

NAMED = {"pico": PICO._replace(chip="rp2040"), "esp32": ESP32._replace(chip="esp32"),
         "raspberry-pi": _RASPBERRY_PI, "circuitpython": _CIRCUIT_BOARD}

# CircuitPython once had the `u` names too, so they are no sign.
_SIGNS = ((PICO, _PICO_REST), (ESP32, _ESP32_REST - {"esp"}), (_ANY_MICROPYTHON, _MICROPYTHON - ALIASES | {"pyb"}),
          (_RASPBERRY_PI, _LINUX | _LINUX_REST | {"RPLCD", "luma"}), (_CIRCUIT_OR_BLINKA, _CIRCUITPYTHON))


def profile_for(sources: Sources) -> tuple[Profile, str]:
    """With the import that decided. An import that the program can do without counts only if all such agree."""
    for names in (sources.required, sources.mentioned):
        fitting = [(profile, min(signs & names)) for profile, signs in _SIGNS if signs & names]
        if fitting:
            profile, sign = fitting[0]
            if names is sources.mentioned and profile.family == "micropython":
                profile = _ANY_MICROPYTHON
            if profile is _CIRCUIT_OR_BLINKA and os.path.basename(sources.program) == "code.py":
                profile = profile._replace(float_digits=_CIRCUIT_BOARD.float_digits)
            is_mixed = len({each.family == "micropython" for each, _ in fitting}) > 1
            return (ANY, "") if is_mixed else (profile._replace(is_certain=names is sources.required), sign)
    return ANY, ""


def advice_on_module(profile: Profile, name: str) -> str | None:
    """For a module that the board lacks, if another has it."""
    boards = [board for board, other in NAMED.items() if name in other.simulated | other.unsimulated]
    if not boards:
        return None
    board = f"{profile.title} with MicroPython" if profile.chip else profile.title
    return (f"There is no module '{name}' on {board}. If the program is for another board or another Python, give "
            + " or ".join(f"--board {each}" for each in sorted(boards)) + ".")
