"""What the tests share. They run on an installed orbitcat: see docs/python.md."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]


@pytest.fixture
def root() -> Path:
    """Is the top of the checkout."""
    return ROOT


@pytest.fixture(autouse=True)
def folder(tmp_path: Path, tmp_path_factory: pytest.TempPathFactory, monkeypatch: pytest.MonkeyPatch) -> Iterator[Path]:
    """Runs each test in a folder of its own, and fails it if it leaves a temporary file."""
    temporary = tmp_path_factory.mktemp("temporary")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.getbasetemp() / "cache"))
    monkeypatch.setenv("TMPDIR", str(temporary))
    monkeypatch.setattr(tempfile, "tempdir", str(temporary))
    monkeypatch.chdir(tmp_path)
    yield tmp_path
    assert not [path for path in temporary.iterdir() if "orbitcat" in path.name]


@pytest.fixture
def shared() -> Path:
    """Is the folder of public graphs and right answers beside the checkout."""
    if not (ROOT.parent / "shared" / "data").is_dir():
        pytest.skip("no ../shared/data")
    return ROOT.parent / "shared"
