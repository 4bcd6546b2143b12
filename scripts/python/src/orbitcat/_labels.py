"""Turns the values of an attribute into the texts and numbers that cross to the programs."""

from __future__ import annotations

import struct
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Values = Sequence[Any] | NDArray[Any]

# The programs' label for whatever has none.
MISSING = "NA"

_EXACT = 2**53  # a float holds every integer up to this


class Coded(Sequence[Any]):
    """Many values of a few labels, which are packed without a step in Python for each."""

    def __init__(self, labels: list[Any], codes: NDArray[np.intp]) -> None:
        self.labels, self.codes = labels, codes

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, place: Any) -> Any:
        return Coded(self.labels, self.codes[place]) if isinstance(place, slice) else self.labels[self.codes[place]]

    def __iter__(self) -> Iterator[Any]:
        return map(self.labels.__getitem__, self.codes.tolist())


def is_missing(value: object) -> bool:
    """Reports whether a value is None, a NaN, or pandas' NA or NaT."""
    try:
        return value is None or bool(value != value)
    except TypeError:  # pandas' NA is neither true nor false
        return True


def label_text(value: object) -> str:
    """Returns a value's label. Numbers that are equal have the same one."""
    if is_missing(value):
        return MISSING
    if isinstance(value, float | np.floating) and float(value).is_integer() and abs(float(value)) <= _EXACT:
        return str(int(value))
    return str(value) or MISSING


def pack_text(text: str) -> bytes:
    encoded = text.encode()
    return struct.pack("<I", len(encoded)) + encoded


def pack_attribute(name: str, values: Values) -> bytes:
    """Returns an attribute as query/host/internal/formats/packed.go reads it."""
    uses = None
    if isinstance(values, Coded):
        uses, values = values.codes, values.labels
    if isinstance(values, np.ndarray):
        if values.dtype.kind == "f" and values.dtype.itemsize < 8:
            # By way of its shortest text, so that a float32 0.1 is 0.1, as in where="weight<=0.1".
            distinct, places = np.unique(values, return_inverse=True)
            values = distinct.astype(str).astype(np.float64)[places]
        if values.dtype.kind == "f" or (values.dtype.kind in "iu" and _are_exact(values)):
            return pack_text(name) + struct.pack("<I", 0) + values.astype("<f8").tobytes()
        values = list(values) if values.dtype.kind in "mM" else values.tolist()
    try:
        index = {value: i for i, value in enumerate(dict.fromkeys(values))}
    except TypeError as error:
        raise TypeError(f"a value of the attribute {name!r} cannot be a label: {error}") from None
    texts = [label_text(value) for value in index]
    _check_distinct(name, list(index), texts)
    codes = np.fromiter(map(index.__getitem__, values), "<u4", len(values))
    codes = codes if uses is None else codes[uses]
    return b"".join([pack_text(name), struct.pack("<I", len(texts)), *map(pack_text, texts), codes.tobytes()])


def _are_exact(integers: NDArray[Any]) -> bool:
    return not integers.size or max(-int(integers.min()), int(integers.max())) <= _EXACT


def _check_distinct(name: str, values: list[Any], texts: list[str]) -> None:
    owners: dict[str, Any] = {}
    for value, text in zip(values, texts, strict=True):
        other = owners.setdefault(text, value)
        if other is not value and text != MISSING:
            raise ValueError(f"the attribute {name!r} has the different values {other!r} and {value!r}, of one text")
