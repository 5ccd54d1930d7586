"""Runs a peer from conda-forge. It reads a pickled call, and writes the labels and the seconds."""

import pickle
import random
import sys
import time
import warnings
from typing import Any, Callable

import igraph
import numpy as np
import pandas
from libpysal.weights import W
from scipy import sparse
from sklearn.cluster import AgglomerativeClustering
from sklearn.metrics import euclidean_distances
from spopt.region import MaxPHeuristic, Skater

Run = Callable[[], Any]


def table(values: Any) -> Any:
    return pandas.DataFrame(values, columns=[f"c{i}" for i in range(len(values[0]))])


def adjacency(edges: Any) -> Any:
    matrix = sparse.csr_array((np.ones(len(edges)), np.array(edges).T[:2]), [np.max(edges) + 1] * 2)
    return matrix + matrix.T


def solved(model: Any) -> Any:
    model.solve()
    return model.labels_


def ward(edges: Any, values: Any, count: int) -> Run:
    matrix = adjacency(edges)
    return lambda: AgglomerativeClustering(count, connectivity=matrix).fit(values).labels_


def skater(edges: Any, values: Any, count: int) -> Run:
    """By squared distances from the mean, which is what it is judged by."""
    frame, weights = table(values), W.from_sparse(adjacency(edges))
    measures = {"dissimilarity": euclidean_distances}
    squares = {"center": np.mean, "reduction": lambda distances: np.sum(np.square(distances))}
    options = {"floor": 1, "spanning_forest_kwds": measures | squares}
    return lambda: solved(Skater(frame, weights, list(frame), count, **options))


def max_p(edges: Any, values: Any, floor: float) -> Run:
    """The first column is what the floor is on."""
    frame, weights = table(values), W.from_sparse(adjacency(edges))
    return lambda: solved(MaxPHeuristic(frame, weights, list(frame)[1:], "c0", floor, top_n=2))


def leiden(edges: Any) -> Run:
    graph, weights = igraph.Graph(edges=[edge[:2] for edge in edges]), [edge[2] for edge in edges]
    return lambda: graph.community_leiden("modularity", weights, n_iterations=-1).membership


def main() -> None:
    warnings.simplefilter("ignore")
    name, seeds, arguments = pickle.load(sys.stdin.buffer)
    peers: list[Callable[..., Run]] = [ward, skater, max_p, leiden]
    run, results = {peer.__name__: peer for peer in peers}[name](*arguments), []
    output, sys.stdout = sys.stdout.buffer, sys.stderr
    for seed in seeds:
        random.seed(seed)
        np.random.seed(seed)
        begun = time.perf_counter()
        labels = run()
        results.append(([int(label) for label in labels], time.perf_counter() - begun))
    pickle.dump(results, output)


if __name__ == "__main__":
    main()
