ring <- function(n) data.frame(from = 1:n, to = c(2:n, 1))
wheel <- function(n) rbind(ring(n), data.frame(from = 0, to = 1:n))

test_that("motifs are a data frame", {
  motifs <- test_motifs(wheel(12), 3, random = 20, quiet = TRUE)
  expect_named(motifs, c("graphlet", "form", "count", "mean", "sd", "z", "p", "q"))
  expect_identical(motifs$count, c(66, 12))
  expect_type(motifs$z, "double")
})

test_that("distances name the graphs", {
  graphs <- list(`a:1` = ring(9), b = wheel(9), c = igraph::make_ring(9))
  pairs <- compare_graphs(graphs, "gdda", quiet = TRUE)
  expect_identical(pairs[c("a", "b")], data.frame(a = c("a:1", "a:1", "b"), b = c("b", "c", "c")))
  expect_true(pairs$value[2] == 1 && pairs$value[1] < 1)
  against <- compare_graphs(graphs[1:2], "gdda", against = list(x = ring(9), y = wheel(9)), quiet = TRUE)
  expect_identical(paste(against$a, against$b)[against$value == 1], c("a:1 x", "b y"))
  alone <- compare_graphs(ring(9), "gdda", against = graphs["b"], quiet = TRUE)
  expect_identical(alone, data.frame(a = "1", b = "b", value = pairs$value[1]))
  expect_identical(compare_graphs(graphs[1], "mmd", against = graphs[3], quiet = TRUE), data.frame(value = 0))
})

test_that("instances are the vertices' names", {
  found <- find_instances(wheel(5), "A - B, B - C, A - C", vertex = 1, quiet = TRUE)
  expect_setequal(apply(found, 1, function(row) paste(sort(row), collapse = "")), c("012", "015"))
})

test_that("groups are matched to graphs by name, or else by place", {
  graphs <- c(lapply(7:10, ring), lapply(7:10, wheel))
  names(graphs) <- c(4:1, paste("wheel", 1:4))
  groups <- rep(c("no hub", "with \"hub\""), each = 4)
  contrast <- function(groups) {
    contrast_groups(graphs, 3, groups, value = "count", between = c("no hub", "with \"hub\""), quiet = TRUE)
  }
  result <- contrast(groups)
  expect_named(result, c("graphlet", "form", "mean_a", "mean_b", "auc", "p", "q"))
  triangles <- result[result$form == "0,1,0,1,1,0", ]
  expect_identical(c(triangles$mean_a, triangles$mean_b), c(0, 8.5))
  expect_identical(contrast(rev(stats::setNames(groups, names(graphs)))), result)
  expect_identical(contrast(data.frame(sample = rev(names(graphs)), kind = rev(groups))), result)
  expect_error(contrast(c(other = "a")), "no graph is named \"other\"")
  expect_error(contrast(groups[-1]), "a value for each graph")
})

test_that("the graphs of a list keep their names in motifs", {
  motifs <- test_motifs(list(small = wheel(5), large = wheel(9)), 3, random = 5, quiet = TRUE)
  expect_identical(motifs$graph[motifs$count %in% c(5, 9)], c("small", "large"))
  given <- test_motifs(wheel(5), 3, random_from = list(ring(6), wheel(5)), quiet = TRUE)
  expect_identical(given$mean[given$count == 5], 2.5)
})
