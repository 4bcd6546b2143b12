\name{test_motifs}
\alias{test_motifs}
\alias{contrast_groups}
\alias{compare_graphs}
\alias{find_instances}
\title{Motifs, Contrasts, Distances and Instances}
\description{
\code{test_motifs} compares the count of each graphlet with its counts in random graphs. \code{contrast_groups} tests
which graphlets differ between two groups of graphs. \code{compare_graphs} measures how alike graphs are.
\code{find_instances} lists the places where a pattern occurs. They run the subcommands \command{motifs},
\command{contrast}, \command{compare} and \command{find} of \command{catquery}.
}
\usage{
test_motifs(graph, n, ...)
contrast_groups(graphs, n, groups, ...)
compare_graphs(graphs, measure, n = NULL, ..., against = NULL)
find_instances(graph, pattern = NULL, ...)
}
\arguments{
  \item{graph, graphs}{A graph, a list of graphs, or paths, as for \code{\link{count_orbits}}.}
  \item{n}{The number of vertices in a graphlet.}
  \item{groups}{The group of each graph: a vector with the graphs' names or in the order of the list; or a data frame or
    a file of graph, group and perhaps subject.}
  \item{measure}{The name of a measure, such as \code{"gcd11"}, \code{"gdda"} or \code{"netemd"}.}
  \item{against}{Other graphs to compare each graph with. By default, each two of \code{graphs} are compared.}
  \item{pattern}{A pattern in words, such as \code{"A -> B, B -> C"}.}
  \item{...}{The subcommand's flags, with \code{_} for \code{-}, as for \code{\link{count_orbits}}.}
}
\value{
A data frame with the columns of the subcommand's table:
\describe{
  \item{\code{test_motifs}}{\code{graphlet}, \code{form}, \code{count}, \code{mean}, \code{sd}, \code{z}, \code{p}, \code{q}}
  \item{\code{contrast_groups}}{\code{graphlet}, \code{form}, \code{mean_a}, \code{mean_b}, \code{auc}, \code{p}, \code{q}}
  \item{\code{compare_graphs}}{\code{a}, \code{b}, \code{value}; no \code{a} and \code{b} for the two \code{mmd} measures}
  \item{\code{find_instances}}{the names of the vertices, \code{v0}, \code{v1} and so on}
}
}
\examples{
ring <- function(n) data.frame(from = 1:n, to = c(2:n, 1))
wheel <- function(n) rbind(ring(n), data.frame(from = 0, to = 1:n))
test_motifs(wheel(12), 3, random = 100)
compare_graphs(list(ring = ring(9), wheel = wheel(9)), "gdda")
find_instances(wheel(4), "A - B, B - C, A - C")
}
