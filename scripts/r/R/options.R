# Named arguments as flags.

# Returns the options that have a value, under the keywords of their flags.
checked_options <- function(options, flags) {
  if (length(options) > 0 && (is.null(names(options)) || !all(nzchar(names(options))))) {
    fail("every further argument needs a name")
  }
  options <- options[!vapply(options, is.null, NA)]
  # A final _ sets a keyword apart from an argument or a reserved word, as in graph_ and in_.
  keywords <- sub("catalog$", "catalogue", sub("color", "colour", sub("_$", "", names(options))))
  for (keyword in setdiff(keywords, flags$keyword)) {
    distances <- utils::adist(keyword, flags$keyword)
    fail("unknown argument ", keyword, if (min(distances) <= 2) {
      paste0("; did you mean ", flags$keyword[which.min(distances)], "?")
    })
  }
  for (keyword in keywords[duplicated(keywords)]) {
    fail(keyword, " is given twice")
  }
  for (keyword in intersect(keywords, c("output", "format", "row_names", "column_names", "dry_run"))) {
    fail(keyword, " is a flag of the command line only")
  }
  names(options) <- keywords
  options
}

# Returns options as flags. Each is one argument, --name=value, so no value can be taken for a flag.
as_flags <- function(options, flags, folder) {
  unlist(lapply(names(options), function(keyword) {
    flag <- flags[flags$keyword == keyword, ]
    value <- options[[keyword]]
    if (flag$type == "switch") {
      return(as_switch(flag, value))
    }
    if (flag$type == "input" && (is.data.frame(value) || is.matrix(value))) {
      path <- write_table(value, file.path(folder, paste0(keyword, ".csv")))
      header <- intersect(paste0(flag$name, "-header"), flags$name)
      return(paste0("--", c(paste0(flag$name, "=", path), header)))
    }
    if (!is.atomic(value) || length(value) == 0) {
      fail(keyword, " must be a vector with at least one value")
    }
    if (flag$type %in% c("input", "output")) {
      return(paste0("--", flag$name, "=", as_path(value)))
    }
    as_bytes(paste0("--", flag$name, "=", flag_values(flag, value)))
  }))
}

as_switch <- function(flag, value) {
  if (!isTRUE(value) && !isFALSE(value)) {
    fail(flag$keyword, " must be TRUE or FALSE")
  }
  name <- if (value) flag$name else flag$opposite
  if (length(name) == 1 && !is.na(name)) paste0("--", name)
}

# Returns the text of each use of a flag. One that cannot be repeated takes several values as a list with commas.
flag_values <- function(flag, value) {
  text <- as_text(value)
  if (flag$keyword == "pin" && !is.null(names(value))) {
    return(paste0(as_text(names(value)), "=", text))
  }
  if (isTRUE(flag$repeated)) {
    return(text)
  }
  if (endsWith(flag$keyword, "_labels") || flag$keyword == "between") {
    text <- csv_quote(text)
  }
  paste(text, collapse = ",")
}

# Returns paths in a form that is not taken for standard input.
as_path <- function(paths) {
  paths <- path.expand(paths)
  ifelse(paths == "-", "./-", paths)
}

# Keeps R from translating UTF-8 arguments to the locale's encoding, which the programs do not read.
as_bytes <- function(text) {
  if (.Platform$OS.type == "unix") {
    Encoding(text) <- "unknown"
  }
  text
}
