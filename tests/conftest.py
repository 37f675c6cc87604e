"""The settings of the property tests, and the fixture that runs a command line."""

import csv
import io
import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import sys
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from hammer_cli.cli.main import execute
from hammer_cli.cli.terminal import tell
from hammer_cli.notices import Notice

settings.register_profile(
    "repeatable",
    max_examples=int(os.environ.get("HAMMER_EXAMPLES", "40")),
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("repeatable")


class Run(NamedTuple):
    status: int
    out: str
    err: str
    notices: list
    """Each notice that was printed, so that a test can check its code."""

    @property
    def rows(self):
        assert self.status == 0, self.err
        return list(csv.DictReader(io.StringIO(self.out)))


@pytest.fixture
def hammer(capsys, tmp_path, monkeypatch):
    """Run a command line in an empty folder. A string is split at spaces; a list is not."""
    monkeypatch.chdir(tmp_path)

    printed, lines = [], Notice.lines

    def spy(notice):
        if sys._getframe(1).f_code is tell.__code__:
            printed.append(notice)
        return lines(notice)

    monkeypatch.setattr(Notice, "lines", spy)

    def run(line):
        printed.clear()
        status = execute(line.split() if isinstance(line, str) else list(map(str, line)))
        captured = capsys.readouterr()
        assert "internal-fault" not in [notice.code for notice in printed], captured.err
        return Run(status, captured.out, captured.err, list(printed))

    return run
