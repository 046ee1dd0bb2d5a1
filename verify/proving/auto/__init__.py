"""Proofs of users' conjectures, found without hints. The search is not trusted: it ends in calls
of the kernel, and the result is held against the conjecture like any other argument.

A relation is proved as a sum of known inequalities, each times a polynomial in p (`linear`). Those
come from proved claims (`search`), from plain facts about the sets at hand (`scene`), which also
hold in the mean (`means`), and from a potential (`steps`).
"""
