"""The running program: its output, its log and how it ends."""

from __future__ import annotations

import errno
import fcntl
import json
import os
import selectors
import subprocess
import sys
import time
import warnings
from contextlib import suppress
from functools import lru_cache

from ._errors import Error, InputError, UnresolvedError
from ._fields import Cell, Row, read_row
from ._progress import choose_display, describe

_BAD_INPUT, _UNRESOLVED, _SIGNAL = 2, 3, 128

# More targets than this go through standard input, as a command line is limited.
_MOST_WORDS = 4096

_CASES_IN_A_MESSAGE = 10

_SET_PIPE_SIZE = 1031  # fcntl has this name only from Python 3.10


@lru_cache(maxsize=None)
def program() -> str:
    """Return the binary that was installed with this package, or else leave it to PATH."""
    site = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    places = [os.path.join("bin", "grh")]  # of pip install --target, whose record is wrong
    for folder in os.listdir(site):
        if folder.startswith("grh-") and folder.endswith(".dist-info"):
            with open(os.path.join(site, folder, "RECORD"), encoding="utf-8") as record:
                places += [path for line in record if (path := line.split(",")[0]).endswith("/grh")]
    return next(filter(os.path.isfile, (os.path.join(site, place) for place in places)), "grh")


def warn(message: str) -> None:
    """Warn at the first line outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, RuntimeWarning, stacklevel=level)


class Process:
    """One run. It has no thread: both pipes are read while the caller waits for rows."""

    def __init__(self, command: list[str], flags: list[str], targets: list[str]) -> None:
        self.name = "grh." + command[0]
        self.output = bytearray()  # not yet taken
        self._log = b""
        self._last_words: list[str] = []
        self._cases: list[Row] = []
        self._display = choose_display()
        self._owner = os.getpid()
        self._child = _start([*command, *flags], targets)
        self._pipes = selectors.PollSelector()
        for pipe in (self._child.stdout, self._child.stderr):
            assert pipe is not None
            self._pipes.register(pipe, selectors.EVENT_READ)
            if pipe is self._child.stdout and sys.platform == "linux":
                with suppress(OSError):  # a larger pipe only lets the program go on while rows are parsed
                    fcntl.fcntl(pipe, _SET_PIPE_SIZE, 1 << 20)

    @property
    def ended(self) -> bool:
        return not self._pipes.get_map()

    @property
    def inherited(self) -> bool:
        """Whether this is a fork of the process that started the run, and so must leave it alone."""
        return os.getpid() != self._owner

    def wait(self, lines: int = 1, seconds: float | None = None) -> None:
        """Read until the output holds that many lines, the run ends or the time is up."""
        deadline = None if seconds is None else time.monotonic() + seconds
        try:
            while not self.ended and (b"\n" not in self.output or lines > 1 and self.output.count(b"\n") < lines):
                self._display.show()
                if not self._read(None if deadline is None else deadline - time.monotonic()):
                    break
        except BaseException:
            self.stop()
            raise
        finally:
            self._display.hide()

    def take(self) -> bytes:
        """Wait for whole lines, and remove them from the output. There are none once the run has ended."""
        self.wait()
        end = self.output.rfind(b"\n") + 1
        lines = bytes(self.output[:end])
        del self.output[:end]
        return lines

    def stop(self) -> None:
        """End the run, and wait while it saves its progress."""
        if self.ended or self.inherited:
            return
        try:
            # Not SIGINT: the terminal may have sent one, and a second would drop the work.
            self._child.terminate()
            while not self.ended:
                self._read(None, keep=False)
        except BaseException:  # a second Ctrl-C
            self._child.kill()
            for key in list(self._pipes.get_map().values()):
                self._close(key)
            raise

    def error(self) -> Error | None:
        """Return what went wrong in a run that has ended."""
        code, message = self._child.wait(), "\n".join(self._last_words).removeprefix("grh: ")
        if code == 0:
            return None
        if code == _BAD_INPUT:
            return InputError(message)
        if code == _UNRESOLVED:
            return UnresolvedError(self._list_cases() + message, self._cases)
        if code < 0:
            message = f"the program was ended by signal {-code}\n{message}".strip()
        return Error(self._list_cases() + (message or f"the program exited with {code}"))

    def unreported(self) -> str:
        """Return what a caller who stopped the run must still hear."""
        code = self._child.wait()
        if code == 0 or code > _SIGNAL or code < 0:
            return self._list_cases().strip()
        return str(self.error())

    def _list_cases(self) -> str:
        lines = ["unresolved: " + ", ".join(f"{name.rstrip('_')} {cell}" for name, cell in vars(case).items())
                 for case in self._cases[:_CASES_IN_A_MESSAGE]]
        if len(self._cases) > len(lines):
            lines.append(f"and {len(self._cases) - len(lines)} more")
        return "".join(line + "\n" for line in lines)

    def _read(self, seconds: float | None, keep: bool = True) -> bool:
        ready = self._pipes.select(seconds)
        for key, _ in ready:
            data = os.read(key.fd, 1 << 16)
            if key.fileobj is self._child.stderr:
                *lines, self._log = (self._log + (data or b"\n")).split(b"\n")
                for line in filter(None, lines):
                    self._hear(line.decode(errors="replace"))
            elif keep:
                self.output += data
            if not data:
                self._close(key)
        return bool(ready)

    def _close(self, key: selectors.SelectorKey) -> None:
        self._pipes.unregister(key.fileobj)
        for pipe in (self._child.stdout, self._child.stderr):
            if pipe is not None and pipe is key.fileobj:
                pipe.close()
        if self.ended:
            self._child.wait()
            self._display.close()

    def _hear(self, line: str) -> None:
        try:
            entry: dict[str, Cell] = json.loads(line)
            level, message, _ = entry.pop("level"), str(entry.pop("msg")), entry.pop("time")
        except (ValueError, LookupError, AttributeError, TypeError):
            self._last_words.append(line)
            return
        if level == "INFO":
            if message == "progress":
                self._display.update(f"{self.name}: {describe(entry)}")
        elif message.startswith("unresolved"):
            self._cases.append(read_row(entry))
        else:
            self._display.hide()
            warn(", ".join([f"{self.name}: {message}", *(f"{name} {cell}" for name, cell in entry.items())]))


def _start(words: list[str], targets: list[str]) -> subprocess.Popen[bytes]:
    if len(targets) <= _MOST_WORDS:
        return _spawn([*words, "--", *targets], subprocess.DEVNULL)  # after --, no target can act as a flag
    import tempfile  # slow to load, and seldom needed
    with tempfile.TemporaryFile() as file:
        file.write(os.fsencode("\n".join(targets)))
        file.seek(0)
        return _spawn([*words, "@-"], file.fileno())


def _spawn(words: list[str], stdin: int) -> subprocess.Popen[bytes]:
    try:
        return subprocess.Popen([program(), *words], stdin=stdin, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    except ValueError as error:
        raise InputError(f"an argument cannot be passed: {error}") from None
    except OSError as error:
        if error.errno == errno.E2BIG:
            raise InputError('the arguments are too long; split the list, or give "A..B" and a step') from None
        raise Error(f"cannot run the program {program()}: {error.strerror}; install the package again") from None
