"""Finds the commands in a line for the shell, without running any. Variables and scripts are not followed."""

from __future__ import annotations

import os
import re
from typing import Iterator

_SUBSTITUTION = r"\$\((?:[^()]|\([^()]*\))*\)|`[^`]*`"
_PIECE = rf"""'[^']*'|"(?:\\.|[^"\\])*"|\\.|{_SUBSTITUTION}"""
_TOKEN = re.compile(rf"""\\\n|\#[^\n]*|(?P<redirection>\d*[<>]+[&|]?)|(?P<separator>[;&|()\n])
                         |(?P<word>(?:{_PIECE}|[^\s;&|()<>])+)""", re.VERBOSE | re.DOTALL)
_KEYWORDS = ("!", "{", "do", "elif", "else", "if", "then", "until", "while")
_SHELLS = ("ash", "bash", "dash", "ksh", "sh", "su", "zsh")
# Commands that run another, each with its short options that take a value.
_WRAPPERS = {"busybox": "", "command": "", "doas": "Cu", "env": "Cu", "exec": "a", "ionice": "cn", "nice": "n",
             "nohup": "", "pkexec": "", "setsid": "", "stdbuf": "eio", "sudo": "CDRTUghprtu", "time": "fo",
             "timeout": "ks", "xargs": "EILPadns"}
_LONG_WITH_VALUE = ("--adjustment", "--chdir", "--group", "--kill-after", "--prompt", "--signal", "--unset", "--user")


def _unquoted(piece: re.Match[str]) -> str:
    text = piece[0]
    if text[0] == '"':
        return re.sub(r'\\([$`"\\])', r"\1", text[1:-1])
    return text[1:-1] if text[0] == "'" else text[1:].strip("\n") if text[0] == "\\" else text


def _substituted(word: str) -> Iterator[str]:
    for piece in re.findall(_PIECE, word, re.DOTALL):
        for found in re.findall(rf"\\.|{_SUBSTITUTION}", piece) if piece[0] != "'" else ():
            if found[0] != "\\":
                yield found.removeprefix("$")[1:-1]


def _unwrapped(words: list[str]) -> Iterator[list[str]]:
    while words:
        name, words = words[0], words[1:]
        if name in _KEYWORDS or re.match(r"\w+=", name):
            continue
        name = os.path.basename(name)
        if name not in _WRAPPERS:
            yield [name, *words]
            if name == "eval":
                yield from commands_in(" ".join(words))
            for option, script in zip(words, words[1:]) if name in _SHELLS else ():
                if re.fullmatch(r"-[a-z]*c[a-z]*|--command", option):
                    yield from commands_in(script)
            return
        while words and words[0].startswith("-"):
            if name == "command" and words[0] in ("-v", "-V"):
                return
            takes_value = words[0] in _LONG_WITH_VALUE or (words[0][1:2] != "-" and words[0][-1] in _WRAPPERS[name])
            words = words[2 if takes_value else 1:]
        if name == "timeout":
            words = words[1:]


def commands_in(line: str) -> Iterator[list[str]]:
    """Each as its name without a folder, and its arguments. `sudo` and its kind give way to what they run."""
    words: list[str] = []
    is_redirected = False
    for token in _TOKEN.finditer(line):
        if token["separator"]:
            yield from _unwrapped(words)
            words = []
        elif token["word"]:
            for inner in _substituted(token["word"]):
                yield from commands_in(inner)
            if not is_redirected:
                words.append(re.sub(_PIECE, _unquoted, token["word"], flags=re.DOTALL))
        is_redirected = bool(token["redirection"])
    yield from _unwrapped(words)
