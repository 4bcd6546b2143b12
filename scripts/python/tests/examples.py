"""Runs the examples of a page."""

from __future__ import annotations

import doctest
import re
from pathlib import Path


def run_examples(path: Path, with_torch: bool) -> None:
    """Checks the blocks that import torch, or else all the others."""
    page = path.read_text(encoding="utf-8")
    blocks = re.findall(r"```pycon\n(.*?)```", page, re.DOTALL)
    assert "".join(blocks).count(">>> ") == page.count(">>> ")
    examples = "\n".join(block for block in blocks if ("import torch" in block) == with_torch)
    test = doctest.DocTestParser().get_doctest(examples, {}, path.name, None, None)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(test)
    assert failed == 0 and attempted > 0
