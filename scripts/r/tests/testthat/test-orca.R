test_that("the results have the shape of orca's", {
  paw <- cbind(c(3, 1, 2, 5), c(1, 2, 3, 3))
  for (case in list(list(count4, 5, 15), list(count5, 5, 73), list(ecount4, 4, 12), list(ecount5, 4, 68))) {
    counts <- case[[1]](paw)
    expect_type(counts, "double")
    expect_equal(dim(counts), c(case[[2]], case[[3]]))
    expect_identical(dimnames(counts), list(NULL, paste0("O", seq_len(case[[3]]) - 1)))
    expect_identical(case[[1]](as.data.frame(paw)), counts)
  }
  # A triangle with a tail: orbit 9 is the tail's end, 10 the two far corners and 11 the joint.
  expect_equal(count4(paw)[, c("O9", "O10", "O11")], cbind(c(0, 0, 0, 0, 1), c(1, 1, 0, 0, 0), c(0, 0, 1, 0, 0)),
    ignore_attr = TRUE
  )
})

test_that("rows follow the vertices and the edges", {
  set.seed(3)
  graph <- igraph::sample_gnm(15, 50)
  edges <- igraph::as_edgelist(graph)[sample(50), 2:1]
  expect_equal(count5(edges)[, "O0"], igraph::degree(graph))
  expect_equal(count5(edges)[, "O3"], igraph::count_triangles(graph))
  adjacency <- as.matrix(igraph::as_adjacency_matrix(graph))
  expect_equal(ecount5(edges)[, "O1"], (adjacency %*% adjacency)[edges])
  expect_identical(count5(igraph::as_graphnel(graph)), count5(edges))
  expect_identical(count4(graph), count5(edges)[, 1:15])
})

test_that("what would be miscounted is refused", {
  expect_error(count4(cbind(0:1, 1:2)), "from 1")
  expect_error(count4(data.frame(a = c("x", "y"), b = c("y", "z"))), "whole numbers")
  expect_error(count4(cbind(1:2, c(2, 2))), "row 2 is a loop")
  expect_error(ecount4(cbind(1:2, 2:1)), "row 2 repeats")
})
