# R's kinds of graph, each as one plain list:
#
#   vertices            their names
#   from, to            the ends of the edges, as places in `vertices`
#   vertex, edge        named lists of attributes
#   direction           "arcs"; "symmetric", where each edge stands for an arc each way;
#                       or "unstated", where the argument `directed` decides

as_graph <- function(graph) {
  converted <- if (inherits(graph, "igraph")) {
    from_igraph(graph)
  } else if (isS4(graph) && methods::is(graph, "graph")) {
    from_bioconductor(graph)
  } else if (is.data.frame(graph)) {
    from_edges(graph)
  } else if (is_edge_matrix(graph)) {
    from_edges(as.data.frame(graph))
  } else if (is.matrix(graph) || inherits(graph, "Matrix")) {
    from_adjacency(graph)
  } else {
    fail("a graph must be an igraph, a graphNEL, a data frame of edges or a matrix, and not a ", class(graph)[1])
  }
  if (anyNA(converted$vertices) || !all(nzchar(converted$vertices))) {
    fail("the name of a vertex is missing or empty")
  }
  for (name in converted$vertices[duplicated(converted$vertices)]) {
    fail("two vertices are named ", encodeString(name, quote = "\""))
  }
  converted
}

new_graph <- function(vertices, from, to, direction, vertex = list(), edge = list()) {
  list(
    vertices = as_text(vertices), from = from, to = to, direction = direction,
    vertex = Filter(is_column, vertex), edge = Filter(is_column, edge)
  )
}

from_igraph <- function(graph) {
  ends <- igraph::as_edgelist(graph, names = FALSE)
  vertex <- igraph::vertex_attr(graph)
  vertices <- if (is.null(vertex[["name"]])) seq_len(igraph::vcount(graph)) else vertex[["name"]]
  direction <- if (igraph::is_directed(graph)) "arcs" else "symmetric"
  new_graph(vertices, ends[, 1], ends[, 2], direction, vertex, igraph::edge_attr(graph))
}

from_bioconductor <- function(graph) {
  vertices <- graph::nodes(graph)
  ends <- graph::edgeMatrix(graph)
  # A graph has an attribute if it has a default for it.
  collect <- function(defaults, get) {
    sapply(names(defaults), function(name) simplify2array(unname(get(name))), simplify = FALSE)
  }
  vertex <- collect(graph::nodeDataDefaults(graph), function(name) graph::nodeData(graph, vertices, name))
  edge <- collect(if (ncol(ends) > 0) graph::edgeDataDefaults(graph), function(name) {
    graph::edgeData(graph, vertices[ends[1, ]], vertices[ends[2, ]], name)
  })
  new_graph(vertices, ends[1, ], ends[2, ], if (graph::isDirected(graph)) "arcs" else "symmetric", vertex, edge)
}

# The first two columns are the ends. Vertices are in order of value if they are numbers, and else of appearance.
from_edges <- function(edges) {
  if (ncol(edges) < 2 || !is_column(edges[[1]]) || !is_column(edges[[2]])) {
    fail("the first two columns of a data frame must be the ends of its edges")
  }
  from <- as_text(edges[[1]])
  to <- as_text(edges[[2]])
  for (row in which(is.na(from) | is.na(to))) {
    fail("an end of the edge in row ", row, " is missing")
  }
  vertices <- unique(c(rbind(from, to)))
  if (is.numeric(edges[[1]]) && is.numeric(edges[[2]])) {
    vertices <- vertices[order(as.numeric(vertices))]
  }
  new_graph(vertices, match(from, vertices), match(to, vertices), "unstated", edge = as.list(edges)[-(1:2)])
}

# Two rows of two numbers are two edges, unless a 0 or the names of the rows show an adjacency matrix.
is_edge_matrix <- function(graph) {
  if (!is.matrix(graph) || ncol(graph) != 2) {
    return(FALSE)
  }
  if (nrow(graph) != 2 || is.character(graph)) {
    return(TRUE)
  }
  named_alike <- !is.null(rownames(graph)) && setequal(rownames(graph), colnames(graph))
  is.numeric(graph) && !named_alike && !any(diag(graph) == 0, na.rm = TRUE)
}

from_adjacency <- function(adjacency) {
  if (nrow(adjacency) != ncol(adjacency) || is.character(adjacency)) {
    fail("a matrix must be square and of numbers, or have the two ends of an edge in each row")
  }
  vertices <- Find(Negate(is.null), c(dimnames(adjacency), list(seq_len(nrow(adjacency)))))
  if (!is.null(colnames(adjacency)) && !identical(colnames(adjacency), vertices)) {
    if (!setequal(colnames(adjacency), vertices)) {
      fail("the rows and the columns of an adjacency matrix must have the same names")
    }
    adjacency <- adjacency[, match(vertices, colnames(adjacency)), drop = FALSE]
  }
  if (anyNA(adjacency)) {
    fail("the adjacency matrix has NA; put 0 where there is no edge")
  }
  cells <- Matrix::which(adjacency != 0, arr.ind = TRUE, useNames = FALSE)
  weight <- as.numeric(adjacency[cells])
  symmetric <- all(weight == as.numeric(adjacency[cells[, 2:1, drop = FALSE]]))
  kept <- !symmetric | cells[, 1] <= cells[, 2]
  direction <- if (symmetric) "symmetric" else "arcs"
  new_graph(vertices, cells[kept, 1], cells[kept, 2], direction, edge = list(weight = weight[kept]))
}

# Gives a graph's vertices an attribute from a vector, which is matched by its names if it has any.
with_vertex_values <- function(graph, attribute, values) {
  if (!is.null(names(values))) {
    keys <- as_text(names(values))
    for (key in keys[duplicated(keys)]) {
      fail("vertex_attr has two values for ", encodeString(key, quote = "\""))
    }
    for (vertex in setdiff(graph$vertices, keys)) {
      fail("vertex_attr has no value for the vertex ", encodeString(vertex, quote = "\""))
    }
    values <- values[match(graph$vertices, keys)]
  } else if (graph$direction == "unstated") {
    fail("a table of edges gives its vertices no order, so the values of vertex_attr need names")
  } else if (length(values) != length(graph$vertices)) {
    fail("vertex_attr has ", length(values), " values for ", length(graph$vertices), " vertices")
  }
  graph$vertex[[attribute]] <- values
  graph
}
