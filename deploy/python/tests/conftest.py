"""The tests run the grh that is on PATH."""

import os
import signal
import sys

import pytest

from grh import _process

# A shell's background job inherits an ignored SIGINT, and the tests of Ctrl-C would then never end.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def isolated(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in [name for name in os.environ if name.startswith("GRH_")]:
        monkeypatch.delenv(name)


@pytest.fixture
def fake(tmp_path, monkeypatch):
    """Put a script in place of the program, for what the real one cannot be made to do."""
    def install(body):
        path = tmp_path / "fake"
        path.write_text(f"""#!{sys.executable} -S
import json, os, sys, time
def row(**cells): print(json.dumps(cells, separators=(",", ":")), flush=True)
def log(level, msg, **cells): print(json.dumps(dict(time="", level=level, msg=msg, **cells)), file=sys.stderr, flush=True)
{body}
""")
        path.chmod(0o755)
        monkeypatch.setattr(_process, "program", lambda: str(path))
    return install
