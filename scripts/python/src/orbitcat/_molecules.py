"""Converts the molecules of RDKit, and SMILES. RDKit is imported only to parse those."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _pickles
from ._frames import is_instance
from ._hosts import Edges, Hosts, MissingAttribute
from ._labels import Coded, Values

_ATOM = r"(?:Cl|Br|[BCNOPSFIbcnops*]|\[[^][/\\]+\])"
_SMILES = re.compile(rf"{_ATOM}(?:{_ATOM}|[-=#$:/\\.()%\d<>~])*")
_MANY = 30  # molecules, from which it pays to read their pickles


def is_molecule(value: object) -> bool:
    return is_instance(value, "rdkit.Chem.rdchem", "Mol")


def are_smiles(items: Sequence[Any]) -> bool:
    """Reports whether texts are molecules: one is written as SMILES, and is not the name of a file."""
    return any(isinstance(item, str) and _SMILES.fullmatch(item) and not os.path.exists(item) for item in items)


def parse(items: Sequence[Any], place: Callable[[int], str]) -> list[Any]:
    """Returns the molecules for a list of SMILES and molecules."""
    try:
        from rdkit import Chem, rdBase
    except ImportError:
        raise ImportError("reading SMILES needs RDKit: pip install rdkit") from None
    molecules = []
    with rdBase.BlockLogs():
        for i, item in enumerate(items):
            molecules.append(Chem.MolFromSmiles(item) if isinstance(item, str) and item else item)
            if not is_molecule(molecules[-1]):
                raise ValueError(f"{place(i)} is {item!r}, which RDKit cannot parse as a molecule")
    return molecules


def _atom(atom: Any) -> str:
    """Returns the aromaticity, element, implicit hydrogens and charge: CH3, arCH, O-."""
    symbol, hydrogens, charge = atom.GetSymbol(), atom.GetNumImplicitHs(), atom.GetFormalCharge()
    sign = "+" if charge > 0 else "-"
    return "ar" * bool(atom.GetIsAromatic()) + str(symbol) + _times("H", hydrogens) + _times(sign, abs(charge))


def _times(text: str, count: int) -> str:
    return text * count if count < 2 else f"{text}{count}"


_ATOMS: dict[str, Callable[[Any], Any]] = {
    "atom": _atom,
    "element": lambda atom: atom.GetSymbol(),
    "charge": lambda atom: atom.GetFormalCharge(),
    "aromatic": lambda atom: atom.GetIsAromatic(),
    "hydrogens": lambda atom: atom.GetTotalNumHs(),
    "degree": lambda atom: atom.GetDegree(),
    "ring": lambda atom: atom.IsInRing(),
    "hybridisation": lambda atom: str(atom.GetHybridization()),
    "isotope": lambda atom: atom.GetIsotope(),
}
_BONDS: dict[str, Callable[[Any], Any]] = {
    "bond": lambda bond: str(bond.GetBondType()).lower(),
    "conjugated": lambda bond: bond.GetIsConjugated(),
    "ring": lambda bond: bond.IsInRing(),
    "stereo": lambda bond: str(bond.GetStereo()),
}
_BY_KIND = {"atom", "element", "charge", "aromatic", "bond"}  # which the kinds of _pickles settle


def _getter(name: Any, known: dict[str, Callable[[Any], Any]], noun: str) -> Callable[[Any], Any]:
    def stored(item: Any) -> Any:
        if not (isinstance(name, str) and item.HasProp(name)):
            raise MissingAttribute.of(f"the {noun} {item.GetIdx()}", name, [*known, *item.GetPropNames()])
        return item.GetProp(name)

    return name if callable(name) else known.get(name, stored)


def from_molecules(molecules: Sequence[Any], place: Callable[[int], str]) -> Hosts:
    """Converts molecules, whose vertices are the atoms' indices. Hydrogens are vertices only if they are atoms."""
    for i, molecule in enumerate(molecules):
        if molecule.NeedsUpdatePropertyCache():
            raise ValueError(f"{place(i)} has no valences yet: sanitise it, or call its UpdatePropertyCache")
    orders, sizes = [m.GetNumAtoms() for m in molecules], [m.GetNumBonds() for m in molecules]

    def bonds(molecule: Any) -> list[Any]:
        return list(map(molecule.GetBondWithIdx, range(molecule.GetNumBonds())))

    def atoms(molecule: Any) -> list[Any]:
        return list(map(molecule.GetAtomWithIdx, range(molecule.GetNumAtoms())))

    read = _pickles.read(molecules, orders, sizes) if len(molecules) >= _MANY else None
    if read is None:
        ends = [end for m in molecules for bond in bonds(m) for end in (bond.GetBeginAtomIdx(), bond.GetEndAtomIdx())]
        sources, targets = np.array(ends, np.intp).reshape(-1, 2).T
    else:
        sources, targets = read.sources, read.targets

    def vertex_attr(name: Any) -> Values:
        get = _getter(name, _ATOMS, "atom")
        if read is not None and name in _BY_KIND:
            return _by_kind(read.atoms, orders, lambda m, i: get(molecules[m].GetAtomWithIdx(i)))
        return [value for molecule in molecules for value in map(get, atoms(molecule))]

    def edge_attr(name: Any) -> Values:
        get = _getter(name, _BONDS, "bond")
        if read is not None and name in _BY_KIND:
            return _by_kind(read.bonds, sizes, lambda m, i: get(molecules[m].GetBondWithIdx(i)))
        return [value for molecule in molecules for value in map(get, bonds(molecule))]

    kinds = [Edges.UNDIRECTED] * len(orders)
    return Hosts(list(map(range, orders)), sizes, kinds, sources, targets, vertex_attr, edge_attr, "atom", "bond")


def _by_kind(kinds: NDArray[Any], sizes: list[int], label: Callable[[int, int], Any]) -> Values:
    """Asks for the label of one atom or bond of each kind, by its molecule and its index there."""
    distinct = np.unique(kinds)
    codes, firsts = distinct.searchsorted(kinds), np.empty(len(distinct), np.intp)
    firsts[codes] = np.arange(len(kinds))  # any one of a kind will do
    starts = np.cumsum([0, *sizes])
    owners = starts.searchsorted(firsts, "right") - 1
    return Coded(list(map(label, owners.tolist(), (firsts - starts[owners]).tolist())), codes)
