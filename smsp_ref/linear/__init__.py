"""Algorithms for the linear matroid secretary problem: the black boxes of the reduction."""
