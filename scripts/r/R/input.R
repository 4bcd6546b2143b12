# The graphs of a call as files, with the options that make the program read them as they are meant.

# `sets` holds the call's graphs, and any of `against` or `random_from`; each is a
# graph, a list of graphs, or paths. The result has, for each set, its `paths` and the
# `names` of its graphs if it is a list; and the `options`.
write_input <- function(sets, options, folder) {
  is_path <- vapply(sets, function(set) is.character(set) && !is.matrix(set), NA)
  files <- file.path(folder, names(sets))
  if (all(is_path)) {
    return(list(paths = lapply(sets, as_path), options = options))
  }
  if (any(is_path)) {
    fail("files and R's own graphs cannot be mixed in one call")
  }
  if (any(c("split_by", "points", "source_column", "target_column") %in% names(options))) {
    return(write_tables(sets, options, files))
  }
  write_objects(sets, options, files)
}

write_objects <- function(sets, options, files) {
  is_list <- vapply(sets, function(set) is.list(set) && !is.object(set), NA)
  graphs <- Map(function(set, several) if (several) as_graphs(set) else list(as_graph(set)), sets, is_list)
  if (gives_values(options[["vertex_attr"]], graphs, names(options[["nodes"]]))) {
    graphs <- lapply(graphs, lapply, with_vertex_values, "vertex_attr", options[["vertex_attr"]])
    options$vertex_attr <- "vertex_attr"
  }
  all <- unlist(graphs, recursive = FALSE, use.names = FALSE)
  if (is.null(options[["directed"]])) {
    options$directed <- !isTRUE(options[["undirected"]]) && any(vapply(all, `[[`, "", "direction") == "arcs")
  }
  kept <- wanted_attributes(options, all)
  for (keyword in intersect(c("vertex_attr", "edge_attr"), names(options))) {
    own <- has_attributes(all, options[[keyword]])
    options[[keyword]][own] <- attribute_name(options[[keyword]][own])
  }
  options <- utils::modifyList(list(input_format = "json", vertex_name = "id"), options)
  paths <- Map(write_graphs, graphs, files, is_list, isTRUE(options[["directed"]]), list(kept))
  names <- Map(function(set, several) if (several) graph_names(set), sets, is_list)
  list(paths = paths, names = names, options = options)
}

# Options that name columns need the data frames as they are.
write_tables <- function(sets, options, files) {
  if (!all(vapply(sets, is.data.frame, NA))) {
    fail("split_by, points, source_column and target_column are for a data frame or a file")
  }
  paths <- as.list(mapply(write_table, sets, files))
  list(paths = paths, options = utils::modifyList(list(input_format = "csv", delimiter = ",", header = TRUE), options))
}

as_graphs <- function(graphs) {
  if (length(graphs) == 0) {
    fail("the list of graphs is empty")
  }
  lapply(seq_along(graphs), function(i) {
    tryCatch(as_graph(graphs[[i]]), orbitcat_error = function(e) fail("graph ", i, ": ", conditionMessage(e)))
  })
}

# A graph of a list is called by its name there, or else by its place.
graph_names <- function(graphs) {
  names <- as.character(seq_along(graphs))
  named <- !is.na(names(graphs)) & nzchar(names(graphs))
  names[which(named)] <- as_text(names(graphs)[named])
  for (name in names[duplicated(names)]) {
    fail("two graphs are named ", encodeString(name, quote = "\""))
  }
  names
}

has_attributes <- function(graphs, names) {
  names %in% unlist(lapply(graphs, function(graph) c(names(graph$vertex), names(graph$edge))))
}

# Tells the labels themselves from the names of attributes, or of the `columns` of nodes, that hold them.
gives_values <- function(vertex_attr, sets, columns) {
  graphs <- unlist(sets, recursive = FALSE)
  if (length(vertex_attr) < 2 || !is.null(names(vertex_attr))) {
    return(!is.null(names(vertex_attr)))
  }
  if (is.character(vertex_attr) && all(has_attributes(graphs, vertex_attr) | vertex_attr %in% columns)) {
    return(FALSE)
  }
  length(graphs) == 1 && graphs[[1]]$direction != "unstated" || !is.character(vertex_attr)
}

# Returns a test of which attributes to write. It is for all of them if the program is to
# pick one, or to say which there are.
wanted_attributes <- function(options, graphs) {
  named <- setdiff(unlist(options[c("vertex_attr", "edge_attr", "vertex_name")]), "none")
  picks <- any(c("where", "edge_sign", "edge_bins") %in% names(options))
  every <- picks || !all(has_attributes(graphs, named))
  function(names) every | names %in% named
}

# Returns the names of a list's graphs, which the program calls by their places, as "2" or "FILE:2".
named_graphs <- function(places, names) {
  if (is.null(names)) places else names[as.integer(sub(".*:", "", places))]
}

# The reverse of named_graphs.
graph_places <- function(wanted, names) {
  places <- match(as_text(wanted), names)
  for (name in as_text(wanted)[is.na(places)]) {
    fail("no graph is named ", encodeString(name, quote = "\""))
  }
  places
}
