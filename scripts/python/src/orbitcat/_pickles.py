"""Reads the bonds of many molecules, and which atoms are alike, from RDKit's binary form of them.

Asking RDKit about each atom and bond from Python takes longer than parsing the molecule did. Its
binary form is quick to get, and numpy can step through those of all molecules at once. Only one
version of that form and its usual records are known here. RDKit is asked about all else.

After a head, the form has a record for each atom, a mark, and a record for each bond:

    atom   atomic number, flags, a 32-bit mask, and the fields that the mask names
    bond   its two atoms, flags, and the fields that the flags name
"""

from __future__ import annotations

import struct
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.intp]

_VERSION = struct.pack("<3I", 0xDEADBEEF, 0, 16)
_HEAD = 30  # bytes
_MAX_ATOMS = 255  # with more, indices are wider
_BONDS_BEGIN = 0x0B

_AROMATIC, _NO_IMPLICIT = 0x40, 0x20  # an atom's flags; any other brings more fields
_CHARGE, _IMPLICIT = 0x02, 0x40  # in the first byte of the mask, where each bit but the lowest is a field of one byte
_ISOTOPE = 0x01  # in its second byte: a field of four
_USUAL_BOND, _TYPE, _DIRECTION, _STEREO = 0x6E, 0x08, 0x04, 0x02

_BITS = np.array([byte.bit_count() for byte in range(256)])


@dataclass
class Molecules:
    """Arrays that run through all the molecules. Atoms or bonds of one kind have the same default label."""

    atoms: Integers
    bonds: Integers
    sources: Integers
    targets: Integers


def read(molecules: Sequence[Any], orders: list[int], sizes: list[int]) -> Molecules | None:
    """Returns None if this RDKit has another binary form."""
    options = sys.modules["rdkit.Chem.rdchem"].PropertyPickleOptions
    bare = int(options.NoProps) | int(getattr(options, "NoConformers", 0))
    pickles = [molecule.ToBinary(bare) for molecule in molecules]
    if not pickles[0].startswith(_VERSION):
        return None
    data = np.frombuffer(b"".join([*pickles, bytes(512)]), np.uint8)
    at = np.cumsum([0, *map(len, pickles[:-1])]) + _HEAD
    atom_starts, bond_starts = np.cumsum([0, *orders]), np.cumsum([0, *sizes])
    found = Molecules(*(np.zeros(n, np.intp) for n in (atom_starts[-1], *[bond_starts[-1]] * 3)))
    usual = np.array(orders) <= _MAX_ATOMS
    _read_atoms(data, at, atom_starts, usual, found)
    usual &= data[at] == _BONDS_BEGIN
    _read_bonds(data, at + 1, bond_starts, usual, found)
    for m in np.flatnonzero(~usual).tolist():
        for i in range(orders[m]):
            atom = molecules[m].GetAtomWithIdx(i)
            kind = _kind(
                atom.GetAtomicNum(), atom.GetIsAromatic(), atom.GetFormalCharge() & 0xFF, atom.GetNumImplicitHs()
            )
            found.atoms[atom_starts[m] + i] = kind
        for i in range(sizes[m]):
            bond, place = molecules[m].GetBondWithIdx(i), bond_starts[m] + i
            found.sources[place], found.targets[place] = bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()
            found.bonds[place] = int(bond.GetBondType())
    return found


def _kind(element: Any, aromatic: Any, charge: Any, hydrogens: Any) -> Any:
    return element | aromatic << 8 | charge << 16 | hydrogens << 24


def _read_atoms(data: NDArray[Any], at: Integers, starts: Integers, usual: NDArray[np.bool_], found: Molecules) -> None:
    """Reads the i-th atom of all molecules in one step. It advances at, and clears usual at an unknown record."""
    orders, active = np.diff(starts), np.flatnonzero(usual)
    for i in range(_MAX_ATOMS):
        if not len(active := active[(orders[active] > i) & usual[active]]):
            break
        here = at[active]
        element, flags, mask, wide = (data[here + k].astype(np.intp) for k in range(4))
        known = (flags & ~(_AROMATIC | _NO_IMPLICIT)) | (mask & 1) | (wide & ~_ISOTOPE) | data[here + 4] | data[
            here + 5
        ] == 0
        charge = np.where(mask & _CHARGE, data[here + 6], 0).astype(np.intp)
        implicit = data[here + 6 + _BITS[mask & (_IMPLICIT - 1)]].astype(np.intp)
        hydrogens = np.where((mask & _IMPLICIT != 0) & (flags & _NO_IMPLICIT == 0), implicit, 0)
        found.atoms[starts[active] + i] = _kind(element, (flags & _AROMATIC) // _AROMATIC, charge, hydrogens)
        usual[active], at[active] = known, here + 6 + _BITS[mask] + 4 * (wide & _ISOTOPE)


def _read_bonds(data: NDArray[Any], at: Integers, starts: Integers, usual: NDArray[np.bool_], found: Molecules) -> None:
    """Is _read_atoms for the bonds."""
    sizes, active = np.diff(starts), np.flatnonzero(usual)
    for i in range(int(sizes.max())):
        if not len(active := active[(sizes[active] > i) & usual[active]]):
            break
        here, places = at[active], starts[active] + i
        flags = data[here + 2].astype(np.intp)
        found.sources[places], found.targets[places] = data[here], data[here + 1]
        found.bonds[places] = np.where(flags & _TYPE, data[here + 3], 1)  # a single bond has no type
        end = here + 3 + _BITS[flags & (_TYPE | _DIRECTION)]
        stereo = np.where(flags & _STEREO, 2 + data[end + 1].astype(np.intp), 0)  # its kind, and a list of atoms
        usual[active], at[active] = flags & ~_USUAL_BOND == 0, end + stereo
