"""The paper, in its printed order. One file shows a statement whole, with its proof and errata.

A file's name is `s` and the printed number: Lemma 4.6 stands in `s4_06_and_A3_value_of_N.py`.
A long proof has a file of its own, whose name ends in `_proof`.
"""
