paw <- data.frame(from = c("a", "b", "c", "c"), to = c("b", "c", "a", "d"), kind = c("x", "x", "y", "y"))
counts <- function(...) as.matrix(count_orbits(..., quiet = TRUE))

test_that("counts are a sparse matrix with names", {
  result <- count_orbits(paw, 3, numbering = "orca", quiet = TRUE)
  expect_s4_class(result, "dgCMatrix")
  want <- rbind(a = c(2, 1, 0, 1), b = c(2, 1, 0, 1), c = c(3, 0, 2, 1), d = c(1, 2, 0, 0))
  colnames(want) <- 0:3
  expect_identical(as.matrix(result), want)
  expect_identical(colnames(counts(paw, 3, up_to = TRUE)), c("2:0", "3:0", "3:1", "3:2"))
  expect_identical(counts(paw, 3, forms = TRUE)["c", "0,1,0,1,0,0"], 2)
  expect_identical(counts(paw, 3, numbering = "form"), counts(paw, 3, forms = TRUE))
  expect_setequal(rownames(counts(paw, 3, per = "edge")), c("a|b", "a|c", "b|c", "c|d"))
  expect_equal(counts(paw, 3, per = "graph"), rbind(c(2, 1)), ignore_attr = TRUE)
  expect_identical(rownames(counts(paw, 3, vertex = c("d", "a"))), c("a", "d"))
})

test_that("every kind of graph gives the same counts, alone, in a list and from a file", {
  set.seed(1)
  for (directed in c(FALSE, TRUE)) {
    graph <- igraph::sample_gnm(12, 30, directed = directed)
    igraph::V(graph)$name <- sample(letters, 12)
    labels <- stats::setNames(sample(c("p", "q"), 12, replace = TRUE), igraph::V(graph)$name)
    igraph::V(graph)$id <- labels
    want <- counts(graph, 3, vertex_attr = "id")
    expect_identical(counts(graph, 3, vertex_attr = factor(unname(labels))), want)
    adjacency <- igraph::as_adjacency_matrix(graph)
    edges <- igraph::as_data_frame(graph)
    others <- list(adjacency, as.matrix(adjacency)[, 12:1] > 0, igraph::as_graphnel(graph), edges, as.matrix(edges))
    for (other in others) {
      got <- counts(other, 3, vertex_attr = rev(labels), directed = if (identical(ncol(other), 2L)) directed)
      expect_identical(got[rownames(want), ], want)
    }
    expect_identical(counts(others[[3]], 3, vertex_attr = "id"), want)
    whole <- counts(others, 3, per = "graph", vertex_attr = labels)
    expect_equal(whole, counts(graph, 3, per = "graph", vertex_attr = "id")[rep(1, 5), ], ignore_attr = TRUE)
    path <- tempfile("a b'$(c)", fileext = ".csv")
    utils::write.csv(edges, path, row.names = FALSE)
    expect_identical(counts(path, 3, nodes = data.frame(names(labels), labels), directed = directed), want)
  }
})

test_that("triads are igraph's", {
  set.seed(2)
  graph <- igraph::sample_gnm(20, 120, directed = TRUE)
  theirs <- igraph::motifs(graph, 3)
  expect_identical(sort(c(counts(graph, 3, per = "graph"))), sort(theirs[!is.na(theirs)]))
})

test_that("an undirected edge is an arc each way in a directed count", {
  ring <- igraph::make_ring(5)
  both <- counts(list(plain = ring, mutual = igraph::as.directed(ring)), 3, per = "graph")
  expect_identical(both["plain", ], both["mutual", ])
  expect_identical(counts(igraph::as.directed(ring), 3, directed = FALSE), counts(ring, 3))
})

test_that("vertices and graphs without edges keep their rows", {
  graphs <- list(one = igraph::make_graph(c(1, 3), n = 3, directed = FALSE), igraph::make_empty_graph(1, FALSE))
  expect_identical(counts(graphs, 2)[, 1], c("one:1" = 1, "one:2" = 0, "one:3" = 1, "2:1" = 0))
  expect_identical(counts(c(graphs, list(none = paw[0, ])), 2, per = "graph")[, 1], c(one = 1, "2" = 0, none = 0))
  expect_identical(counts(matrix(c(0, 1, 1, 0), 2), 2)[, 1], c("1" = 1, "2" = 1))
  expect_identical(rownames(counts(cbind(c(1e5, 2), c(2L, 7L)), 2)), c("2", "7", "100000"))
})

test_that("any name or label reaches the program as text, and comes back", {
  names <- c(
    "a b", " a b", "it's", "\"q\" r", "$(touch x); `y`", "--help", "NA", "#", "\u6771\u4eac", "\u00e9", "1.0", "1",
    "tab\there", "line\nend", "\\n", "\\\\", "\\\n", "\033[0m", "\\x1b", "\u0085", iconv("\u00fc", "UTF-8", "latin1")
  )
  star <- data.frame(from = "hub", to = names)
  check <- function() {
    expect_identical(rownames(counts(star, 2)), c("hub", enc2utf8(names)))
    expect_identical(count_table(star, 2, vertex = names, quiet = TRUE)$vertex, enc2utf8(names))
    star[["\u7a2e \"x\""]] <- rep_len(c("a, \"b\"", "\u6771"), nrow(star))
    got <- counts(star, 2, per = "graph", edge_attr = "\u7a2e \"x\"", edge_labels = c("\u6771", "a, \"b\""))
    expect_identical(c(got), c(10, 11))
  }
  check()
  locale <- Sys.getlocale("LC_CTYPE")
  on.exit(Sys.setlocale("LC_CTYPE", locale))
  Sys.setlocale("LC_CTYPE", "C")
  check()
})

test_that("options take vectors and data frames", {
  table <- count_table(paw, 2, per = "graph", edge_attr = "kind", explain = TRUE, quiet = TRUE)
  expect_identical(table, data.frame(graphlet = c(0, 1), count = 2, pattern = c("A -x- B", "A -y- B")))
  expect_identical(counts(paw, 2, where = "kind=y")[, 1], c(a = 1, b = 0, c = 2, d = 1))
  expect_identical(c(counts(cbind(paw, w = c(0.1, 0.3, 0.5, 0.9)), 2, "graph", edge_attr = "w", edge_bins = 1:2 / 3)),
    c(2, 1, 1)
  )
  expect_identical(counts(paw, 2, per = "graph", split_by = "kind")[, 1], c(x = 2, y = 2))
  pairs <- counts(paw, 3, pairs = data.frame(x = c("d", "a"), y = c("a", "b")))
  expect_identical(rowSums(pairs), c("d|a" = 2, "a|b" = 1))
  square <- data.frame(x = c(0, 0, 1, 1), y = c(0, 1, 0, 1))
  expect_identical(c(counts(square, 2, per = "graph", points = c("x", "y"), join = "radius:1.1")), 4)
  catalogue <- build_catalogue(tempfile(), 3, schema = data.frame(source = "p", target = c("p", "q")), quiet = TRUE)
  labels <- c(a = "p", b = "p", c = "p", d = "q")
  expect_identical(sum(counts(paw, 3, per = "graph", vertex_attr = labels, catalogue = catalogue)), 3)
})

test_that("counts are exact past 32 bits, and never rounded", {
  star <- function(leaves) cbind(1L, seq_len(leaves) + 1L)
  expect_identical(max(counts(star(3000), 4, per = "graph")), 4495501000)
  expect_error(counts(star(25000), 5, per = "graph"), "too large", class = "orbitcat_error")
  expect_error(count5(star(25000)), "too large", class = "orbitcat_error")
  expect_warning(table <- count_table(star(25000), 5, per = "graph", quiet = TRUE), "is text")
  expect_identical(table$count, "16272135703118750")
})

test_that("failures and notices are R's, and name arguments", {
  expect_error(counts(paw, 9), "^n is 9, but", class = "orbitcat_error")
  expect_error(counts(paw, 3, per = "graph", vertex = "a"), "vertex does not go with per = \"graph\", [^\n]*$")
  expect_error(counts(paw, 3, edge_attr = "kin"), "edge_attr.*kind")
  expect_error(counts(paw, 3, vertex_atr = "x"), "did you mean vertex_attr")
  expect_error(counts(paw, 3, up_to = "yes"), "TRUE or FALSE")
  expect_error(counts(paw, 3, vertex_attr = 1:4), "need names")
  expect_error(counts(paw, 3, vertex_attr = c(a = 1, b = 2)), "no value for the vertex \"c\"")
  expect_error(counts(list(paw, data.frame(a = 1, b = NA)), 3), "graph 2: an end of the edge in row 1")
  expect_error(counts(matrix(1, 3, 4), 3), "must be square")
  expect_error(counts(paw, 3, nodes = data.frame(name = " a", colour = 1)), "spaces around")
  expect_error(counts("absent.csv", 3), "absent.csv")
  expect_match(capture_messages(count_orbits(rbind(paw, paw), 3)), "4 repeated edges", all = FALSE)
  expect_length(list.files(tempdir(), "^orbitcat"), 0)
})

test_that("a missing program is explained", {
  before <- Sys.getenv("ORBITCAT_PROGRAMS")
  on.exit(Sys.setenv(ORBITCAT_PROGRAMS = before))
  Sys.setenv(ORBITCAT_PROGRAMS = tempdir())
  expect_error(count_orbits(paw, 3), "catquery is not .*go install", class = "orbitcat_error")
})

test_that("no function masks one of igraph", {
  expect_length(intersect(getNamespaceExports("orbitcat"), getNamespaceExports("igraph")), 0)
})
