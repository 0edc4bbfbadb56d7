"""Lines for the shell. They are only read, and none is run."""

import pytest

from lcdsim.dry_run import only_reads
from lcdsim.shell import missing_command, replace_commands


@pytest.mark.parametrize("line, reads", [
    ("hostname -I | cut -d' ' -f1", True), ("top -bn1 | awk '{print $(NF-2)}'", True), ("cat a 2>/dev/null", True),
    ("/bin/cat a 2>&1; ls", True), ("awk '-f' log.awk", False), ("awk '{print > \"log\"}'", False),
    ("echo a >b", False), ("echo $(touch a)", False), ("echo $(ls >a)", False), ("./cat", False),
    ("hostname other", False), ("env -S'touch x'", False), ("/usr/bin/time -o x ls", False), ("PATH=. cat", False),
    ("LD_PRELOAD=x cat", False), ("sudo cat", False), ("env", False), ("echo $(nohup ls)", False)])
def test_what_a_dry_run_may_run(line, reads):
    assert only_reads(line) is reads


@pytest.mark.parametrize("line, name", [
    ("ls | lcdsim-absent -i", "lcdsim-absent"), ("sudo /absent/ls", "/absent/ls"), ("echo lcdsim-absent", None),
    ("for a in b; do echo $a; done", None), ("f() { ls; }; f", None), ("$TOOL", None)])
def test_a_missing_command(line, name):
    assert missing_command(line) == name


@pytest.mark.parametrize("line, words", [
    ("sudo old -a 2>log | cut", "new 2>log | cut"), ("echo $(old) old", "echo $(new) old"),
    ("sh -c 'ls; old'", "sh -c 'ls; new'"), ("if old; then old; fi", "if new; then new; fi"),
    ("bash run.sh old", "bash run.sh old"), ("sudo sh -c old name old", "sudo sh -c new name old")])
def test_replacing_a_command(line, words):
    assert replace_commands(line, lambda command: "new" if command[0] == "old" else None).split() == words.split()
