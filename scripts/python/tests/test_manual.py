"""The examples of the manual. Those that import torch are run by test_torch.py."""

from __future__ import annotations

from pathlib import Path

import pytest
from examples import run_examples


@pytest.mark.parametrize("name", ["docs/python.md", "README.md"])
def test_examples(root: Path, name: str) -> None:
    run_examples(root / name, with_torch=False)
