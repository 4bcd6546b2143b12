\name{count4}
\alias{count4}
\alias{count5}
\alias{ecount4}
\alias{ecount5}
\title{Stand-Ins for the Package orca}
\description{
These take and return what the functions of the same names in the package \pkg{orca} do: counts of the vertex orbits
(\code{count4}, \code{count5}) or edge orbits (\code{ecount4}, \code{ecount5}) of graphlets with up to 4 or 5 vertices.
}
\usage{
count4(graph)
count5(graph)
ecount4(graph)
ecount5(graph)
}
\arguments{
  \item{graph}{A matrix or a data frame of two columns, with an undirected edge in each row and vertices numbered from 1;
    or a graphNEL or an igraph. A loop or a repeated edge is an error.}
}
\value{
A numeric matrix with a row for each vertex up to the highest that has an edge, or for each edge in the order given. Its
15, 73, 12 or 68 columns are named \code{O0}, \code{O1} and so on.
}
\references{
Hočevar and Demšar (2016), Journal of Statistical Software 71(10), describe \pkg{orca}.
}
\encoding{UTF-8}
\examples{
count4(cbind(c(1, 2, 3, 3), c(2, 3, 1, 4)))
}
