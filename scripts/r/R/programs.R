# Finding and running the two programs. No shell takes part.

fail <- function(...) {
  stop(errorCondition(paste0(...), class = "orbitcat_error"))
}

program_path <- function(program) {
  folder <- path.expand(Sys.getenv("ORBITCAT_PROGRAMS"))
  file <- paste0(program, if (.Platform$OS.type == "windows") ".exe")
  folders <- if (nzchar(folder)) folder else strsplit(Sys.getenv("PATH"), .Platform$path.sep, fixed = TRUE)[[1]]
  paths <- file.path(folders[nzchar(folders)], file)
  found <- paths[utils::file_test("-x", paths) & !dir.exists(paths)]
  if (length(found) == 0) {
    fail(
      "the program ", program, " is not ", if (nzchar(folder)) "in the folder ORBITCAT_PROGRAMS" else "on PATH",
      ". Install a release of orbitcat, or run 'go install ./cmd/catbuild ./cmd/catquery' in a clone of it. ",
      "Then add the folder of the two programs to PATH, or name it with Sys.setenv(ORBITCAT_PROGRAMS = ...)."
    )
  }
  normalizePath(found[1])
}

# Runs a program and returns its standard output. Its notices and progress become
# messages as they come, and its warnings and its failure become R's. These leave out
# the name of `folder`, which holds the files that were written for the call.
run_program <- function(program, arguments, folder = NULL) {
  failure <- NULL
  listen <- function(line, process) {
    if (!is.null(folder)) {
      line <- gsub(file.path(folder, ""), "", line, fixed = TRUE)
    }
    if (!is.null(failure) || grepl(paste0("^(", program, "|panic|fatal error): "), line)) {
      failure <<- c(failure, line)
    } else if (grepl("(^|: )warning: ", line)) {
      warning(sub("warning: ", "", line, fixed = TRUE), call. = FALSE)
    } else {
      message(line)
    }
  }
  result <- processx::run(
    program_path(program), arguments,
    env = c("current", ORBITCAT_SPELLING = "r"), encoding = "UTF-8",
    stderr_line_callback = listen, error_on_status = FALSE
  )
  if (!identical(result$status, 0L)) {
    failure <- sub(paste0("^", program, ": "), "", failure[!grepl("^Run '.* --help'", failure)])
    fail(if (length(failure)) paste(failure, collapse = "\n") else paste(program, "ended with status", result$status))
  }
  result$stdout
}

# Calls work with a new folder, and then removes that.
with_folder <- function(work) {
  folder <- tempfile("orbitcat")
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  work(folder)
}

# The programs' own definitions of their flags, by the program's path.
definitions <- new.env()

# Returns a data frame of a subcommand's flags, with the columns name, keyword, type, repeated and opposite.
flags_of <- function(program, command) {
  path <- program_path(program)
  if (is.null(definitions[[path]])) {
    definitions[[path]] <- jsonlite::fromJSON(run_program(program, "flags"))
  }
  definitions[[path]][[command]]
}
