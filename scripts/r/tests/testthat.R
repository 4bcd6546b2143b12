library(testthat)
library(orbitcat)

test_check("orbitcat")
