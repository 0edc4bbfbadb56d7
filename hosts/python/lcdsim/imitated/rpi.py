"""The package around `RPi.GPIO`."""

from . import gpio as GPIO

__all__ = ["GPIO"]
__path__: list[str] = []
