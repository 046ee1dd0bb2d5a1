"""Realistic slips, each with a claim that must refute it. tests/tools/test_slips.py runs them."""

from __future__ import annotations

from .edits import Preface, Swap

#: Misreadings of the paper, which its own claims refute on a few elements.
MISREADINGS = {
    "a strict comparison in Simulated": Swap(
        "equivalence",
        "offline.py",
        "if scene.independent(M | {u}) and gain >= 0",
        "if scene.independent(M | {u}) and gain > 0",
    ),
    "1 - p for p in Online": Swap("equivalence", "online.py", "coin(self._p)", "coin(1 - self._p)"),
    "ties by arrival": Swap(
        "equivalence", "ties.py", "self._chance.priority()", "-len(self._priorities)"
    ),
    "a weight against all of M": Swap(
        "equivalence",
        "online.py",
        "self.w[u] = gain",
        "self.w[u] = self._f(frozenset([*self.M, u])) - self._f(frozenset(self.M))",
    ),
    "Q for its part in N": Swap("equivalence", "online.py", "if in_Q and u in self.N", "if in_Q"),
    "a fixed n/2 for the binomial": Swap(
        "3.3", "online.py", "self._chance.binomial(n, sample_rate)", "n // 2"
    ),
    "weightless elements withheld from Linear": Swap(
        "equivalence", "online.py", "in_Q = self._linear", "in_Q = self.w[u] > 0 and self._linear"
    ),
    "no independence test in Greedy": Swap("4.2", "literal.py", "independent(M | {u}) and ", ""),
    "the wrapper feeds L first": Swap("D.1", "partial.py", "if arrival_comes_first:", "if False:"),
}

#: Thresholds, caps, rounding and gutted parts: at least one in each file of smsp_ref.
SLIPS: dict[str, Swap | Preface] = {
    "lazy_greedy under the name of greedy": Swap(
        "code/declarations",
        "__init__.py",
        "from .literal import greedy",
        "from .lazy import lazy_greedy as greedy",
    ),
    "a coin in whole percents": Preface(
        "code/chance", "chance.py", "SeededChance.coin", "p = round(float(p), 2)"
    ),
    "below, capped at 256": Preface(
        "code/chance", "chance.py", "SeededChance.below", "n = min(n, 256)"
    ),
    "a shuffle that moves every item": Swap(
        "code/chance", "chance.py", "self.below(i + 1)", "self.below(i)"
    ),
    "sixteen random bits in a priority": Swap(
        "code/ties", "chance.py", "getrandbits(64)", "getrandbits(16)"
    ),
    "f_w on the first ten elements": Preface(
        "code/convolution", "convolution.py", "convolution_terms", "S = frozenset(list(S)[:10])"
    ),
    "a sample of at most 100 in Algorithm 8": Swap(
        "code/offline", "coupled.py", "RerunGreedy(sample,", "RerunGreedy(sample[:100],"
    ),
    "decimals read as floats": Swap(
        "code/formulas", "formula.py", "Fraction(digits)", "Fraction(float(digits))"
    ),
    "last gains of the first 64 alone": Preface(
        "code/functions",
        "functions/base.py",
        "last_gains",
        "if len(elements) > 64: return [0] * len(elements)",
    ),
    "coverage that forgets after 32 picks": Preface(
        "code/functions", "functions/coverage.py", "_Covered.gain", "i = min(i, 32)"
    ),
    "a cut of at most 200 arcs": Preface(
        "code/functions", "functions/cut.py", "_by_tail", "arcs = list(arcs)[:200]"
    ),
    "facility gains to nine places": Preface(
        "code/functions",
        "functions/facility.py",
        "_Served.gain",
        "return round((self._chain or self._start(u)).gain(u, i), 9)",
    ),
    "a sum of at most sixteen terms": Preface(
        "code/functions", "functions/sums.py", "_Terms.gain", "del self._chains[16:]"
    ),
    "large tables taken on trust": Preface(
        "code/tables", "functions/table.py", "check_submodular", "if len(elements) > 8: return"
    ),
    "a guard that skips large sets": Preface(
        "code/guard",
        "guard.py",
        "_GuardedFunction.__call__",
        "if len(S) > 64: return self.inner(S)",
    ),
    "an adjacency matrix of at most 256 rows": Preface(
        "code/inputs",
        "inputs/edges.py",
        "_of_matrix",
        "matrix.entries[256:] = [([], [])] * len(matrix.entries[256:])",
    ),
    "duplicates sought among the first 1000": Preface(
        "code/refusals", "inputs/labels.py", "distinct", "labels = list(labels)[:1000]"
    ),
    "a frame read by position": Preface(
        "code/inputs",
        "inputs/matrices.py",
        "axes",
        "return range(matrix.shape[0]), range(matrix.shape[1])",
    ),
    "the weight of an edge ignored": Preface(
        "code/inputs",
        "inputs/tables.py",
        "weight_in",
        "if isinstance(attributes, Mapping): return 1",
    ),
    "only None is an empty cell": Preface(
        "code/inputs", "inputs/shapes.py", "is_blank", "return cell is None"
    ),
    "ends by position, whatever the headings": Preface(
        "code/inputs", "inputs/edge_tables.py", "edges_in", "named_ends = lambda names: []"
    ),
    "any word counts as a mark": Preface(
        "code/inputs", "inputs/marks.py", "says_no", "return not cell"
    ),
    "a series read by position": Preface(
        "code/inputs",
        "inputs/vectors.py",
        "read_weights",
        "given = listed(given) if is_series(given) else given",
    ),
    "a 90% interval": Swap("code/interval", "interval.py", "0.975", "0.95"),
    "n/e in floats": Preface(
        "code/inverse-e", "inverse_e.py", "ceil_over_e", "return math.ceil(n / math.e)"
    ),
    "a subclass taken for its parent": Swap(
        "code/matroids", "kinds.py", "getattr(cls, name, None) != method", "False"
    ),
    "a rank that outlives a change": Swap(
        "code/matroids", "matroids/memory.py", "map(id, self._parts)", "map(id, self._parts[:2])"
    ),
    "no refreshing after four picks": Swap(
        "code/greedy", "lazy.py", "computed_at < size", "computed_at < min(size, 4)"
    ),
    "keys in floats": Preface("code/singla", "linear/base.py", "Linear.key", "w = float(w)"),
    "n/e for the cutoff beyond 20": Preface(
        "code/dynkin", "linear/dynkin.py", "best_cutoff", "if n > 20: return int(n / 2.718281828)"
    ),
    "a climb of at most twelve edges": Swap(
        "code/improving-graphic",
        "linear/fast_improving.py",
        "while (v := parent[v]) >= 0:",
        "while len(path) < 12 and (v := parent[v]) >= 0:",
    ),
    "a tolerance for positive weights": Swap(
        "code/first-fit", "linear/first_fit.py", "w > 0", "w > 1e-12"
    ),
    "one end of an edge unchecked": Swap(
        "code/improving-graphic",
        "linear/improving.py",
        "self.used.isdisjoint(forest[u])",
        "head not in self.used",
    ),
    "Korula and Pál without prices": Preface(
        "code/korula-pal", "linear/korula_pal.py", "KorulaPal.decide", "self.prices.clear()"
    ),
    "buckets without their shift": Preface(
        "code/loglog", "linear/loglog.py", "LogLog._bucket", "self.shift = 0"
    ),
    "Ma, Tang and Wang without the threshold": Preface(
        "code/ma-tang-wang", "linear/ma_tang_wang.py", "MaTangWang.decide", "self.basis = Basis()"
    ),
    "Algorithm 5 without its last coin, after 50 arrivals": Preface(
        "code/partition",
        "linear/partition.py",
        "Partition._takes_first_of_class",
        "if earlier > 50: return True",
    ),
    "an algorithm left out of the registry": Swap(
        "code/declarations", "linear/registry.py", "KorulaPalGraphic, SotoSparse,", "SotoSparse,"
    ),
    "a basis that keeps its 64 heaviest": Preface(
        "code/singla",
        "linear/sampling.py",
        "Sampling.improved",
        "basis = basis.without(64) if len(basis.elements) > 64 else basis",
    ),
    "a sample that never leaves, in large runs": Preface(
        "code/singla", "linear/singla.py", "Singla._try_to_remove", "if self.n > 100: return"
    ),
    "the same basis three times": Swap(
        "code/soto-cographic",
        "linear/soto.py",
        "self.chance.pick(bases)",
        "self.chance.pick(bases[:1] * 3)",
    ),
    "Greedy that looks at 128 elements": Preface(
        "code/greedy", "literal.py", "greedy_step", "rest = rest[:128]"
    ),
    "a basis among the first 1024 elements": Preface(
        "code/matroids", "matroids/base.py", "basis_of", "elements = list(elements)[:1024]"
    ),
    "the exchange axiom unchecked for many bases": Preface(
        "code/bases",
        "matroids/bases.py",
        "BasesMatroid._check_exchange",
        "if len(self._bases) > 500: return",
    ),
    "a large matroid taken for laminar": Preface(
        "code/classes",
        "matroids/classes.py",
        "is_laminar",
        "if len(matroid.elements) > MAX_RECOGNISED: return True",
    ),
    "signatures of 64 bits": Swap("code/matroids", "matroids/graphs.py", "1 << j", "1 << j % 64"),
    "nesting of at most sixteen sets": Swap(
        "code/matroids",
        "matroids/laminar.py",
        "(*next(iter(above), ()), j)",
        "(*next(iter(above), ())[:15], j)",
    ),
    "a matching that gives up after 100 elements": Preface(
        "code/matroids",
        "matroids/transversal.py",
        "_Matched.fits",
        "if i > 100: return any(v not in self._matching for v in self._neighbors[u])",
    ),
    "a tolerance for zero": Swap(
        "code/matroids",
        "matroids/vectors.py",
        "return bool(rest)",
        "return any(abs(x) > 1e-12 for x in rest.values())",
    ),
    "Simulated without its shuffle, beyond 100": Swap(
        "code/offline",
        "offline.py",
        "chance.shuffled(A)",
        "(list if len(w) > 100 else chance.shuffled)(A)",
    ),
    "at most 32 candidates": Preface(
        "code/online", "online.py", "Online._keeps_candidate", "if len(self.N) >= 32: return False"
    ),
    "gains of a callable in floats": Preface(
        "code/functions",
        "oracles.py",
        "OracleGains.gain",
        "return float(self._f(self._sets.plus(i, u))) - float(self._values[i])",
    ),
    "the wrapper's coin in small fractions": Swap(
        "code/wrapper",
        "partial.py",
        "Fraction(r, len(waiting) + r)",
        "Fraction(r, len(waiting) + r).limit_denominator(100)",
    ),
    "Theorem 1.6 for a utility guarantee": Swap(
        "code/plan", "planning.py", 'monotone and guarantee.kind == "probability"', "monotone"
    ),
    "the rate 1/3 whatever p is": Preface("code/plan", "shares.py", "sharp_rate", "return 1 / 3"),
    "a divisor that is only nearly zero": Preface(
        "code/formulas",
        "spans.py",
        "Span.__truediv__",
        "if other.low < other.high: other = Span([other.high], other.digits)",
    ),
    "ties to the earlier arrival, after the 50th": Preface(
        "code/ties",
        "ties.py",
        "RandomTies.priority",
        "if len(self._priorities) > 50: self._priorities.setdefault(u, -len(self._priorities))",
    ),
    "a run that never shuffles": Swap(
        "code/run", "trials.py", "chance.shuffled(elements)", "elements"
    ),
    "a sum that depends on its order": Preface(
        "code/functions", "values.py", "total", "return sum(values)"
    ),
}
