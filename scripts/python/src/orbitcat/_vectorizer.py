"""Features for scikit-learn."""

from __future__ import annotations

import os
import pathlib
import tempfile
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from ._catalogues import list_forms
from ._count import count
from ._options import Path


class _NotFitted(ValueError, AttributeError):
    """As scikit-learn's NotFittedError."""


class Vectorizer:
    """Turns graphs into sparse features whose columns stay fixed, in the manner of scikit-learn.

    fit saves the catalogue of the patterns that occur in the training graphs, and transform counts
    with it. Given the path of a catalogue, fit takes that instead. A pattern that the catalogue lacks
    is left out with a notice, or with unlisted="error" is an error. options holds any other keywords
    of count. A fitted object holds its catalogue, and can be pickled.
    """

    __module__ = "orbitcat"

    catalogue_: bytes

    def __init__(
        self,
        n: int = 4,
        *,
        per: str = "graph",
        up_to: bool = False,
        vertex_attr: Any = None,
        edge_attr: Any = None,
        directed: bool | None = None,
        unlisted: str = "skip",
        catalogue: Path | None = None,
        options: dict[str, Any] | None = None,
    ) -> None:
        self.n = n
        self.per = per
        self.up_to = up_to
        self.vertex_attr = vertex_attr
        self.edge_attr = edge_attr
        self.directed = directed
        self.unlisted = unlisted
        self.catalogue = catalogue
        self.options = options

    def fit(self, X: Any, y: object = None) -> Vectorizer:
        """Fixes the columns from the graphs X."""
        if self.catalogue is None:
            self.fit_transform(X)
        else:
            self.catalogue_ = pathlib.Path(self.catalogue).read_bytes()
        return self

    def fit_transform(self, X: Any, y: object = None) -> csr_array[Any, tuple[int, int]]:
        """Is fit and then transform, in one count."""
        if self.catalogue is not None:
            return self.fit(X).transform(X)
        with tempfile.TemporaryDirectory(prefix="orbitcat-") as folder:
            path = pathlib.Path(folder, "fitted.orbcat")
            matrix = self._count(X, save_catalogue=path)
            self.catalogue_ = path.read_bytes()
        return matrix

    def transform(self, X: Any) -> csr_array[Any, tuple[int, int]]:
        """Returns the counts of the graphs X, with a row for each graph, vertex or edge."""
        with tempfile.TemporaryDirectory(prefix="orbitcat-") as folder:
            path = os.path.join(folder, "fitted.orbcat")
            self.save(path)
            return self._count(X, catalogue=path, unlisted=self.unlisted)

    def save(self, path: Path) -> None:
        """Writes the catalogue, for `--catalogue` or another Vectorizer."""
        if not hasattr(self, "catalogue_"):
            raise _NotFitted("this Vectorizer is not fitted yet: call fit first")
        pathlib.Path(path).write_bytes(self.catalogue_)

    def get_feature_names_out(self, input_features: object = None) -> NDArray[Any]:
        """Returns the form of each column."""
        forms: list[str] = []
        with tempfile.TemporaryDirectory(prefix="orbitcat-") as folder:
            path = os.path.join(folder, "fitted.orbcat")
            self.save(path)
            for n in range(2 if self.up_to else self.n, self.n + 1):
                table = list_forms(n, catalogue=path, orbits=self.per == "vertex", edge_orbits=self.per == "edge")
                forms += table["form"]
        return np.array(forms, object)

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        """Returns the arguments of the constructor."""
        return {name: value for name, value in vars(self).items() if not name.endswith("_") and name[0] != "_"}

    def set_params(self, **params: Any) -> Vectorizer:
        """Changes arguments of the constructor."""
        for name in params.keys() - self.get_params().keys():
            raise ValueError(f"Vectorizer has no parameter {name!r}")
        vars(self).update(params)
        return self

    def __repr__(self) -> str:
        return f"Vectorizer({self.n}, per={self.per!r})"

    def __sklearn_tags__(self) -> Any:
        from sklearn.utils import InputTags, Tags, TargetTags, TransformerTags  # type: ignore[import-untyped]

        return Tags(None, TargetTags(required=False), TransformerTags(), input_tags=InputTags(two_d_array=False))

    def _count(self, graphs: Any, **more: Any) -> csr_array[Any, tuple[int, int]]:
        own = {name: getattr(self, name) for name in ("per", "up_to", "vertex_attr", "edge_attr", "directed")}
        matrix: csr_array[Any, tuple[int, int]] = count(graphs, self.n, **own, **more, **(self.options or {})).matrix
        return matrix
