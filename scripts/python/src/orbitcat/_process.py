"""Runs commands in workers: processes of the programs that stay alive between calls.

cmd/internal/app/conversation.go defines the messages. A call has a worker to itself, so threads do
not wait for each other, and it returns the worker to the idle ones only if all went well.
"""

from __future__ import annotations

import atexit
import contextlib
import json
import logging
import os
import signal
import struct
import subprocess
import sys
import threading
from collections.abc import Callable, Iterable, Sequence
from importlib import metadata
from pathlib import Path

if sys.platform == "linux":
    import fcntl

Blocks = Iterable[bytes | memoryview]

log = logging.getLogger("orbitcat")

_HEAD = struct.Struct("<cI")
_END_OF_INPUT = _HEAD.pack(b"i", 0)
_LONGEST = 1 << 24  # bytes of input in one message
_MAX_IDLE = max(os.cpu_count() or 1, 4)

# The statuses of a program that Ctrl-C stopped, on Unix and on Windows.
_INTERRUPTED = (128 + signal.SIGINT, -signal.SIGINT, 0xC000013A)


class Error(ValueError):
    """A program refused its input or could not finish. keywords lists those that the message names."""

    __module__ = "orbitcat"

    keywords: Sequence[str] = ()


def _installation() -> tuple[str, Path]:
    """Returns the package's version and the folder of its programs, which need not be on PATH."""
    version, folder = "0+unknown", Path(__file__).parents[1] / "bin"  # where pip --target puts them
    with contextlib.suppress(metadata.PackageNotFoundError):
        distribution = metadata.distribution("orbitcat")
        version = distribution.version
        for file in distribution.files or ():
            if file.stem == "catquery" and not any(folder.glob("catquery*")):
                folder = Path(str(file.locate())).parent
    return version, Path(os.environ.get("ORBITCAT_PROGRAMS") or folder).absolute()


VERSION, _FOLDER = _installation()


def _environment() -> dict[object, object]:
    """Returns the environment to compare. os.environ decodes each entry, which takes as long as a small count."""
    raw: dict[object, object] = getattr(os.environ, "_data", os.environ)  # type: ignore[arg-type]
    return raw


class _Worker:
    """One process. It ends when it is stopped, after a large or failed command, or when Python does."""

    def __init__(self, program: str) -> None:
        self.program = program
        self.environment = dict(_environment())
        path = os.path.join(_FOLDER, program + (".exe" if os.name == "nt" else ""))
        with _starting:
            try:
                self.child = subprocess.Popen([path, "worker"], 1 << 16, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
            except FileNotFoundError:
                raise FileNotFoundError(
                    f"{path} is missing: install orbitcat again, or set ORBITCAT_PROGRAMS"
                ) from None
            assert self.child.stdin and self.child.stdout
            self.input, self.output = self.child.stdin, self.child.stdout
            _workers.add(self)
        if sys.platform == "linux":  # with wider pipes, the two processes wait for each other less often
            for pipe in (self.input, self.output):
                with contextlib.suppress(OSError):
                    fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, 1 << 20)

    def send(self, command: bytes, data: Blocks) -> None:
        write = self.input.write
        try:
            write(_HEAD.pack(b"c", len(command)) + command)
            for block in data:
                if type(block) is bytes and 0 < len(block) < _LONGEST:
                    write(_HEAD.pack(b"i", len(block)))
                    write(block)
                    continue
                view = memoryview(block).cast("B")
                while view:
                    write(_HEAD.pack(b"i", min(len(view), _LONGEST)))
                    write(view[:_LONGEST])
                    view = view[_LONGEST:]
            write(_END_OF_INPUT)
            self.input.flush()
        except OSError:
            pass  # a worker that stops reading has failed, and says why

    def receive(self, take: Callable[[bytes], object], reword: Callable[[str], str]) -> bool:
        """Handles messages up to the end of a command, and reports whether the worker will take another."""
        read = self.output.read
        while len(head := read(_HEAD.size)) == _HEAD.size:
            tag, length = _HEAD.unpack(head)
            if len(content := read(length)) < length:
                break
            if tag == b"o":
                take(content)
            elif tag in b"dl":
                return bool(tag == b"d")
            elif tag in b"ns":
                level = logging.WARNING if tag == b"n" else logging.INFO
                if log.isEnabledFor(level):
                    log.log(level, "%s", reword(content.decode(errors="replace")))
            elif tag == b"p":
                with contextlib.suppress(OSError, ValueError):  # a closed stream must not end the work
                    print("orbitcat:", content.decode(errors="replace"), file=sys.stderr, flush=True)
            elif tag == b"f":
                failure = json.loads(content)
                error = Error(reword(failure["Text"]))
                error.keywords = failure["Keywords"]
                raise error
        if self.child.wait() in _INTERRUPTED:
            raise KeyboardInterrupt
        raise Error(f"{self.program} ended with status {self.child.returncode}")

    def stop(self) -> None:
        """Ends the process, which removes its unfinished files first."""
        self.child.terminate()
        self.close()
        try:
            self.child.wait(timeout=5)
        except subprocess.TimeoutExpired:
            self.child.kill()
            self.child.wait()

    def close(self) -> None:
        """Closes the pipes, and drops whatever waits in their buffers."""
        _workers.discard(self)
        for pipe in (self.input, self.output):
            pipe.raw.close()  # type: ignore[attr-defined]


_workers: set[_Worker] = set()
_idle: list[_Worker] = []  # of catquery; pop and append need no lock
_starting = threading.RLock()  # keeps a fork from inheriting pipes that are not yet among those of _workers


def _disown() -> None:
    """Leaves the workers to the parent, in a process that was just forked."""
    global _starting
    _starting = threading.RLock()
    _idle.clear()
    for worker in list(_workers):
        worker.close()
        worker.child.returncode = 0  # so that nothing here signals it, or waits for it


if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=lambda: _starting.acquire(), after_in_parent=lambda: _starting.release(), after_in_child=_disown
    )


@atexit.register
def stop_idle() -> None:
    """Ends the workers that are waiting for a call."""
    with contextlib.suppress(IndexError):
        while True:
            _idle.pop().stop()


def _hire(program: str) -> _Worker:
    while _idle and program == "catquery":
        try:
            worker = _idle.pop()
        except IndexError:  # another thread was first
            break
        if worker.child.poll() is None and worker.environment == _environment():
            return worker
        worker.stop()
    return _Worker(program)


def encode(arguments: Sequence[str]) -> bytes:
    """Returns a command line as a worker takes it."""
    line = os.fsencode("\0".join(arguments))
    if line.count(0) >= len(arguments):
        raise ValueError("the value of a keyword has a zero character in it")
    return line


def _plain(text: str) -> str:
    return text.removeprefix("standard input: ").replace("standard input", "graph")


def stream(
    program: str, line: bytes, data: Blocks, take: Callable[[bytes], object], reword: Callable[[str], str] = _plain
) -> None:
    """Runs a command, which must read all its data before it writes, and passes its output to take in parts.

    reword puts its errors and notices in the caller's terms. If the call is interrupted, the command
    has ended too, and has removed its unfinished files.
    """
    try:
        folder = os.getcwdb()
    except FileNotFoundError:
        folder = b""
    worker, fit = _hire(program), False
    try:
        worker.send(folder + b"\0" + line, data)
        fit = worker.receive(take, reword)
    finally:
        if fit and program == "catquery" and len(_idle) < _MAX_IDLE:
            _idle.append(worker)
        else:
            worker.stop()


def run(program: str, arguments: Sequence[str]) -> bytes:
    """Runs a command that has no input, and returns its output."""
    parts: list[bytes] = []
    stream(program, encode(arguments), (), parts.append)
    return b"".join(parts)
