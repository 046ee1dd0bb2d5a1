"""Finding proofs for every n. The kernel checks each step, so nothing here is trusted."""
