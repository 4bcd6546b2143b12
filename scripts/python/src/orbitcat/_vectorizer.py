"""Features for scikit-learn."""

from __future__ import annotations

import contextlib
import inspect
import numbers
import pathlib
import re
import sys
import tempfile
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from ._catalogues import list_forms
from ._convert import split
from ._count import count
from ._counts import Counts
from ._findings import find
from ._frames import is_column, is_instance
from ._keywords import CountOptions, FindOptions
from ._options import Path, checked
from ._table import Table

_OWN = ("per", "up_to", "min_order", "vertex_attr", "edge_attr", "directed")  # the parameters that are count's too
_ROOT_LABEL = re.compile(r"^A=.*?(?: (?=B=)|; )")
_OUTPUTS = ("default", "pandas", "polars")


class _NotFitted(ValueError, AttributeError):
    """As scikit-learn's NotFittedError."""


@contextlib.contextmanager
def _temporary_catalogue() -> Iterator[pathlib.Path]:
    with tempfile.TemporaryDirectory(prefix="orbitcat-") as folder:
        yield pathlib.Path(folder, "fitted.orbcat")


class Vectorizer:
    """Turns graphs into sparse features whose columns stay fixed, in the manner of scikit-learn.

    fit saves the catalogue of the patterns that occur in the training graphs, and transform counts
    with it. Given the path of a catalogue, fit takes that instead. A pattern that the catalogue lacks
    is left out with a notice, or with unlisted="error" is an error. A fitted object holds its
    catalogue, and can be pickled.

    min_df keeps only the columns that occur in so many training graphs, or as a float in that share of
    them. explain names the features in words. options holds any other keywords of count.
    """

    __module__ = "orbitcat"

    catalogue_: bytes
    # These defaults serve objects that were pickled without the attributes.
    min_order: int | None = None
    min_df: float = 1
    explain: bool = False
    _kept: NDArray[np.intp] | None = None  # the catalogue's columns that min_df leaves

    def __init__(
        self,
        n: int = 4,
        *,
        per: str = "graph",
        up_to: bool = False,
        min_order: int | None = None,
        vertex_attr: Any = None,
        edge_attr: Any = None,
        directed: bool | None = None,
        min_df: float = 1,
        explain: bool = False,
        unlisted: str = "skip",
        catalogue: Path | None = None,
        options: dict[str, Any] | None = None,
    ) -> None:
        self.n = n
        self.per = per
        self.up_to = up_to
        self.min_order = min_order
        self.vertex_attr = vertex_attr
        self.edge_attr = edge_attr
        self.directed = directed
        self.min_df = min_df
        self.explain = explain
        self.unlisted = unlisted
        self.catalogue = catalogue
        self.options = options

    def fit(self, X: Any, y: object = None) -> Vectorizer:
        """Fixes the columns from the graphs X."""
        if self.catalogue is None or self._prunes():
            self._fit(X)
        else:
            self.catalogue_, self._kept = pathlib.Path(self.catalogue).read_bytes(), None
        return self

    def fit_transform(self, X: Any, y: object = None) -> Any:
        """Is fit and then transform, in one count."""
        return self._output(self._fit(X).matrix, X)

    def transform(self, X: Any) -> Any:
        """Returns the counts of the graphs X, with a row for each graph, vertex or edge. See set_output."""
        if isinstance(X, Iterator):
            X = list(X)
        if (isinstance(X, list | tuple | Mapping | np.ndarray) or is_column(X)) and len(X) == 0 and not split(X)[0]:
            return self._output(csr_array((0, len(self._list("form"))), dtype=np.int64), X)
        return self._output(self._counts(X).matrix, X)

    def find(self, column: int | str, X: Any, **options: Any) -> Table:
        """Lists the instances behind a feature, given by its place or its name, in the graphs X.

        The result and the keywords are those of orbitcat.find.
        """
        if isinstance(column, str):
            names = self.get_feature_names_out().tolist()
            if column not in names:
                raise ValueError(f"no feature has the name {column!r}")
            column = names.index(column)
        given = self._options()
        kind = {"orbits": given["per"] == "vertex", "edge_orbits": given["per"] == "edge"}
        shared = {name: value for name, value in given.items() if name in FindOptions.__annotations__}
        by = "pattern" if given.get("hide_root_colour") else "form"  # words can leave the root's label open
        shared[by] = self._select(np.array(self._list(by), object))[column]
        keywords: dict[str, Any] = {"unlisted": self.unlisted, **kind, **shared, **options}
        with _temporary_catalogue() as path:
            self.save(path)
            return find(X, catalogue=path, **keywords)

    def save(self, path: Path) -> None:
        """Writes the catalogue, for `--catalogue` or another Vectorizer. It has the columns that min_df drops too."""
        if not self.__sklearn_is_fitted__():
            kind = getattr(sys.modules.get("sklearn.exceptions"), "NotFittedError", _NotFitted)
            raise kind("this Vectorizer is not fitted yet: call fit first")
        pathlib.Path(path).write_bytes(self.catalogue_)

    def get_feature_names_out(self, input_features: object = None) -> NDArray[Any]:
        """Returns the form of each column, or with explain its pattern in words."""
        names: NDArray[Any] = self._select(np.array(self._list("pattern" if self.explain else "form"), object))
        return names

    def set_output(self, *, transform: str | None = None) -> Vectorizer:
        """Makes the result a sparse array ("default"), or a dense data frame of "pandas" or "polars"."""
        if transform is not None:
            if transform not in _OUTPUTS:
                raise ValueError(f"transform is {transform!r}, but must be 'default', 'pandas' or 'polars'")
            self._sklearn_output_config = {"transform": transform}  # the name that sklearn.clone copies
        return self

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        """Returns the arguments of the constructor."""
        return {name: getattr(self, name) for name in inspect.signature(type(self)).parameters}

    def set_params(self, **params: Any) -> Vectorizer:
        """Changes arguments of the constructor."""
        for name in params.keys() - self.get_params().keys():
            raise ValueError(f"Vectorizer has no parameter {name!r}")
        vars(self).update(params)
        return self

    def __repr__(self) -> str:
        return f"Vectorizer({self.n}, per={self.per!r})"

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "catalogue_")

    def __sklearn_tags__(self) -> Any:
        from sklearn.utils import InputTags, Tags, TargetTags, TransformerTags  # type: ignore[import-untyped]

        transformer = TransformerTags(preserves_dtype=[])
        return Tags(None, TargetTags(required=False), transformer, input_tags=InputTags(two_d_array=False))

    def _options(self) -> dict[str, Any]:
        own = {name: getattr(self, name) for name in _OWN if getattr(self, name) is not None}
        return checked(own, CountOptions) | checked(self.options or {}, CountOptions)

    def _prunes(self) -> bool:
        whole = isinstance(self.min_df, numbers.Integral)
        if not isinstance(self.min_df, numbers.Real) or not (self.min_df >= 1 if whole else 0 <= self.min_df <= 1):
            raise ValueError(f"min_df is {self.min_df!r}, but must be a number of graphs, or a share from 0.0 to 1.0")
        return bool(self.min_df > (1 if whole else 0))

    def _fit(self, graphs: Any) -> Counts:
        prunes = self._prunes()
        with _temporary_catalogue() as saved:
            path = saved if self.catalogue is None else pathlib.Path(self.catalogue)
            more = (
                {"save_catalogue": path} if self.catalogue is None else {"catalogue": path, "unlisted": self.unlisted}
            )
            counts: Counts = count(graphs, self.n, **self._options(), **more)
            self.catalogue_, self._kept = path.read_bytes(), None
        if prunes:
            having, total = counts._graphs_by_column()
            self._kept = np.flatnonzero(
                having >= self.min_df * (1 if isinstance(self.min_df, numbers.Integral) else total)
            )
        return counts

    def _counts(self, graphs: Any) -> Counts:
        """Counts in all the columns of the catalogue."""
        with _temporary_catalogue() as path:
            self.save(path)
            options: dict[str, Any] = {**self._options(), "catalogue": path, "unlisted": self.unlisted}
            counts: Counts = count(graphs, self.n, **options)
        return counts

    def _list(self, heading: str) -> list[str]:
        """Returns the form or the pattern of each column of the catalogue."""
        given, texts = self._options(), []
        kind = {"orbits": given["per"] == "vertex", "edge_orbits": given["per"] == "edge"}
        with _temporary_catalogue() as path:
            self.save(path)
            lowest = given.get("min_order", 2 if given.get("up_to") else self.n)
            for n in range(max(lowest, 2) if kind["edge_orbits"] else lowest, self.n + 1):
                texts += list_forms(n, catalogue=path, explain=heading == "pattern", **kind)[heading]
        if heading == "pattern" and given.get("hide_root_colour"):  # the catalogue has the first colour there
            return [_ROOT_LABEL.sub("", text) for text in texts]
        return texts

    def _select(self, columns: Any) -> Any:
        if self._kept is None:
            return columns
        return columns[self._kept] if columns.ndim == 1 else columns[:, self._kept]

    def _output(self, matrix: Any, graphs: Any) -> Any:
        matrix, sklearn = self._select(matrix), sys.modules.get("sklearn")
        usual = sklearn.get_config().get("transform_output", "default") if sklearn else "default"
        kind = getattr(self, "_sklearn_output_config", {}).get("transform", usual)
        if kind == "default":
            return matrix
        names = self.get_feature_names_out().tolist()
        if kind == "polars":
            import polars

            return polars.DataFrame(matrix.toarray(), names, orient="row")
        import pandas

        indexed = self.per == "graph" and is_instance(graphs, "pandas", "Series")
        return pandas.DataFrame(matrix.toarray(), graphs.index if indexed else None, names)
