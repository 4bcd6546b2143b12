"""The names and arguments of each released commit must keep working.

Run as a program, this lists those of the package that it imports, for .ci/released/COMMIT/python.txt.
"""

import inspect
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import orbitcat
import orbitcat.geomine


def keywords(function: Any, annotation: str) -> list[str]:
    """Returns the keywords that `**options: Unpack[Name]` stands for."""
    if not annotation.startswith("Unpack["):
        return []
    return list(eval(annotation.removeprefix("Unpack[").removesuffix("]"), function.__globals__).__annotations__)


def arguments(name: str, function: Any) -> Iterator[str]:
    """Lists each way to pass an argument: by its place, by its name, and not at all."""
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.kind is parameter.VAR_KEYWORD:
            for keyword in keywords(function, str(parameter.annotation)):
                yield from (f"{name} takes {keyword}", f"{name} does not need {keyword}")
        elif parameter.name != "self":
            yield f"{name} takes {parameter.name}"
            if parameter.kind is parameter.POSITIONAL_OR_KEYWORD:
                yield f"{name} takes {parameter.name} at place {place}"
            if parameter.default is not parameter.empty:
                yield f"{name} does not need {parameter.name}"


def members(name: str, kind: type) -> Iterator[str]:
    yield from (f"{name} is a {base.__name__}" for base in kind.__mro__[1:-1] if not base.__name__.startswith("_"))
    special = {"__getitem__", "__iter__", "__len__", "_repr_svg_"}
    for member in {*dir(kind), *getattr(kind, "__dataclass_fields__", ())}:
        if not member.startswith("_") or member in special:
            yield f"{name}.{member}"
            if inspect.isfunction(getattr(kind, member, None)) and member not in special:
                yield from arguments(f"{name}.{member}", getattr(kind, member))
    if kind is orbitcat.Vectorizer:  # the others are only ever returned
        yield from arguments(name, kind.__init__)


def names() -> set[str]:
    found = set()
    for module in (orbitcat, orbitcat.geomine):
        for short in module.__all__:
            name, value = f"{module.__name__}.{short}", getattr(module, short)
            found.add(name)
            if inspect.isfunction(value):
                found.update(arguments(name, value))
            elif inspect.isclass(value) and issubclass(value, Exception):
                found.update(f"{name} is a {base.__name__}" for base in value.__mro__[1:-1])
            elif inspect.isclass(value):
                found.update(members(name, value))
    return found


def test_released_names() -> None:
    lists = list((Path(__file__).parents[3] / ".ci" / "released").glob("*/python.txt"))
    assert lists
    now = names()
    for path in lists:
        released = set(path.read_text().splitlines())
        assert sorted(released - now) == [], f"lost since {path.parent.name}"
        needed = {line for line in now - released if " takes " in line and " at place " not in line}
        needed = {line for line in needed if line.split()[0] in released}
        assert sorted(line for line in needed if line.replace(" takes ", " does not need ") not in now) == []


if __name__ == "__main__":
    sys.stdout.writelines(f"{line}\n" for line in sorted(names()))
