"""The library of general facts that the proofs share: sums, matroids, means and orders."""
