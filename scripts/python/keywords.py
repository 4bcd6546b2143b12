"""Writes src/orbitcat/_keywords.py from the programs' definitions of their flags.

    python scripts/python/keywords.py

Run it after a flag has changed; it needs Go. The tests fail while the file is out of date.
"""

from __future__ import annotations

import json
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Flag = dict[str, Any]

TARGET = Path(__file__).parent / "src" / "orbitcat" / "_keywords.py"

# Each class, the subcommand that it is for, and the flags that its function leaves out or has as arguments.
CLASSES = {
    "InputOptions": ("inspect", ""),
    "CountOptions": ("count", "estimate names"),
    "MotifOptions": ("motifs", ""),
    "ContrastOptions": ("contrast", "groups"),
    "FindOptions": ("find", ""),
    "AdjacencyOptions": ("adjacency", ""),
    "DrawOptions": ("draw", ""),
    "CompareOptions": ("compare", "measure against"),
    "SimilarOptions": ("similar", "in"),
    "ListOptions": ("lookup", ""),
    "BuildOptions": ("build", "schema shard"),
}

# The flags that are about the command's own output, which Python reads itself.
LEFT_OUT = {
    "order",
    "output",
    "format",
    "forms",
    "row-names",
    "column-names",
    "provenance",
    "dry-run",
    "json",
    "part",
    "from-parts",
}
OPEN_CHOICES = {"input-format", "numbering"}  # which take more than their flags list
KINDS = {
    "switch": "Switch",
    "integer": "Integer",
    "number": "Number",
    "text": "Text",
    "input": "File",
    "output": "File",
}

HEAD = '''"""The keywords of each function. scripts/python/keywords.py writes this file from the programs' flags."""

from typing import Annotated, Any, Literal, TypedDict

Switch = Annotated[bool | None, "switch"]
Integer = int | None
Number = float | None
Text = Any
Texts = Annotated[Any, "repeated"]
File = Annotated[Any, "file"]
'''


def field(flag: Flag) -> str:
    kind = "Texts" if flag.get("repeated") else KINDS[flag["type"]]
    if "choices" in flag and flag["name"] not in OPEN_CHOICES and not any(":" in choice for choice in flag["choices"]):
        kind = f"Literal{json.dumps(flag['choices'])} | None"
    return f"    {flag['keyword']}{'_' * (flag['name'] == 'graph')}: {kind}"


def lines(commands: dict[str, list[Flag]]) -> Iterator[str]:
    yield HEAD
    opposites = {
        flag["keyword"]: flag["opposite"] for flags in commands.values() for flag in flags if "opposite" in flag
    }
    yield "# The flag that a keyword's False stands for.\nOPPOSITES = {"
    yield from (f'    "{keyword}": "--{name}",' for keyword, name in sorted(opposites.items()))
    yield "}"
    hidden = LEFT_OUT | {name for name in opposites.values() if name.startswith("no-")}
    shared = {field(flag) for flag in commands["inspect"] if flag["name"] not in hidden}
    for name, (command, own) in CLASSES.items():
        left_out = (hidden - {"format"} if command == "draw" else hidden) | set(own.split())
        fields = [field(flag) for flag in commands.get(command, []) if flag["name"] not in left_out]
        reads_graphs = command != "inspect" and shared <= set(fields)
        yield f"\n\nclass {name}({'InputOptions' if reads_graphs else 'TypedDict'}, total=False):"
        yield from [line for line in fields if not reads_graphs or line not in shared] or ["    pass"]


def source(*programs: list[str]) -> str:
    """Returns the file's text, given the command line that starts each program."""
    commands: dict[str, list[Flag]] = {}
    for program in programs:
        commands |= json.loads(subprocess.check_output([*program, "flags"], cwd=Path(__file__).parents[2]))
    return "\n".join(lines(commands)) + "\n"


if __name__ == "__main__":
    TARGET.write_text(source(["go", "run", "./cmd/catbuild"], ["go", "run", "./cmd/catquery"]), encoding="utf-8")
