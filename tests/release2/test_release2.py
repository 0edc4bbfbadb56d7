"""What release 2 added still works. That release wrote or read everything in stored/."""

import json
import os
from pathlib import Path

import pytest

from release_helpers import assert_holds, missing_options, run, stored  # noqa: F401

LIVE = "at eeprom fps frames part save-eeprom scenario "
RULES = "capture no-acknowledge out-of-view rating unsupported wiring"
# Each id has its size in dots, and its other names.
MODULES = {
    **{f"hd44780-{columns}x{rows}": (5 * columns, 8 * rows, f"{columns}x{rows}", f"{columns:02}{rows:02}",
                                     f"lcd{columns:02}{rows:02}")
       for columns, rows in [(8, 1), (8, 2), (16, 1), (16, 2), (16, 4), (20, 2), (20, 4), (24, 2), (40, 2)]},
    "ks0108-128x64": (128, 64),
    "ks0108-192x64": (192, 64, "19264"),
    "nhd-c12832": (128, 32, "NHD-C12832A1Z"),
    "dogm128": (128, 64, "EA DOGM128"),
    "erc12864": (128, 64, "ERC12864"),
    "lm6059": (128, 64, "LM6059BCW"),
    "dogm132": (132, 32, "EA DOGM132"),
    "t6963c-128x64": (128, 64),
    "t6963c-128x128": (128, 128),
    "t6963c-160x128": (160, 128),
    "t6963c-240x64": (240, 64),
}
SETTINGS = {
    "hd44780-16x2": """host-vdd=3.3V host-vdd=auto strict=auto rom=a00 rom=a02 chip=hd44780u chip=st7066u address=auto
        address=0x3F backpack=none backpack=pcf8574 backpack=lcm1602 backpack=mjkdz backpack=lcdxio backpack=mcp23008
        backpack=wide-hk backpack=jeelabs backpack=74hc595""",
    "nhd-0440": "rom=a02 backpack=pcf8574:RS+E2+E+!BL+DB4+DB5+DB6+DB7",
    "ks0108-128x64": "selects=active-high selects=active-low selects=single",
    "ks0108-192x64": "selects=coded selects=00/01/10",
    "dogm128": "vreg=2.2V booster=auto",
    "t6963c-240x64": "ram=4KB ram=8KB ram=16KB ram=32KB ram=64KB",
}
# When each step of parts.scenario ended, in release 2's report.
STEPS_MS = [118, 133, 333, 333, 453, 453, 453, 453, 466, 466, 466, 526, 526, 546, 546, 546, 557, 557, 557, 571, 671,
            671, 671, 671, 671, 671, 671, 671, 724, 739]


def load(name):
    return json.loads(Path(name).read_text())


def report_of(*words, **how):
    run(*words, "--json", "new.json", **how)
    return load("new.json")


def rules_of(report):
    return {finding["rule"] for finding in report["findings"]}


def assert_reports(name, *words, free=(), **how):
    assert_holds(report_of(*words, **how), load(name), free=(".remarks", *free))


def assert_reports_too_faint(name, *words):
    """Release 2 showed this 4.5 V glass as readable on 3.3 V, which was wrong."""
    report, earlier = report_of(*words, status=1), load(name)
    assert report["findings"].pop()["rule"] == "contrast"
    if earlier["cause"] is None:
        assert report["cause"]["rule"] == "contrast"
        del earlier["cause"]
    assert_holds(report, earlier, free=(".remarks",))


def test_a_description_of_a_text_module():
    assert_reports_too_faint("text.report.json", "replay", "text.lcd")


def test_a_description_of_a_graphic_module():
    run("replay", "dots.lcd", "--expect", "dots.pbm", "--fail-on", "warning")


def test_a_converted_trace_carries_its_module():
    Path("module.json").unlink()
    run("convert", "converted.vcd", "again.vcd")
    for trace in "converted.vcd", "again.vcd":
        report = report_of("replay", trace, status=1)
        for key in "module", "text", "timing":
            assert_holds(report[key], load("text.report.json")[key], key)


def test_the_report_of_a_wiring_fault():
    assert_reports_too_faint("wiring.report.json", "replay", "converted.vcd", "--pin", "DB4=DB5,DB5=DB4")


def test_a_live_recording_keeps_an_early_sample_a_changed_setting_and_its_ending():
    Path("module.json").unlink()
    assert_reports("live.report.json", "replay", "live.vcd", status=1)
    # The drive voltage falls at 61 ms.
    assert rules_of(report_of("replay", "live.vcd", "--at", "60ms", status=1)) == {"read-access"}
    # Half a byte at the end is held only against a host that had finished.
    Path("cut.vcd").write_text(Path("live.vcd").read_text().replace("end=complete", "end=interrupted"))
    assert rules_of(report_of("replay", "cut.vcd", status=1)) == {"read-access", "contrast"}


def test_a_live_recording_keeps_a_finding_of_the_host():
    assert_reports("crash.report.json", "replay", "crash.vcd", status=1)
    assert "100% on purpose" in load("new.json")["findings"][0]["message"]


def test_a_sketch_with_a_scenario_of_every_statement():
    steps = report_of("--config", "lcdsim.json", program="SKETCH")["steps"]
    assert [(step["outcome"], step["at_ns"]) for step in steps] == [("passed", ms * 10**6) for ms in STEPS_MS]
    # One more than 7 for each of two starts, a byte left alone, and the number 258 that was sent.
    assert Path("saved.bin").read_bytes() == bytes([9, 0xA5, 2, 1]).ljust(1024, b"\xFF")
    for kind in "txt", "pbm":
        assert Path(f"saved.{kind}").read_text() == Path(f"screen.{kind}").read_text()
    assert Path("saved.png").read_bytes().startswith(b"\x89PNG")


def test_the_report_of_an_unmet_step():
    # `trace` is the program's path, `shown` is wording, and the backpack is on its default pins.
    assert_reports("unmet.report.json", "--config", "lcdsim.json", "--scenario", "unmet.scenario", program="SKETCH",
                   status=1, free=(".trace", ".shown", ".SCL.signal", ".SDA.signal"))


def test_options_of_modules():
    assert not missing_options("json script", run("modules", "--help"))
    Path("mine.json").write_text(run("modules", "16x2", "--json"))
    Path("mine.lcd").write_text(run("modules", "mine.json", "--script"))
    run("replay", "mine.lcd", "--module", "mine.json", "--fail-on", "warning")


def test_options_of_run():
    if not Path(os.environ["LCDSIM"]).with_name("lcdsim-avr").exists():
        pytest.skip("lcdsim-avr is not built")
    assert not missing_options(LIVE + "board libraries", run("run", "--help"))


def test_options_of_a_sketch():
    assert not missing_options(LIVE, run("--help", program="SKETCH"))


def test_rule_names():
    run("replay", "dots.lcd", *(f"--waive={rule}" for rule in RULES.split()))


@pytest.mark.parametrize("module", MODULES)
def test_module_ids_and_aliases(module):
    width, height, *aliases = MODULES[module]
    for name in module, *aliases:
        description = json.loads(run("modules", name, "--json"))
        assert (description["id"], description["dots"]) == (module, [width, height])


@pytest.mark.parametrize("module", SETTINGS)
def test_module_settings(module):
    for setting in SETTINGS[module].split():
        assert module in run("modules", module, f"--set={setting}")


def test_a_program_on_the_c_and_cpp_api():
    assert run(program="PROGRAM") == "i2c Hi 2 1 01 1 []\nspi 12 48 0 -1\npins 1 1 read-access\n"
    assert rules_of(report_of("replay", "recorded.vcd", status=1)) == rules_of(load("live.report.json"))
