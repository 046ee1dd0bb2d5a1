# Each file holds what `Print Assumptions` said of one theorem. This prints a line for each, and
# fails on any assumption that is not among the `axioms`.
BEGIN { split(axioms, names, " "); for (i in names) allowed[names[i]] = 1 }

FNR == 1 {
  theorem = FILENAME; gsub(/^.*\/|\.txt$/, "", theorem)
  printf "%s%s assumes:", theorems++ ? "\n" : "", theorem
}

# An indented line only continues a type.
/^[ \t]/ || /^$/ || /^Fetching opaque proofs/ || /^Axioms:$/ { next }

/^Closed under the global context$/ { printf " nothing"; next }

$1 in allowed { name = $1; sub(/.*\./, "", name); printf " %s", name; next }

{ printf " %s", $1; foreign = foreign "\n  " theorem ": " $0 }

END {
  print ""
  if (foreign != "") {
    print "REJECTED: these assumptions are no axioms of Coq's standard library:" foreign
    exit 1
  }
  if (!theorems || theorems != ARGC - 1) {
    print "REJECTED: Coq did not list the assumptions of every theorem"
    exit 1
  }
  print "Coq accepts every theorem (" theorems "), with no axiom beyond its standard library."
}
