"""Features whose columns stay fixed."""

from __future__ import annotations

import pickle
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from brute import cells, labelled_graph
from sklearn.base import clone
from sklearn.exceptions import NotFittedError
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.utils import estimator_checks
from sklearn.utils.validation import check_is_fitted

import orbitcat


def chain(elements: str) -> Any:
    graph = nx.path_graph(len(elements))
    nx.set_node_attributes(graph, dict(enumerate(elements)), "element")
    return graph


def test_test_graphs_get_the_columns_of_the_training_graphs() -> None:
    vectorizer = orbitcat.Vectorizer(2, vertex_attr="element")
    assert vectorizer.fit_transform([chain("CCO"), chain("NO")]).toarray().tolist() == [[1, 1, 0], [0, 0, 1]]
    assert vectorizer.get_feature_names_out().tolist() == ["0,1,0", "0,1,2", "1,1,2"]
    test = [chain("ONO"), chain("OOCB"), chain("B")]  # with a new pattern, and a new label that would come first
    want = [[0, 0, 2], [0, 1, 0], [0, 0, 0]]
    assert vectorizer.transform(test).toarray().tolist() == want
    assert pickle.loads(pickle.dumps(vectorizer)).transform(test).toarray().tolist() == want
    vectorizer.save("v.orbcat")
    saved = orbitcat.Vectorizer(2, vertex_attr="element", catalogue="v.orbcat")
    assert saved.fit_transform(test).toarray().tolist() == want
    with pytest.raises(orbitcat.Error):
        vectorizer.set_params(unlisted="error").transform(test)


@pytest.mark.parametrize("per", ["vertex", "edge", "graph"])
def test_features_are_the_counts(per: Any) -> None:
    graphs = [labelled_graph(seed, True) for seed in range(3)]
    options = {"per": per, "up_to": True, "vertex_attr": "kind", "edge_attr": "tie"}
    vectorizer = orbitcat.Vectorizer(3, **options)
    features, counts = vectorizer.fit_transform(graphs).tocoo(), orbitcat.count(graphs, 3, **options)
    names = vectorizer.get_feature_names_out()
    found = zip(features.row, features.col, features.data, strict=True)
    assert {(counts.rows[i], names[j]): x for i, j, x in found} == cells(counts)
    assert np.array_equal(vectorizer.transform(graphs).toarray(), features.toarray())


def test_in_a_grid_search() -> None:
    graphs = [nx.watts_strogatz_graph(20, 4, p, seed) for p in (0.05, 1) for seed in range(6)]
    pipeline = make_pipeline(orbitcat.Vectorizer(), LogisticRegression())
    search = GridSearchCV(pipeline, {"vectorizer__n": [2, 3]}, cv=2).fit(graphs, [0] * 6 + [1] * 6)
    assert (search.best_params_, search.best_score_) == ({"vectorizer__n": 3}, 1)
    assert make_pipeline(orbitcat.Vectorizer(3)).fit(graphs).transform(graphs).shape == (12, 2)
    with pytest.raises(ValueError, match="not fitted"):
        clone(search.best_estimator_[0]).transform(graphs)


MOLECULES = ["CCO", "CCCO", "CCN", "OCCO"]


@pytest.mark.parametrize("per", ["graph", "vertex"])
def test_min_df_counts_graphs(per: str) -> None:
    whole = orbitcat.Vectorizer(2, per=per, vertex_attr="element").fit(MOLECULES)
    occurs = np.array([whole.transform([molecule]).toarray().any(axis=0) for molecule in MOLECULES])
    for min_df, least in ((2, 2), (4, 4), (0.6, 3)):
        kept = occurs.sum(axis=0) >= least
        pruned = orbitcat.Vectorizer(2, per=per, vertex_attr="element", min_df=min_df)
        assert 0 < kept.sum() < len(kept)
        assert (pruned.fit_transform(MOLECULES).toarray() == whole.transform(MOLECULES).toarray()[:, kept]).all()
        assert (pruned.transform(["NCCO"]).toarray() == whole.transform(["NCCO"]).toarray()[:, kept]).all()
        assert list(pruned.get_feature_names_out()) == list(whole.get_feature_names_out()[kept])
    with pytest.raises(ValueError, match="min_df is 0"):
        orbitcat.Vectorizer(min_df=0).fit(MOLECULES)


@pytest.mark.parametrize("per", ["graph", "vertex"])
def test_the_instances_behind_each_feature(per: str) -> None:
    vectorizer = orbitcat.Vectorizer(3, per=per, min_order=1, min_df=2, explain=True)
    totals = vectorizer.fit_transform(MOLECULES).sum(axis=0).tolist()
    names = vectorizer.get_feature_names_out()
    assert [len(vectorizer.find(name, MOLECULES)) for name in names] == totals
    column = next(i for i, name in enumerate(names) if "OH" in name and "B=" in name and "C=" not in name)
    assert {(g, frozenset(atoms)) for g, *atoms in vectorizer.find(column, ["CCN", "SCCO"])} == {(1, frozenset([2, 3]))}


def test_features_and_instances_with_a_hidden_root() -> None:
    vectorizer = orbitcat.Vectorizer(2, per="vertex", min_order=1, explain=True, options={"hide_root_colour": True})
    totals = vectorizer.fit_transform(MOLECULES).sum(axis=0).tolist()
    assert not any("A=" in name for name in vectorizer.get_feature_names_out())
    assert [len(vectorizer.find(column, MOLECULES)) for column, total in enumerate(totals) if total] == [
        total for total in totals if total
    ]


def test_set_output() -> None:
    molecules = pd.Series(MOLECULES, list("abcd"))
    pipeline = make_pipeline(orbitcat.Vectorizer(2, explain=True))
    sparse = pipeline.set_output(transform="default").fit_transform(molecules)
    frame = clone(pipeline.set_output(transform="pandas")).fit_transform(molecules)
    assert (list(frame.index), list(frame.columns)) == (list("abcd"), list(pipeline.get_feature_names_out()))
    assert frame.to_numpy().tolist() == sparse.toarray().tolist()
    assert pipeline.set_output(transform="polars").transform(molecules).rows() == list(map(tuple, frame.to_numpy()))
    assert pipeline.set_output(transform="default").transform([]).shape == (0, sparse.shape[1])


def test_directions_are_not_dropped_silently(caplog: pytest.LogCaptureFixture) -> None:
    vectorizer = orbitcat.Vectorizer(3).fit([nx.path_graph(3)])
    assert vectorizer.transform([nx.path_graph(3, nx.DiGraph)]).sum() == 1
    assert "direct" in caplog.text


@pytest.mark.parametrize(
    "check",
    [
        "check_estimator_cloneable",
        "check_estimator_repr",
        "check_estimator_tags_renamed",
        "check_valid_tag_types",
        "check_no_attributes_set_in_init",
        "check_parameters_default_constructible",
        "check_do_not_raise_errors_in_init_or_set_params",
        "check_get_params_invariance",
        "check_set_params",
    ],
)
def test_checks_of_scikit_learn(check: str) -> None:
    """Runs those of its checks that do not fit on a table of numbers, which is no collection of graphs."""
    getattr(estimator_checks, check)("Vectorizer", orbitcat.Vectorizer())


def test_fitted_as_scikit_learn_sees_it() -> None:
    vectorizer = orbitcat.Vectorizer(2)
    for call in (check_is_fitted, lambda own: own.transform(MOLECULES), lambda own: own.get_feature_names_out()):
        with pytest.raises(NotFittedError):
            call(vectorizer)
    before = vectorizer.get_params()
    check_is_fitted(vectorizer.fit(MOLECULES))
    assert vectorizer.get_params() == before
