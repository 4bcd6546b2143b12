# Values as text for the programs, and their tables as data frames.

# Returns names or labels as UTF-8 text. A whole number has all its digits, so that
# 100000 is one name whether it is an integer or a double.
as_text <- function(values) {
  if (inherits(values, "POSIXt")) {
    return(format(as.POSIXct(values), "%Y-%m-%dT%H:%M:%OS6Z", tz = "UTC"))
  }
  if (!is.double(values) || is.object(values)) {
    return(as_utf8(as.character(values)))
  }
  distinct <- unique(as.vector(values)) + 0 # which turns -0 into 0
  text <- sprintf(ifelse(is.finite(distinct) & distinct == round(distinct), "%.0f", "%.15g"), distinct)
  text[is.na(distinct)] <- NA
  inexact <- which(as.numeric(text) != distinct)
  text[inexact] <- sprintf("%.17g", distinct[inexact])
  text[match(values, distinct)]
}

# In the C locale, R knows no encoding for text that was read or typed, which is then most likely UTF-8.
as_utf8 <- function(text) {
  if (Sys.getlocale("LC_CTYPE") %in% c("C", "POSIX") && length(text) > 0) {
    Encoding(text)[Encoding(text) == "unknown" & validUTF8(text)] <- "UTF-8"
  }
  enc2utf8(text)
}

csv_quote <- function(text) {
  ifelse(is.na(text), "NA", paste0("\"", gsub("\"", "\"\"", text, fixed = TRUE), "\""))
}

write_text <- function(lines, path) {
  connection <- file(path, "wb")
  on.exit(close(connection))
  writeLines(lines, connection, useBytes = TRUE)
  path
}

# Writes a data frame as CSV, but for columns that are lists, and returns the path.
write_table <- function(table, path) {
  columns <- lapply(Filter(is_column, as.data.frame(table)), as_text)
  for (text in columns) {
    for (padded in utils::head(grep("^[ \t]|[ \t]$", text, value = TRUE), 1)) {
      fail("a table would lose the spaces around ", encodeString(padded, quote = "\""), "; remove them with trimws()")
    }
  }
  header <- paste(csv_quote(as_text(names(columns))), collapse = ",")
  write_text(c(header, do.call(paste, c(unname(lapply(columns, csv_quote)), sep = ","))), path)
}

is_column <- function(values) {
  is.atomic(values) && is.null(dim(values))
}

# Reads a table that a program wrote as TSV, with every column as text.
read_table <- function(path) {
  read <- function(what, ...) {
    scan(path, what, sep = "\t", quote = "", na.strings = character(), encoding = "UTF-8", quiet = TRUE, ...)
  }
  header <- read("", nlines = 1)
  columns <- lapply(read(rep(list(""), length(header)), skip = 1), unescape)
  names(columns) <- header
  list2DF(columns)
}

# Undoes what the programs do to a name in a table. One that starts with a quotation
# mark is quoted. Before an escape such as \n or \x1b, backslashes are doubled.
unescape <- function(text) {
  quoted <- startsWith(text, "\"")
  text[quoted] <- gsub("\"\"", "\"", substr(text[quoted], 2, nchar(text[quoted]) - 1), fixed = TRUE)
  escaped <- grepl("\\", text, fixed = TRUE)
  distinct <- unique(text[escaped])
  text[escaped] <- vapply(distinct, unescape_name, "", USE.NAMES = FALSE)[match(text[escaped], distinct)]
  text
}

unescape_name <- function(name) {
  pieces <- regmatches(name, gregexpr("\\\\+([tnr]|x[0-9a-f]{2})", name), invert = NA)[[1]]
  bytes <- lapply(seq_along(pieces), function(i) {
    if (i %% 2 == 1) {
      return(charToRaw(pieces[i]))
    }
    code <- sub("^\\\\+", "", pieces[i])
    backslashes <- nchar(pieces[i]) - nchar(code)
    meant <- switch(code, t = 9, n = 10, r = 13, strtoi(substring(code, 2), 16))
    c(charToRaw(strrep("\\", backslashes %/% 2)), if (backslashes %% 2 == 1) as.raw(meant) else charToRaw(code))
  })
  name <- rawToChar(unlist(bytes))
  Encoding(name) <- if (validUTF8(name)) "UTF-8" else "bytes"
  name
}

# The columns of the programs' tables that hold names or words, even if these look like numbers.
text_columns <- "^(graph|vertex|source|target|a|b|form|triad|mfinder|v[0-9]+)$"

# A double holds every whole number below this.
exact_below <- 2^53

# Turns the columns of numbers into doubles. Counts that a double cannot hold stay text.
with_numbers <- function(table) {
  for (name in grep(text_columns, names(table), invert = TRUE, value = TRUE)) {
    text <- table[[name]]
    numbers <- suppressWarnings(as.numeric(text))
    if (name == "count" && any(numbers >= exact_below)) {
      warning("a count is too large for a number of R, so the column count is text", call. = FALSE)
    } else if (!any(is.na(numbers) & !text %in% c("NA", "NaN", "nan", ""))) {
      table[[name]] <- numbers
    }
  }
  table
}
