"""The reader: it turns a Python function into a term, by running it on symbols.

Wherever Python would hold a number or a set, the reader holds a term. So the result is a formula
for what the function returns on every input.
"""
