"""Runs the programs: their input, output, notices, failures and interruption."""

from __future__ import annotations

import contextlib
import logging
import os
import re
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterable, Sequence
from importlib import metadata
from pathlib import Path
from typing import IO, TypeVar

if sys.platform == "linux":
    import fcntl

T = TypeVar("T")

_log = logging.getLogger("orbitcat")

_PROGRESS = re.compile(r"[^:]+: \d+%(,| after) ")
_SUMMARY = re.compile(r"(read|found|stopped at|built|wrote) (?!as |the first )")
_STANDARD_INPUT = re.compile(r"^standard input: ")

# The statuses of a program that Ctrl-C stopped, on Unix and on Windows.
_INTERRUPTED = (128 + signal.SIGINT, -signal.SIGINT, 0xC000013A)


class Error(ValueError):
    """A program refused its input or could not finish. The message is the program's."""

    __module__ = "orbitcat"


def _installation() -> tuple[str, Path]:
    """Returns the package's version and the folder of its programs, which need not be on PATH."""
    version, folder = "0+unknown", Path(__file__).parents[1] / "bin"  # where pip --target puts them
    with contextlib.suppress(metadata.PackageNotFoundError):
        distribution = metadata.distribution("orbitcat")
        version = distribution.version
        for file in distribution.files or ():
            if file.stem == "catquery" and not any(folder.glob("catquery*")):
                folder = Path(file.locate()).parent
    return version, Path(os.environ.get("ORBITCAT_PROGRAMS") or folder).absolute()


VERSION, _FOLDER = _installation()


def read_all(output: IO[bytes]) -> bytes:
    return output.read()


def run(
    program: str,
    arguments: Sequence[str],
    data: Iterable[bytes | memoryview],
    read: Callable[[IO[bytes]], T],
) -> T:
    """Runs a program, which must read all its data before it writes, and returns what read makes of its output.

    Whatever ends the call, the program has ended too, and has removed its unfinished files.
    """
    path = os.path.join(_FOLDER, program + (".exe" if os.name == "nt" else ""))
    pipe = subprocess.PIPE
    try:
        child = subprocess.Popen([path, *arguments], stdin=pipe, stdout=pipe, stderr=pipe)
    except FileNotFoundError:
        raise FileNotFoundError(f"{path} is missing: install orbitcat again, or set ORBITCAT_PROGRAMS") from None
    assert child.stdin and child.stdout and child.stderr
    failure: list[str] = []
    listener = threading.Thread(target=_listen, args=(child.stderr, program, failure), daemon=True)
    try:
        listener.start()
        _widen(child.stdin, child.stdout)
        _send(child.stdin, data)
        result = read(child.stdout)
        child.wait()
    except BaseException:
        _stop(child)
        raise
    finally:
        if listener.ident is not None:
            listener.join()
        child.stdout.close()
        child.stderr.close()
    if child.returncode in _INTERRUPTED:
        raise KeyboardInterrupt
    if child.returncode != 0:
        raise Error("\n".join(failure) or f"{program} ended with status {child.returncode}")
    return result


def _widen(*pipes: IO[bytes]) -> None:
    """Lets the two processes wait for each other less often, where the system allows it."""
    if sys.platform == "linux":
        for pipe in pipes:
            with contextlib.suppress(OSError):
                fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, 1 << 20)


def _send(pipe: IO[bytes], data: Iterable[bytes | memoryview]) -> None:
    # A program that stops reading has failed, and says why.
    with contextlib.suppress(OSError):
        for block in data:
            pipe.write(block)
    with contextlib.suppress(OSError):
        pipe.close()


def _stop(child: subprocess.Popen[bytes]) -> None:
    child.terminate()
    if child.stdin:  # a program that waits for input is slow to stop
        _send(child.stdin, ())
    try:
        child.wait(timeout=5)
    except subprocess.TimeoutExpired:
        child.kill()
        child.wait()


def _listen(remarks: IO[bytes], program: str, failure: list[str]) -> None:
    """Passes on each line of standard error as it comes, and keeps those of a failure."""
    for raw in remarks:
        line = raw.decode(errors="replace").rstrip("\n")
        if failure or line.startswith((f"{program}: ", "panic: ", "fatal error: ")):
            if not line.startswith(f"Run '{program} "):
                failure.append(_STANDARD_INPUT.sub("", line.removeprefix(f"{program}: ")))
        elif _PROGRESS.match(line):
            with contextlib.suppress(OSError, ValueError):  # the program must not wait on a closed stream
                print(f"orbitcat: {line}", file=sys.stderr, flush=True)
        else:
            _log.log(logging.INFO if _SUMMARY.match(line) else logging.WARNING, "%s", _STANDARD_INPUT.sub("", line))
