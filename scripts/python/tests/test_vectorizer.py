"""Features whose columns stay fixed."""

from __future__ import annotations

import pickle
from typing import Any

import networkx as nx
import numpy as np
import pytest
from brute import cells, labelled_graph
from sklearn.base import clone
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline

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
