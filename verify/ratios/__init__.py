"""The competitive ratios, derived step by step by SymPy. Z3 proves each step."""
