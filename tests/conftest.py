import csv
import io
import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from hammer_cli.cli.main import execute

settings.register_profile(
    "quick",
    max_examples=int(os.environ.get("HAMMER_EXAMPLES", "40")),
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def rows(self):
        assert self.status == 0, self.err
        return list(csv.DictReader(io.StringIO(self.out)))


@pytest.fixture
def hammer(capsys, tmp_path, monkeypatch):
    """Run a command line in an empty folder. A string is split at spaces; a list is not."""
    monkeypatch.chdir(tmp_path)

    def run(line):
        status = execute(line.split() if isinstance(line, str) else list(map(str, line)))
        captured = capsys.readouterr()
        assert "a fault in hammer" not in captured.err, captured.err
        return Run(status, captured.out, captured.err)

    return run
