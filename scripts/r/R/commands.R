# The subcommands, as functions.

# Runs a subcommand of catquery on some graphs, and returns what `read` makes of its output file.
query <- function(command, graphs, options, format, read) {
  flags <- flags_of("catquery", command)
  options <- checked_options(options, flags)
  with_folder(function(folder) {
    others <- intersect(c("against", "random_from"), names(options))
    input <- write_input(c(list(graph = graphs), options[others]), options, folder)
    options <- input$options
    options[others] <- input$paths[others]
    if (!is.null(input$names[["graph"]]) && !is.null(options[["graph"]])) {
      fail("graph_ is for files: take a graph out of a list with [[")
    }
    # These tables name graphs, and the program knows those of a list by their places.
    for (keyword in if (!is.null(input$names[["graph"]])) c("groups", "pairs")) {
      column <- if (keyword == "groups") 1 else match("graph", names(options[[keyword]]))
      if (is.data.frame(options[[keyword]]) && !is.na(column)) {
        options[[keyword]][[column]] <- graph_places(options[[keyword]][[column]], input$names[["graph"]])
      }
    }
    output <- file.path(folder, "result")
    arguments <- c(as_flags(options, flags, folder), paste0("--format=", format), paste0("--output=", output))
    run_program("catquery", c(command, arguments, "--", input$paths[["graph"]]), folder)
    read(output, input$names)
  })
}

# Reads a result as a data frame, with the graphs of a list under their names.
read_result <- function(path, names) {
  table <- read_table(path)
  if (!is.null(table[["graph"]])) {
    table$graph <- named_graphs(table$graph, names[["graph"]])
  }
  table
}

read_frame <- function(path, names) {
  with_numbers(read_result(path, names))
}

count_orbits <- function(graph, n = NULL, per = "vertex", ..., forms = FALSE) {
  query("count", graph, list(n = n, per = if (!missing(per)) per, ...), "mtx", function(path, names) {
    rows <- read_result(paste0(path, ".rows.tsv"), names)
    read_matrix(path, list(row_names(rows), column_names(read_table(paste0(path, ".columns.tsv")), forms)))
  })
}

# Matrix::readMM would read the counts as integers of 32 bits.
read_matrix <- function(path, dimnames) {
  cells <- scan(path, list(i = 0L, j = 0L, x = 0), comment.char = "%", quiet = TRUE)
  exact <- grepl(" integer ", readLines(path, 1), fixed = TRUE)
  if (exact && any(cells$x >= exact_below)) {
    fail("a count is too large for a number of R; count_table() gives it as text")
  }
  # The first line of numbers holds the sizes.
  Matrix::sparseMatrix(cells$i[-1], cells$j[-1], x = cells$x[-1], dims = lengths(dimnames), dimnames = dimnames)
}

row_names <- function(rows) {
  ends <- if (!is.null(rows[["source"]])) paste(rows$source, rows$target, sep = "|")
  parts <- Filter(Negate(is.null), list(rows[["graph"]], rows[["vertex"]], ends))
  if (length(parts) == 0) rows[[1]] else do.call(paste, c(parts, sep = ":"))
}

column_names <- function(columns, forms) {
  numbers <- columns[intersect(c("orbit", "graphlet", "pattern"), names(columns))]
  if (length(numbers) == 0 || isTRUE(forms) && !is.null(columns[["form"]])) {
    return(columns$form)
  }
  # Some numberings run through all orders, and the others start again with each.
  if (anyDuplicated(numbers[[1]])) paste(columns$order, numbers[[1]], sep = ":") else numbers[[1]]
}

count_table <- function(graph, n = NULL, per = "vertex", ...) {
  query("count", graph, list(n = n, per = if (!missing(per)) per, ...), "tsv", read_frame)
}

find_instances <- function(graph, pattern = NULL, ...) {
  query("find", graph, list(pattern = pattern, ...), "tsv", read_result)
}

test_motifs <- function(graph, n, ...) {
  query("motifs", graph, list(n = n, ...), "tsv", read_frame)
}

contrast_groups <- function(graphs, n, groups, ...) {
  is_path <- is.character(groups) && length(groups) == 1 && is.null(names(groups))
  if (!is.data.frame(groups) && !is_path) {
    keys <- names(groups)
    if (is.null(keys)) {
      if (!is.list(graphs) || is.object(graphs) || length(graphs) != length(groups)) {
        fail("groups needs the graphs' names, or a value for each graph of a list")
      }
      keys <- graph_names(graphs)
    }
    groups <- data.frame(graph = keys, group = unname(groups))
  }
  query("contrast", graphs, list(n = n, groups = groups, ...), "tsv", read_frame)
}

compare_graphs <- function(graphs, measure, n = NULL, ..., against = NULL) {
  query("compare", graphs, list(measure = measure, n = n, against = against, ...), "tsv", function(path, names) {
    table <- with_numbers(read_table(path))
    if (startsWith(measure, "mmd")) { # which has one value for the two sets
      return(table[setdiff(names(table), c("a", "b"))])
    }
    others <- if (is.null(against)) "graph" else "against"
    table$a <- if (is.null(names)) table$a else place_names(table$a, names[["graph"]])
    table$b <- if (is.null(names)) table$b else place_names(table$b, names[[others]])
    table
  })
}

# A graph that is given alone is the first of its set.
place_names <- function(places, names) {
  if (is.null(names)) rep("1", length(places)) else named_graphs(places, names)
}

build_catalogue <- function(path, n, ...) {
  flags <- flags_of("catbuild", "build")
  options <- c(checked_options(list(n = n, ...), flags), list(output = path))
  with_folder(function(folder) run_program("catbuild", c("build", as_flags(options, flags, folder)), folder))
  invisible(path)
}
