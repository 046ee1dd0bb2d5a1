# The input is what `Print Assumptions` said of all the `theorems` together. This fails on any
# assumption that is not among the `axioms`, and else prints the assumptions for each theorem.
BEGIN { split(axioms, names, " "); for (i in names) allowed[names[i]] = 1 }

/^Axioms:$/ || /^Closed under the global context$/ { listed = 1; next }

# An indented line only continues a type.
/^[ \t]/ || /^$/ || /^Fetching opaque proofs/ { next }

$1 in allowed { name = $1; sub(/.*\./, "", name); assumed = assumed " " name; next }

{ foreign = foreign "\n  " $0 }

END {
  if (foreign != "") {
    print "REJECTED: these assumptions are no axioms of Coq's standard library:" foreign
    exit 1
  }
  if (!listed) {
    print "REJECTED: Coq did not list the assumptions"
    exit 1
  }
  count = split(theorems, names, " ")
  for (i = 1; i <= count; i++) print names[i] " assumes at most:" assumed
  print "Coq accepts every theorem (" count "), with no axiom beyond its standard library."
}
