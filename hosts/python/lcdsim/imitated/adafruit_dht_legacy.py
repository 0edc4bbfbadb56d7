"""`Adafruit_DHT`, the older library for the Raspberry Pi."""

from __future__ import annotations

from ..host import current, line_named
from . import dht

DHT11, DHT22, AM2302 = 11, 22, 22
SENSORS = [DHT11, DHT22, AM2302]

_Reading = tuple[float, float]


def read(sensor: int, pin: int | str, platform: object = None) -> _Reading | tuple[None, None]:
    """Humidity, then temperature."""
    if sensor not in SENSORS:
        raise ValueError("Expected DHT11, DHT22, or AM2302 sensor value.")
    host, line = current().assume("raspberry-pi"), line_named(pin)
    if line is None:
        raise ValueError(f"invalid pin {pin!r}")
    reader: dht.DHT11 | dht.DHT22 = dht.DHT11(pin) if sensor == DHT11 else dht.DHT22(pin)
    try:
        reader.measure_on(host, line)
    except OSError as error:
        host.remark(f"Adafruit_DHT read nothing ({error.strerror})")
        return None, None
    return float(reader.humidity()), float(reader.temperature())


def read_retry(sensor: int, pin: int | str, retries: int = 15, delay_seconds: float = 2,
               platform: object = None) -> _Reading | tuple[None, None]:
    for _ in range(retries):
        reading = read(sensor, pin)
        if reading[0] is not None:
            return reading
        current().sleep(delay_seconds)
    return None, None
