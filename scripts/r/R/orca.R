# Functions with the arguments and results of those of the package orca.

count4 <- function(graph) count_as_orca(graph, "node", 4, orbits = 15)

count5 <- function(graph) count_as_orca(graph, "node", 5, orbits = 73)

ecount4 <- function(graph) count_as_orca(graph, "edge", 4, orbits = 12)

ecount5 <- function(graph) count_as_orca(graph, "edge", 5, orbits = 68)

count_as_orca <- function(graph, kind, n, orbits) {
  ends <- numbered_edges(graph)
  counts <- with_folder(function(folder) {
    input <- write_text(
      c(sprintf("%d %d", max(0L, ends), nrow(ends)), sprintf("%d %d", ends[, 1] - 1L, ends[, 2] - 1L)),
      file.path(folder, "graph")
    )
    output <- file.path(folder, "result")
    run_program("catquery", c("orca", "--quiet", "--", kind, n, input, output), folder)
    scan(output, quiet = TRUE)
  })
  if (any(counts >= exact_below)) {
    fail("a count is too large for a number of R; count_table() gives it as text")
  }
  matrix(counts, ncol = orbits, byrow = TRUE, dimnames = list(NULL, paste0("O", seq_len(orbits) - 1)))
}

# Returns a graph's edges as two columns of integers from 1, without loops or repeats.
numbered_edges <- function(graph) {
  if (!is.matrix(graph) && !is.data.frame(graph)) {
    graph <- do.call(cbind, as_graph(graph)[c("from", "to")])
  }
  # Each column of text or of a factor would number its vertices in its own way.
  numeric <- if (is.matrix(graph)) is.numeric(graph) else all(vapply(graph, is.numeric, NA))
  ends <- unname(data.matrix(graph))
  if (!numeric || ncol(ends) != 2 || !isTRUE(all(ends >= 1, ends <= .Machine$integer.max, ends == round(ends)))) {
    fail("the graph must have two columns of whole numbers from 1; count_orbits() takes names")
  }
  storage.mode(ends) <- "integer"
  # The program would count vertices and lines in its own way in these two messages.
  for (row in which(ends[, 1] == ends[, 2])) {
    fail("the edge in row ", row, " is a loop")
  }
  for (row in which(duplicated(complex(real = pmin(ends[, 1], ends[, 2]), imaginary = pmax(ends[, 1], ends[, 2]))))) {
    fail("the edge in row ", row, " repeats an earlier one")
  }
  ends
}
