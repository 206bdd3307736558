import io
import os
import signal
import subprocess
import sys
import threading
import time
import types
from pathlib import Path

import mpmath
import pytest

import grh

ENDLESS = {"height": 1e12, "workers": 1}

# A first row, and then work for days.
TARGETS = (6, "zeta")


def height_on_a_zero():
    with mpmath.workdps(250):
        return str(mpmath.findroot(mpmath.zeta, 0.5 + 14.134725141734693j).imag)


def assert_no_child():
    with pytest.raises(ChildProcessError):
        os.waitpid(-1, os.WNOHANG)


def test_leaving_a_loop_stops_the_program():
    rows = grh.zeros("zeta", **ENDLESS)
    for z in rows:
        if z.index == 3:
            break
    assert_no_child()
    with pytest.raises(grh.Error):
        next(rows)


def test_dropping_or_closing_the_rows_stops_the_program():
    assert next(grh.zeros("zeta", **ENDLESS)).index == 1
    with grh.verify(*TARGETS, **ENDLESS) as rows:
        assert next(rows).modulus == 6
    assert_no_child()


def test_a_call_that_nobody_reads_does_not_pass_for_a_proof():
    with pytest.warns(RuntimeWarning, match="stopped unfinished"):
        grh.verify(*TARGETS, **ENDLESS)
    assert_no_child()


def test_an_interrupt_of_python_alone_stops_the_program():
    rows = grh.verify(*TARGETS, **ENDLESS)
    threading.Timer(0.2, signal.pthread_kill, [threading.get_ident(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        list(rows)
    assert_no_child()


def test_ctrl_c_saves_the_progress():
    script = "import grh; list(grh.verify('zeta', height=1e12, workers=1, state='s', checkpoint_every='1h'))"
    command = [sys.executable, "-c", script]
    environment = {**os.environ, "PYTHONPATH": str(Path(grh.__file__).parent.parent)}
    with subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, start_new_session=True) as child:
        while child.poll() is None and not (os.path.exists("s") and is_under_way("s")):
            time.sleep(0.1)
        os.killpg(child.pid, signal.SIGINT)
        assert child.stderr.read().endswith(b"KeyboardInterrupt\n")
    (row,) = grh.status(state="s")
    assert row.checkpoints == 1 and row.run != "running"


def is_under_way(state):
    try:
        (row,) = grh.status(state=state)
    except grh.InputError:
        return False
    return bool(row.rate)


def test_a_fork_leaves_the_run_alone():
    rows = grh.zeros("zeta", first=20_000)
    if not (child := os.fork()):
        try:
            rows.close()
        finally:
            os._exit(0)
    os.waitpid(child, 0)
    assert len(rows.to_numpy()) == 20_000


def test_an_unresolved_case_is_never_dropped():
    height = height_on_a_zero()
    rows = []
    with pytest.raises(grh.UnresolvedError, match="unresolved: label 1.1") as caught:
        rows.extend(grh.count(3, "zeta", height=height))
    assert [row.label for row in rows] == ["3.2"]
    assert [case.label for case in caught.value.cases] == ["1.1"]
    with pytest.raises(grh.UnresolvedError):
        grh.zeros(3, "zeta", height=height).to_numpy()
    with pytest.warns(RuntimeWarning, match="unresolved: label 1.1"):
        for row in grh.verify("zeta", 3, height=height):
            break


@pytest.mark.parametrize("end, message", [
    ("sys.exit('grh: the disk is full')", "^the disk is full$"),
    ("print('{\"index\":', end='', flush=True); os.kill(os.getpid(), 9)", "signal 9"),
    ("sys.exit(143)", "143"),
])
def test_a_failure_follows_the_rows(fake, end, message):
    fake("row(index=1); " + end)
    rows = grh.zeros()
    assert next(rows).index == 1
    with pytest.raises(grh.Error, match=message) as caught:
        next(rows)
    assert type(caught.value) is grh.Error


def test_a_missing_program_is_named(monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(grh.Error, match="cannot run the program"):
        grh.central(3)


def test_warnings_reach_the_caller_and_a_long_log_blocks_nothing(fake):
    fake("[log('INFO', 'resuming', rows=n) for n in range(5000)]; log('WARN', 'no room', modulus=7)")
    with pytest.warns(RuntimeWarning, match="no room, modulus 7") as caught:
        grh.sums()
    assert caught[0].filename == __file__


PROGRESS = """
log("INFO", "progress", done=1, total=3, zeros=12345, left="2s"); time.sleep(0.3)
log("INFO", "progress", done=2, total=3); time.sleep(0.3)
"""


@pytest.mark.parametrize("terminal", [False, True])
def test_progress_shows_only_in_a_terminal(fake, monkeypatch, terminal):
    class Screen(io.StringIO):
        def isatty(self):
            return terminal
    fake(PROGRESS)
    monkeypatch.setattr(sys, "stderr", Screen())
    grh.verify()
    shown = [text.strip() for text in sys.stderr.getvalue().split("\r") if text]
    assert shown == ["grh.verify: 1 of 3 done, 2s left, 12,345 zeros", "grh.verify: 2 of 3 done", ""] * terminal


def test_progress_shows_in_a_notebook(fake, monkeypatch):
    shown = []

    def display(data, **options):
        shown.append(data["text/plain"])
        return types.SimpleNamespace(update=display)
    shell = types.SimpleNamespace(kernel=None)
    monkeypatch.setitem(sys.modules, "IPython", types.SimpleNamespace(get_ipython=lambda: shell))
    monkeypatch.setitem(sys.modules, "IPython.display", types.SimpleNamespace(display=display))
    fake(PROGRESS)
    grh.verify()
    assert shown == ["grh.verify: 1 of 3 done, 2s left, 12,345 zeros", "grh.verify: 2 of 3 done", ""]
