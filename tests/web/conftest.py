import json
from pathlib import Path
from typing import Iterator

import pytest

from browser import ROOT, Page, open_page


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--cases", action="append", default=[], type=Path, metavar="FOLDER",
                     help="also drop each capture that FOLDER/cases.json lists, with its module and args")


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    if "capture" not in metafunc.fixturenames:
        return
    examples = sorted(path for path in (ROOT / "traces/examples").rglob("*") if path.is_file())
    cases = [pytest.param(path, [], id=path.name) for path in examples]
    for folder in metafunc.config.getoption("cases"):
        for case in json.loads((folder / "cases.json").read_text()):
            trace = folder / case["trace"]
            if trace.suffix not in (".c", ".ino", ".py") and not trace.is_dir():
                module = ["--module", case["module"]] if "module" in case else []
                cases.append(pytest.param(trace, module + case.get("args", []), id=case["name"]))
    metafunc.parametrize(("capture", "options"), cases)


@pytest.fixture(scope="session")
def page() -> Iterator[Page]:
    with open_page() as opened:
        yield opened
