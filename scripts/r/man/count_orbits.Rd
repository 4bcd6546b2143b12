\name{count_orbits}
\alias{orbitcat}
\alias{count_orbits}
\alias{count_table}
\title{Count Orbits and Graphlets}
\description{
Counts the small connected subgraphs at each vertex or edge of a graph, or in the whole graph, by their shape,
directions and labels. The work is done by the program \command{catquery}, which must be on \env{PATH} or in the folder
that \env{ORBITCAT_PROGRAMS} names.
}
\usage{
count_orbits(graph, n = NULL, per = "vertex", ..., forms = FALSE)
count_table(graph, n = NULL, per = "vertex", ...)
}
\arguments{
  \item{graph}{An igraph; a graphNEL; a data frame or a matrix whose first two columns are the ends of the edges;
    a square adjacency matrix, dense or sparse; a list of these; or the paths of files.}
  \item{n}{The number of vertices in a subgraph, from 2 to 8. It is not needed with \code{pattern}.}
  \item{per}{Where to count: \code{"vertex"}, \code{"edge"} or \code{"graph"}.}
  \item{...}{The flags of \command{catquery count}, with \code{_} for \code{-}; see Options.}
  \item{forms}{Whether to name the columns by their canonical forms, and not by their numbers.}
}
\section{Options}{
A flag without a value takes \code{TRUE}. One that is repeated, or takes a list, takes a vector. One that reads a table
takes a path or a data frame. The most used are:
\describe{
  \item{\code{vertex_attr}}{The vertices' labels: the name of an attribute, a vector with the vertices' names, or a
    vector in the order of the vertices.}
  \item{\code{edge_attr}}{The name of the attribute or column that holds the edges' labels.}
  \item{\code{nodes}}{A data frame of vertices, with their names in its first column.}
  \item{\code{directed}}{\code{TRUE} or \code{FALSE}, in place of what the graph says. A table of edges is undirected
    by default, and an adjacency matrix if it is symmetric.}
  \item{\code{up_to}}{\code{TRUE} for all orders from 2 to \code{n}.}
  \item{\code{numbering}}{\code{"orca"} for the usual numbers of the 73 orbits of graphs without labels.}
  \item{\code{explain}}{\code{TRUE} for a column of patterns in words, in \code{count_table}.}
  \item{\code{quiet}}{\code{TRUE} for no messages.}
}
}
\value{
\code{count_orbits} returns a sparse \code{dgCMatrix} with a column for each orbit or graphlet. A row is named after its
vertex, its edge (\code{a|b}) or its graph; in a list of graphs, a vertex is \code{graph:vertex}.

\code{count_table} returns a data frame of the counts that are not zero. If one is \eqn{2^{53}} or more, which R's
numbers cannot hold exactly, its column \code{count} is text, and \code{count_orbits} fails.

A failure is an error of class \code{orbitcat_error}, with the program's message.
}
\examples{
paw <- data.frame(from = c("a", "b", "c", "c"), to = c("b", "c", "a", "d"))
count_orbits(paw, 3, numbering = "orca")
count_table(paw, 3, per = "graph", vertex_attr = c(a = "x", b = "x", c = "y", d = "y"), explain = TRUE)
}
