"""Molecules of RDKit, and SMILES."""

from __future__ import annotations

import gzip
from collections import Counter
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from brute import cells
from rdkit import Chem

import orbitcat
from orbitcat import _pickles

# Ions, isotopes, stereo, map numbers, radicals, dative bonds, dummies, and a chain with wide indices.
ODD = "[Na+].[Cl-] [13CH4] F/C=C/F [CH3:7][C@H](F)Cl [CH2]C N->[Pt] *c1cc[nH]c1 C[N+](=O)[O-] [Fe+3] C#N c1cc[se]c1"
SMILES = [*ODD.split(), "C" * 300]


def test_default_and_chosen_labels() -> None:
    counts = orbitcat.count("CC(=O)[O-].c1ccncc1", 2, per="graph")
    assert counts.vertex_labels == ["C", "CH3", "O", "O-", "arCH", "arN"]
    assert counts.edge_labels == ["aromatic", "double", "single"]
    molecule = Chem.MolFromSmiles("CCO")
    for atom in molecule.GetAtoms():
        atom.SetProp("role", "ab"[atom.GetIdx() % 2])
    chosen: list[tuple[Any, list[str]]] = [
        ("element", ["C", "O"]),
        ("hydrogens", ["1", "2", "3"]),
        ("role", ["a", "b"]),
        (lambda atom: atom.GetAtomicNum(), ["6", "8"]),
        ("none", ["0"]),
    ]
    for attribute, labels in chosen:
        assert orbitcat.count(molecule, 2, vertex_attr=attribute).vertex_labels == labels
    with pytest.raises(ValueError, match="atom 0 has no attribute 'mass'; there are: 'atom', 'element'"):
        orbitcat.count(molecule, 2, vertex_attr="mass")


def as_networkx(molecule: Any) -> Any:
    graph = nx.Graph()
    for atom in molecule.GetAtoms():
        graph.add_node(atom.GetIdx(), label=orbitcat._molecules._atom(atom))
    for bond in molecule.GetBonds():
        graph.add_edge(bond.GetBeginAtomIdx(), bond.GetEndAtomIdx(), label=str(bond.GetBondType()).lower())
    return graph


@pytest.mark.parametrize("binary_form", ["known", "unknown"])
def test_many_molecules_count_as_their_graphs(binary_form: str, monkeypatch: pytest.MonkeyPatch) -> None:
    if binary_form == "unknown":
        monkeypatch.setattr(_pickles, "_VERSION", b"another")
    molecules = [Chem.MolFromSmiles(text) for text in SMILES]
    molecules += [Chem.AddHs(molecule) for molecule in molecules] + [Chem.MolFromSmarts("[C,N]~O"), Chem.Mol()]
    molecules[-2].UpdatePropertyCache()
    molecules *= 2
    graphs = list(map(as_networkx, molecules))
    wanted = orbitcat.count(graphs, 3, vertex_attr="label", edge_attr="label", numbering="form")
    counts = orbitcat.count(molecules, 3, numbering="form")
    assert (counts.vertex_labels, counts.edge_labels) == (wanted.vertex_labels, wanted.edge_labels)
    assert cells(counts) == cells(wanted)


def test_a_molecule_that_does_not_parse_is_named() -> None:
    with pytest.raises(ValueError, match=r"graph\[1\] is 'C1CC', which RDKit cannot parse"):
        orbitcat.count(["CCO", "C1CC"], 3)
    with pytest.raises(ValueError, match=r"graph\['b'\] is nan"):
        orbitcat.count(pd.Series({"a": "CCO", "b": np.nan}), 3)
    with pytest.raises(TypeError, match=r"graph\[1\] is None, as RDKit gives"):
        orbitcat.count([Chem.MolFromSmiles("CCO"), None], 3)
    with pytest.raises(ValueError, match=r"graph\[0\] has no valences"):
        orbitcat.count([Chem.MolFromSmiles("CCO", sanitize=False)], 3)


def test_a_file_comes_before_smiles() -> None:
    Path("CO").write_text("a b\n")
    assert orbitcat.count("CO", 2).rows == ["a", "b"]
    assert orbitcat.count("CO", 2, input_format="smiles").rows == [0, 1]
    with pytest.raises(orbitcat.Error, match=r"missing\.txt"):
        orbitcat.count("missing.txt", 2)


def test_counts_are_minervachems(shared: Path) -> None:
    with gzip.open(shared / "data" / "moleculenet" / "BBBP.csv.gz") as file:
        molecules = pd.read_csv(file)["smiles"].fillna("?").map(Chem.MolFromSmiles).dropna()
    counts = orbitcat.count(molecules.to_dict(), 5, per="graph", min_order=1)
    orders = [round((2 * form.count(",") + 2.25) ** 0.5 - 0.5) for form in counts.forms.values()]
    distinct: Counter[tuple[int, int]] = Counter()
    total: Counter[tuple[int, int]] = Counter()
    entries = counts.matrix.tocoo()
    for i, j, x in zip(entries.row.tolist(), entries.col.tolist(), entries.data.tolist(), strict=True):
        distinct[counts.rows[i], orders[j]] += 1
        total[counts.rows[i], orders[j]] += x
    wanted = pd.read_csv(shared / "expected" / "molecules" / "BBBP.minervachem-5.summary.tsv", sep="\t")
    assert {key: (distinct[key], x) for key, x in total.items()} == {
        (row.molecule, row.atoms): (row.distinct, row.total) for row in wanted.itertuples() if row.total
    }
