"""All that the verdict "proved" depends on. It imports nothing else of `verify`.

A good order of reading:

1. `terms` and `kernel`: formulas, and the rules that make theorems. `smtlib` and `solvers` serve
   one of the rules.
2. `notions` and `counting`: the definitions and the hypotheses of which theorems speak.
3. `reader/`: how Python becomes a term.
4. `programs/`: the algorithms of smsp_ref, read in that way.
5. `meanings/`: a claim, read in that way.
6. `door`: the function that says "proved".
"""
