"""Commands that shut down. These lines are only read: no test may run one that exists."""

import pytest

from lcdsim.power import Effect, effect_on_power


@pytest.mark.parametrize("line", [
    "env -S'reboot'", "env -iS 'sudo reboot'", "env --split-string='A=1 shutdown' now", "env -S'-u A halt'",
    "sudo -uroot reboot", "sudo -nu root reboot",
    "sudo reboot&", "(sleep 2; sudo reboot)", "echo bye\nreboot", "sudo -n shutdown -h now", "nohup poweroff",
    "sh -c 'sleep 1 && halt'", "init 0", "sudo telinit 6", "sudo -u root /sbin/reboot", "systemctl --force reboot",
    "systemctl start poweroff.target", 'sudo bash -lc "sh -c \'reboot\'"', "A=1 env B=2 timeout -s 9 5 reboot",
    "if true; then reboot; fi", "{ reboot; }", 'echo "$(reboot)"', "echo `halt`", ">log 2>&1 reboot", "'re'boot",
    "sudo \\\n reboot", "su root -c reboot", "eval 'sudo reboot'", "shutdown -c; reboot", "echo a#b; reboot>log"])
def test_shuts_down(line):
    assert effect_on_power(line) is Effect.SHUTS_DOWN


@pytest.mark.parametrize("line", [
    "echo 'a; reboot now'", 'echo "a; reboot"', "echo '$(reboot)'", r"echo a\; reboot", "last reboot", "ls # ; reboot",
    "echo > reboot", "command -v reboot", "systemctl status reboot.target", "init 3", "sh -c 'echo reboot'",
    "./reboot.sh", "", "sudo", "echo 'unclosed", "env -S'echo reboot'", "env -S", "bash run.sh reboot"])
def test_is_left_alone(line):
    assert effect_on_power(line) is Effect.NONE


@pytest.mark.parametrize("line", ["shutdown -c", "sudo shutdown -k now", "reboot --help"])
def test_stays_up(line):
    assert effect_on_power(line) is Effect.STAYS_UP


@pytest.mark.parametrize("imports", ["smbus", "smbus, machine", "machine", "sys"])
def test_every_board_is_guarded(run, imports):
    result = run(f"import os, subprocess, {imports}\nprint(os.system('./absent/shutdown -c'))\n"
                 "subprocess.run(['./absent/reboot'])")
    assert result.out.startswith("0\n") and "shut its board down" in result.out
