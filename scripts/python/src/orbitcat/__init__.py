"""Graphlet and orbit counts in coloured, directed graphs.

A front over the programs catquery and catbuild, which are installed with it. Keywords are the
programs' flags, with _ for -. Notices go to the logger "orbitcat". See docs/python.md.
"""

from ._catalogues import build_catalogue, catalogue_info, list_forms, schema
from ._compare import compare, similar
from ._count import count
from ._counts import Counts, Estimates
from ._findings import Picture, contrast, draw, find, motifs
from ._orca import batched_edge_orbit_counts, batched_node_orbit_counts, edge_orbit_counts, node_orbit_counts
from ._pairs import Adjacency, adjacency
from ._process import VERSION as __version__
from ._process import Error
from ._table import Table
from ._vectorizer import Vectorizer

__all__ = [
    "Adjacency",
    "Counts",
    "Error",
    "Estimates",
    "Picture",
    "Table",
    "Vectorizer",
    "__version__",
    "adjacency",
    "batched_edge_orbit_counts",
    "batched_node_orbit_counts",
    "build_catalogue",
    "catalogue_info",
    "compare",
    "contrast",
    "count",
    "draw",
    "edge_orbit_counts",
    "find",
    "list_forms",
    "motifs",
    "node_orbit_counts",
    "schema",
    "similar",
]
