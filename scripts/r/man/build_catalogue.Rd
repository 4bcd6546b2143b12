\name{build_catalogue}
\alias{build_catalogue}
\title{Build a Catalogue}
\description{
Writes the file that numbers all graphlets and orbits of a type, or those that a schema allows, as
\command{catbuild build} does. Small catalogues are found or built as they are needed; give a large one to
\code{\link{count_orbits}} as \code{catalogue}.
}
\usage{
build_catalogue(path, n, ...)
}
\arguments{
  \item{path}{The file to write.}
  \item{n}{The most vertices in a graphlet.}
  \item{...}{The flags of \command{catbuild build}, such as \code{vertex_colours}, \code{edge_colours}, \code{directed},
    or \code{schema}: a data frame with the columns \code{source}, perhaps \code{edge}, and \code{target}.}
}
\value{The path, invisibly.}
\examples{
build_catalogue(tempfile(fileext = ".orbcat"), 3, vertex_colours = 2, directed = TRUE)
}
