"""The proofs for every n, as a Coq project. See docs/coq.md.

Coq checks all that this package writes but the statements. So a mistake here can only lose a proof,
unless it shows in Statements.v or Vocabulary.v, which are there to be read.
"""
