"""Small instances: the catalogue of matroids, families of functions, and the instance file."""
