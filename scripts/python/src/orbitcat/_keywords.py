"""The keywords of each function. scripts/python/keywords.py writes this file from the programs' flags."""

from typing import Annotated, Any, Literal, TypedDict

Switch = Annotated[bool | None, "switch"]
Integer = int | None
Number = float | None
Text = Any
Texts = Annotated[Any, "repeated"]
File = Annotated[Any, "file"]

# The flag that a keyword's False stands for.
OPPOSITES = {
    "directed": "--undirected",
    "header": "--no-header",
    "nodes_header": "--no-nodes-header",
}


class InputOptions(TypedDict, total=False):
    input_format: Text
    directed: Switch
    undirected: Switch
    nodes: File
    vertex_name: Text
    graph_: Text
    sheet: Text
    where: Texts
    encoding: Text
    points: Text
    join: Text
    max_distance: Number
    split_by: Text
    split_every: Text
    vertex_attr: Texts
    edge_attr: Texts
    edge_sign: Switch
    vertex_bins: Text
    edge_bins: Text
    vertex_labels: Text
    edge_labels: Text
    rest: Text
    label_separator: Text
    each_label: Switch
    vertex_colours: Integer
    edge_colours: Integer
    source_column: Text
    target_column: Text
    delimiter: Text
    header: Switch
    nodes_header: Switch
    nodes_name_column: Text
    nodes_sheet: Text
    nodes_by_row: Switch
    threads: Integer
    quiet: Switch


class CountOptions(InputOptions, total=False):
    per: Literal["vertex", "edge", "graph"] | None
    vertex: Texts
    pattern: Texts
    up_to: Switch
    min_order: Integer
    hide_root_colour: Switch
    disconnected: Switch
    non_induced: Switch
    shard: Text
    pairs: File
    pairs_header: Switch
    samples: Integer
    seed: Integer
    memory: Text
    numbering: Text
    catalogue: File
    unlisted: Literal["error", "skip"] | None
    save_catalogue: File
    explain: Switch


class MotifOptions(InputOptions, total=False):
    tail: Literal["over", "under", "both"] | None
    sort: Literal["graphlet", "count", "z"] | None
    pool: Switch
    profile: Switch
    random_from: Texts
    explain: Switch
    names: Switch
    random: Integer
    seed: Integer
    null: Literal["rewire", "colours"] | None
    swaps: Integer
    estimate: Switch
    samples: Integer
    memory: Text
    numbering: Text
    catalogue: File
    unlisted: Literal["error", "skip"] | None


class ContrastOptions(InputOptions, total=False):
    between: Text
    value: Literal["enrichment", "share", "count"] | None
    sort: Literal["graphlet", "p"] | None
    top: Integer
    explain: Switch
    names: Switch
    memory: Text
    numbering: Text
    catalogue: File
    unlisted: Literal["error", "skip"] | None


class FindOptions(InputOptions, total=False):
    form: Text
    pattern: Text
    id: Text
    orbits: Switch
    edge_orbits: Switch
    disconnected: Switch
    non_induced: Switch
    vertex: Text
    pin: Texts
    limit: Integer
    sample: Integer
    seed: Integer
    numbering: Text
    catalogue: File
    unlisted: Literal["error", "skip"] | None


class AdjacencyOptions(InputOptions, total=False):
    pattern: Text
    form: Text
    id: Text
    non_induced: Switch
    disconnected: Switch
    ends: Text
    vertex: Texts
    pairs: File
    pairs_header: Switch
    memory: Text
    numbering: Text
    catalogue: File
    unlisted: Literal["error", "skip"] | None


class DrawOptions(InputOptions, total=False):
    orbits: Switch
    edge_orbits: Switch
    disconnected: Switch
    id: Texts
    form: Texts
    pattern: Texts
    vertex: Text
    top: Integer
    format: Literal["svg", "dot", "tikz"] | None
    columns: Integer
    title: Text
    numbering: Text
    catalogue: File
    unlisted: Literal["error", "skip"] | None


class CompareOptions(InputOptions, total=False):
    catalogue: File
    unlisted: Literal["error", "skip"] | None
    permutations: Integer
    seed: Integer
    memory: Text


class SimilarOptions(InputOptions, total=False):
    catalogue: File
    unlisted: Literal["error", "skip"] | None
    vertex: Texts
    top: Integer
    memory: Text


class ListOptions(TypedDict, total=False):
    vertex_colours: Integer
    edge_colours: Integer
    directed: Switch
    catalogue: File
    orbits: Switch
    edge_orbits: Switch
    disconnected: Switch
    numbering: Text
    explain: Switch
    vertex_labels: Text
    edge_labels: Text
    form: Texts
    pattern: Texts
    id: Texts
    threads: Integer
    quiet: Switch


class BuildOptions(TypedDict, total=False):
    vertex_colours: Integer
    edge_colours: Integer
    directed: Switch
    edge_orbits: Switch
    threads: Integer
    quiet: Switch
