"""Slips of notation. None changes a result, and none can be run."""

from __future__ import annotations

from ..language.claim import Note

SLIPS = [
    Note("notation", where, text)
    for where, text in [
        ("Theorem 1.6", "The ground set is called 𝒩 once, and E otherwise."),
        ("After the proof of Theorem 1.1", "“Minimizer” and “minimizing” mean the maximiser."),
        (
            "Proof of Theorem 1.4",
            "It bounds w(Q ∩ N) where E f(Q ∩ N) is meant, drops a factor f(OPT) in the first "
            "bound, and drops a parenthesis in p.",
        ),
        (
            "Proof of Lemma 4.8",
            "It calls w(u) fixed before the coins of u. That is true of the gain f(u | M), which "
            "w(u) equals on M ∪ N, and the proof uses nothing else.",
        ),
        ("Lemma 4.15", "It names the function g, and then uses f."),
        ("Proof of Lemma A.1", "The display starts with f(M) where E f(M) is meant."),
        ("Proof of Corollary A.7", "It bounds w(Q ∩ N) where E f(Q ∩ N) is meant."),
        ("Proof of Corollary B.8", "It cites the inequality of the monotone case for its own."),
        ("Proof of Corollary C.4", "Greedy(N, E ∖ L) should be Greedy(E, E ∖ L)."),
        (
            "Proof of Lemma D.4",
            "C_i should be C_{i−1}. The step by submodularity needs u′_i outside C_k; if Greedy "
            "takes u′_i later, the right side is 0 and the lemma holds as for an empty C′_i.",
        ),
    ]
]
