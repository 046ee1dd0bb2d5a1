"""Proofs of users' conjectures, found without hints. The search is not trusted: it ends in calls
of the kernel, and the result is held against the conjecture like any other argument.

Besides the claims in `uses` it knows arithmetic, that means are linear and keep order, that f is
non-negative and submodular (and monotone, if the conjecture says so), and what sums and maxima are.
"""
