"""A transform for PyTorch Geometric. Only this module needs torch."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from torch_geometric.transforms import BaseTransform

from ._count import count
from ._counts import Counts
from ._keywords import CountOptions
from ._options import checked

__all__ = ["AddOrbits"]

_AT_ONCE = 4096  # graphs that apply counts in one call
_UNSEEN = "unseen in fit"  # the label for those that the fitted graphs lack


class AddOrbits(BaseTransform):  # type: ignore[misc]
    """Adds the orbit counts of orders 2 to n to a Data, with the same columns for every graph.

    The counts of the vertices go to the attribute vertex_key, and those of the edges, in the order of
    edge_index, to edge_key. None leaves either out. If the attribute exists, as "x" may, they are
    appended to its columns. With log, a count c becomes log(1 + c). Other keywords are those of
    orbitcat.count. Directions are ignored unless directed is True.

    With colours, the columns must be fixed: by vertex_labels and edge_labels, which gives all orbits
    that those allow, or by fit, which gives those that occur.
    """

    def __init__(
        self,
        n: int = 4,
        *,
        vertex_key: str | None = "orbits",
        edge_key: str | None = "edge_orbits",
        log: bool = False,
        directed: bool = False,
        **options: Any,
    ) -> None:
        self.n, self.log = n, log
        self.keys = {per: key for per, key in (("vertex", vertex_key), ("edge", edge_key)) if key is not None}
        self.options: dict[str, Any] = checked(options, CountOptions) | {"directed": directed}
        if "min_order" not in self.options:
            self.options.setdefault("up_to", True)
        for name in self.options.keys() & {"per", "vertex", "pairs", "shard", "pattern"}:
            raise TypeError(f"AddOrbits counts at all vertices and edges, so it does not take {name}")
        # After fit: the keywords that keep the colours as they were, and the column of each form.
        self._colours: dict[str, Any] = {}
        self._columns: dict[str, dict[bytes, int]] = {}
        self.patterns: dict[str, list[str]] = {}

    def fit(self, graphs: Iterable[Any], *, min_df: int = 1) -> AddOrbits:
        """Fixes the columns as the orbits that occur in at least min_df of the graphs. Others are left out.

        patterns["vertex"] and patterns["edge"] then have the orbit of each column, in words.
        """
        graphs = list(graphs)
        for per in self.keys:
            counts = self._counts(graphs, per=per, numbering="form", explain=True)
            kept = np.flatnonzero(counts._graphs_by_column()[0] >= min_df).tolist()
            keys = counts._form_keys()
            self._columns[per] = {keys[column]: place for place, column in enumerate(kept)}
            self.patterns[per] = [counts.columns[column] for column in kept]
        for noun in filter(self._is_coloured, ("vertex", "edge")) if self.keys else ():
            if f"{noun}_labels" not in self.options:
                self._colours |= {
                    f"{noun}_labels": getattr(counts, f"{noun}_labels"),
                    "rest": self.options.get("rest", _UNSEEN),
                }
        return self

    def forward(self, data: Any) -> Any:
        self._transform([data], data)
        return data

    def apply(self, graphs: Iterable[Any]) -> list[Any]:
        """Returns the transform of each graph. It is quicker than a call for each."""
        graphs = list(map(copy.copy, graphs))
        for start in range(0, len(graphs), _AT_ONCE):
            some = graphs[start : start + _AT_ONCE]
            self._transform(some, some)
        return graphs

    def __repr__(self) -> str:
        """Names all settings, as PyTorch Geometric compares this text to tell whether processed data is stale."""
        settings = {f"{per}_key": self.keys.get(per) for per in ("vertex", "edge")} | {"log": self.log} | self.options
        return f"AddOrbits({self.n}, {', '.join(f'{name}={value!r}' for name, value in settings.items())})"

    def _is_coloured(self, noun: str) -> bool:
        return not self.options.keys().isdisjoint([f"{noun}_attr", f"{noun}_bins", f"{noun}_sign"])

    def _transform(self, graphs: Sequence[Any], argument: Any) -> None:
        """Changes graphs, which count gets as argument. It counts first, as the attribute of the colours may grow."""
        found = {key: self._features(per, graphs, argument) for per, key in self.keys.items()}
        for key, features in found.items():
            for data, own in zip(graphs, features, strict=True):
                self._add(data, key, own)

    def _counts(self, graphs: Any, **more: Any) -> Counts:
        options: dict[str, Any] = self.options | more
        counts: Counts = count(graphs, self.n, **options)
        return counts

    def _table(self, per: str, graphs: Any) -> tuple[Counts, NDArray[Any]]:
        if self._columns:
            counts = self._counts(graphs, per=per, numbering="form", **self._colours)
            known = self._columns[per]
            table = np.zeros((counts._shape[0], len(known) + 1), np.float64)  # the last column takes what is left out
            places = np.array([known.get(form, -1) for form in counts._form_keys()], np.intp)
            table[counts._cell_rows(), places[counts._cell_columns()]] = counts._values()
            return counts, table[:, :-1]
        for noun in filter(self._is_coloured, ("vertex", "edge")):
            if self.options.keys().isdisjoint([f"{noun}_labels", "catalogue"]):
                raise ValueError(f"each graph would get its own columns: give {noun}_labels, or call fit first")
        counts = self._counts(graphs, per=per)
        if counts._head["ByForm"]:
            raise ValueError("these labels allow too many orbits to have a column for each: call fit first")
        return counts, counts.to_numpy()

    def _features(self, per: str, graphs: Sequence[Any], argument: Any) -> list[NDArray[Any]]:
        """Returns the rows of each graph."""
        for data in graphs:
            if hasattr(data, "node_types") or hasattr(data, "to_data_list"):
                raise TypeError("AddOrbits takes a Data: not a Batch, and a HeteroData only after its to_homogeneous()")
        counts, table = self._table(per, argument)
        table = table.astype(np.float64, copy=False)
        table = np.log1p(table) if self.log else table
        starts = np.cumsum([0, *(data.num_nodes for data in graphs)])
        if per == "vertex":
            return np.split(table, starts[1:-1])

        def link(first: Any, u: Any, v: Any) -> Any:
            return (first + np.minimum(u, v)) * starts[-1] + np.maximum(u, v)

        owners, us, vs = counts._roots()
        links = np.append(link(starts[owners], us, vs), starts[-1] ** 2)
        table = np.vstack([table, np.zeros(table.shape[1])])  # for a loop, or an edge that where drops
        order, features = np.argsort(links), []
        for first, data in zip(starts, graphs, strict=False):
            ends = data.edge_index.cpu().numpy() if data.edge_index is not None else np.empty((2, 0), np.intp)
            wanted = link(first, *ends.astype(np.int64))
            rows = order[links.searchsorted(wanted, sorter=order)]
            features.append(table[np.where(links[rows] == wanted, rows, -1)])
        return features

    def _add(self, data: Any, key: str, features: NDArray[Any]) -> None:
        old = getattr(data, key, None)
        like = data.edge_index if old is None else old
        dtype = old.dtype if old is not None and old.is_floating_point() else torch.get_default_dtype()
        new = torch.from_numpy(features).to(None if like is None else like.device, dtype)
        data[key] = (
            new if old is None else torch.cat([old.to(dtype).reshape(len(old), *old.shape[1:] or [1]), new], dim=1)
        )
