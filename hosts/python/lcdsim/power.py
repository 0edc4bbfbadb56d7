"""Keeps a program's `reboot` and `shutdown`, which are meant for its board, from the user's computer."""

from __future__ import annotations

import enum
import os

from .host import current
from .redirection import redirect_commands
from .shell import commands_in

_COMMANDS = {"halt", "poweroff", "reboot", "shutdown"}
_SYSTEMD_VERBS = {"halt", "kexec", "poweroff", "reboot", "soft-reboot"}
_STAYS_UP = {"-c", "-k", "-w", "--help", "--show", "--wtmp-only", "--when=cancel", "--when=show"}


class Effect(enum.IntEnum):
    NONE = 0
    # Such as `shutdown -c`, which would cancel the user's own.
    STAYS_UP = 1
    SHUTS_DOWN = 2


def _effect_of(path: str, *arguments: str) -> Effect:
    name = os.path.basename(path)
    is_about_power = (name in _COMMANDS or (name in ("init", "telinit") and {"0", "6"} & set(arguments))
                      or (name == "systemctl" and _SYSTEMD_VERBS & {
                          word.removesuffix(".target") if {"start", "isolate"} & set(arguments) else word
                          for word in arguments}))
    if not is_about_power:
        return Effect.NONE
    return Effect.STAYS_UP if _STAYS_UP & set(arguments) else Effect.SHUTS_DOWN


def effect_on_power(line: str) -> Effect:
    return max((_effect_of(*words) for words in commands_in(line)), default=Effect.NONE)


def _rewrite(line: str) -> str:
    effect = effect_on_power(line)
    if effect is Effect.SHUTS_DOWN:
        current().end("the program shut its board down")
    if effect is Effect.STAYS_UP:
        current().remark(f"the command {line!r} is meant for the board, and was not run")
        return "true"
    return line


def keep_computer_on() -> None:
    redirect_commands(_rewrite)
