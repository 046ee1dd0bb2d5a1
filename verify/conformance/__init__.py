"""The claims `code/…`: smsp_ref does what it says, also at sizes that no sweep reaches.

The paper's bounds are loose and its sweeps are small, so a gutted rule or a cap at 256 passes
them. Here the code must equal something written apart from it: a closed form, a plain oracle,
a second reading of an algorithm, or an exact probability. The modules of `naive` hold those.
"""
