"""A step that a solver decided, as a Coq proof that trusts no solver.

The step is restated over symbols (`abstraction`), and cut into small clauses that one tactic each
can prove (`clauses`). Resolution refutes these (`resolution`). Z3 only gives advice on where to
look (`advice`). A conflict among polynomials needs a certificate (`products`, `polynomials`).
"""
