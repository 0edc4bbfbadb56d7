"""MicroPython's `network.WLAN`, out of reach of any network."""

from __future__ import annotations

from typing import Any

from ..lacks import ACCESS_POINT, NETWORK
from ..unsimulated import member
from .machine_pins import micropython_host

_NO_ADDRESS = ("0.0.0.0",) * 4
# Assumed. It keeps a loop that only asks for the connection from taking long to simulate.
_QUERY_SECONDS = 1e-3
_STATUS_NAMES = "IDLE CONNECTING WRONG_PASSWORD NO_AP_FOUND CONNECT_FAIL GOT_IP".split()
_STATUSES = {"rp2": (0, 1, -3, -2, -1, 3), "esp32": (1000, 1001, 202, 201, 203, 1010)}


def _statuses() -> dict[str, int]:
    return {"STAT_" + name: code for name, code in zip(_STATUS_NAMES, _STATUSES[micropython_host().profile.platform])}


class _Interface:
    def __init__(self) -> None:
        self.is_active = False
        self.status = "STAT_IDLE"
        self.addresses: tuple[str, ...] = _NO_ADDRESS
        self.settings: dict[str, object] = {"mac": b"\x02\0\0\0\0\x01", "ssid": "", "essid": "", "channel": 1}


def _interfaces() -> tuple[_Interface, _Interface]:
    return _Interface(), _Interface()


class _WithStandIns(type):
    def __getattr__(cls, name: str) -> Any:
        return member("network.WLAN", name)


class WLAN(metaclass=_WithStandIns):
    IF_STA, IF_AP = 0, 1
    PM_NONE, PM_PERFORMANCE, PM_POWERSAVE = range(3)

    def __init__(self, interface_id: int = IF_STA) -> None:
        self._host = micropython_host()
        self._interface = self._host.state(_interfaces)[interface_id]
        self._lack = ACCESS_POINT if interface_id == self.IF_AP else NETWORK

    def __getattr__(self, name: str) -> Any:
        return getattr(WLAN, name)

    def active(self, is_active: object = None) -> bool:
        self._host.read_clock()
        if is_active is not None:
            self._interface.is_active = bool(is_active)
        if is_active:
            self._host.go_on_without(self._lack)
        return self._interface.is_active

    def connect(self, *credentials: object, **settings: object) -> None:
        self.active(True)
        self._interface.status = "STAT_NO_AP_FOUND"

    def disconnect(self) -> None:
        self._interface.status = "STAT_IDLE"

    def deinit(self) -> None:
        self.active(False)

    def isconnected(self) -> bool:
        self._host.go_on_without(self._lack, is_told=True)
        self._host.sleep(_QUERY_SECONDS)
        return False

    def status(self, name: str | None = None) -> Any:
        self.isconnected()
        if name not in (None, "stations"):
            self._host.lack(f"network.WLAN.status({name!r})")
        return [] if name else _statuses()[self._interface.status]

    def scan(self) -> list[object]:
        self.isconnected()
        return []

    def ifconfig(self, addresses: Any = None) -> tuple[str, ...] | None:
        if addresses is None:
            return self._interface.addresses
        self._interface.addresses = _NO_ADDRESS if addresses == "dhcp" else tuple(addresses)
        return None

    def config(self, name: str | None = None, **settings: object) -> object:
        self._interface.settings.update(settings)
        if name is not None and name not in self._interface.settings:
            self._host.lack(f"network.WLAN.config({name!r})")
        return self._interface.settings[name] if name else None

    def ipconfig(self, *names: object, **settings: object) -> None:
        self._host.lack("network.WLAN.ipconfig")


def members() -> dict[str, object]:
    return {"WLAN": WLAN, "STA_IF": WLAN.IF_STA, "AP_IF": WLAN.IF_AP, **_statuses()}
