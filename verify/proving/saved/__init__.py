"""Derivations as files, for a second solver to confirm. None of this is trusted: a replay gets its
theorems from the kernel, like any other argument."""
