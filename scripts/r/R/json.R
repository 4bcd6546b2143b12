# Graphs as a file in the JSON Graph Format, which keeps any name as it is and holds a whole collection.

# Writes graphs with those of their attributes that `kept` accepts, and returns the path.
write_graphs <- function(graphs, path, collection, directed, kept) {
  objects <- vapply(graphs, graph_object, "", directed, kept)
  text <- paste(objects, collapse = ",\n")
  write_text(if (collection) paste0("{\"graphs\":[", text, "]}") else paste0("{\"graph\":", text, "}"), path)
}

graph_object <- function(graph, directed, kept) {
  ids <- json_strings(graph$vertices)
  from <- ids[graph$from]
  to <- ids[graph$to]
  data <- metadata(graph$edge[kept(names(graph$edge))])
  edges <- paste0("{\"source\":", from, ",\"target\":", to, data, "}", recycle0 = TRUE)
  if (directed && graph$direction == "symmetric") {
    edges <- c(edges, paste0("{\"source\":", to, ",\"target\":", from, data, "}", recycle0 = TRUE)[from != to])
  }
  nodes <- paste0("{\"id\":", ids, metadata(graph$vertex[kept(names(graph$vertex))]), "}", recycle0 = TRUE)
  paste0(
    "{\"directed\":", tolower(graph$direction == "arcs" || directed),
    ",\"nodes\":[", paste(nodes, collapse = ","), "],\"edges\":[", paste(edges, collapse = ","), "]}"
  )
}

# Returns for each vertex or edge the member that holds its attributes, after a comma.
metadata <- function(attributes) {
  if (length(attributes) == 0) {
    return("")
  }
  members <- Map(function(name, values) {
    paste0(json_strings(name), ":", json_strings(as_text(values)), recycle0 = TRUE)
  }, as_text(attribute_name(names(attributes))), attributes)
  paste0(",\"metadata\":{", do.call(paste, c(unname(members), sep = ",")), "}", recycle0 = TRUE)
}

# Keeps the names of attributes apart from those of the format's own members.
attribute_name <- function(names) {
  sub("^(id|source|target|directed)$", "\\1_", names)
}

json_strings <- function(text) {
  distinct <- unique(text)
  strings <- paste0("\"", distinct, "\"", recycle0 = TRUE)
  special <- grepl("[\"\\\\[:cntrl:]]", distinct)
  strings[special] <- vapply(distinct[special], jsonlite::toJSON, "", auto_unbox = TRUE)
  strings[is.na(distinct)] <- "null"
  strings[match(text, distinct)]
}
