"""Finds the commands in a line for the shell, without running any. Variables and scripts are not followed."""

from __future__ import annotations

import os
import re
import shlex
import shutil
from typing import Callable, Iterator

_SUBSTITUTION = r"\$\((?:[^()]|\([^()]*\))*\)|`[^`]*`"
_PIECE = rf"""'[^']*'|"(?:\\.|[^"\\])*"|\\.|{_SUBSTITUTION}"""
_TOKEN = re.compile(rf"""\\\n|\#[^\n]*|(?P<redirection>\d*[<>]+[&|]?)|(?P<separator>[;&|()\n])
                         |(?P<word>(?:{_PIECE}|[^\s;&|()<>])+)""", re.VERBOSE | re.DOTALL)
_KEYWORDS = ("!", "{", "do", "elif", "else", "if", "then", "until", "while")
_BUILT_IN = """: [ [[ ]] } . alias break command continue declare done echo esac eval exit export false fi for kill let
    local printf pwd read return set shift source test trap true type ulimit umask unset wait""".split()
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


def _takes_next_word(option: str, letters_with_value: str) -> bool:
    """In a cluster, the first letter that takes a value has the rest of the word for it, if there is any."""
    if option.startswith("--"):
        return option in _LONG_WITH_VALUE
    return next((place for place, letter in enumerate(option) if letter in letters_with_value), -1) == len(option) - 1


def _script_place(command: list[str]) -> int | None:
    """Which word is the text that a shell is given to run."""
    options = command[:-1] if os.path.basename(command[0]) in _SHELLS else []
    return next((place + 1 for place, option in enumerate(options)
                 if re.fullmatch(r"-[a-z]*c[a-z]*|--command", option)), None)


def _split_for_env(option: str, rest: list[str]) -> list[str] | None:
    """`env -S` takes several words as one."""
    found = re.fullmatch(r"(?:-[iv0]*S|--s[a-z-]*=?)(.*)", option, re.DOTALL)
    if not found:
        return None
    text, *rest = [found[1], *rest] if found[1] or not rest else rest
    return [*map(_text_of, next(_simple_commands(text.replace("\\_", " ")))), *rest]


def _unwrapped(words: list[str]) -> Iterator[list[str]]:
    while words:
        name, words = words[0], words[1:]
        if name in _KEYWORDS or re.match(r"\w+=", name):
            continue
        path, name = name, os.path.basename(name)
        if name not in _WRAPPERS:
            yield [path, *words]
            if name == "eval":
                yield from commands_in(" ".join(words))
            if place := _script_place([path, *words]):
                yield from commands_in(words[place - 1])
            return
        while words and words[0].startswith("-"):
            if name == "command" and words[0] in ("-v", "-V"):
                return
            if name == "env" and (split := _split_for_env(words[0], words[1:])) is not None:
                words = split
            else:
                words = words[2 if _takes_next_word(words[0], _WRAPPERS[name]) else 1:]
        if name == "timeout":
            words = words[1:]


def _text_of(token: re.Match[str]) -> str:
    return re.sub(_PIECE, _unquoted, token[0], flags=re.DOTALL)


def _simple_commands(line: str) -> Iterator[list[re.Match[str]]]:
    """The words of each, without its redirections."""
    words: list[re.Match[str]] = []
    is_redirected = False
    for token in _TOKEN.finditer(line):
        if token["separator"]:
            yield words
            words = []
        elif token["word"] and not is_redirected:
            words.append(token)
        is_redirected = bool(token["redirection"])
    yield words


def _substitutions_in(line: str) -> list[str]:
    return [inner for token in _TOKEN.finditer(line) if token["word"] for inner in _substituted(token["word"])]


def written_commands_in(line: str) -> Iterator[list[str]]:
    """The words of each, with any keywords, assignments and wrappers."""
    for inner in _substitutions_in(line):
        yield from written_commands_in(inner)
    yield from (list(map(_text_of, words)) for words in _simple_commands(line) if words)


def commands_in(line: str) -> Iterator[list[str]]:
    """Each as its name and its arguments. `sudo` and its kind give way to what they run."""
    for words in written_commands_in(line):
        yield from _unwrapped(words)


def redirects_to_a_file(line: str) -> bool:
    tokens = list(_TOKEN.finditer(line))
    return any(map(redirects_to_a_file, _substitutions_in(line))) or any(
        ">" in (token["redirection"] or "") and _text_of(target) != os.devnull
        and not (token[0].endswith("&") and target[0].isdigit()) for token, target in zip(tokens, tokens[1:]))


def replace_commands(line: str, replacement: Callable[[list[str]], str | None]) -> str:
    """`replacement` gets each command as from `commands_in`, and may give the text of another."""
    for inner in _substitutions_in(line):
        for form in ("$({})", "`{}`"):
            if form.format(inner) in line:
                line = line.replace(form.format(inner), form.format(replace_commands(inner, replacement)))
    for words in reversed(list(_simple_commands(line))):
        words = [word for index, word in enumerate(words) if index or word[0] not in _KEYWORDS]
        command = next(_unwrapped(list(map(_text_of, words))), None)
        if command is None:
            continue
        texts = [word[0] for word in words]
        if place := _script_place(command):
            from_end, script = place - len(command), replace_commands(command[place], replacement)
            if script != command[place] and -from_end <= len(words) and _text_of(words[from_end]) == command[place]:
                texts[from_end] = shlex.quote(script)
        elif (other := replacement(command)) is not None:
            texts = [other] + [""] * (len(words) - 1)
        for word, text in reversed(list(zip(words, texts))):
            line = line[:word.start()] + text + line[word.end():]
    return line


def missing_command(line: str) -> str | None:
    """The first that this computer does not have, unless the line may define it or move to it."""
    names = [words[0] for words in commands_in(line)]
    if {"case", "cd", "function", "source", "."} & set(names) or re.search(r"PATH=|<<|\(\)|\(\(", line):
        return None
    return next((name for name in names if re.fullmatch(r"[\w/][\w./+-]*", name) and name not in _BUILT_IN
                 and not shutil.which(name)), None)
