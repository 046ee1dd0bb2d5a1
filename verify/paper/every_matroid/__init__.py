"""A constant ratio on every matroid: the rule `singla`, alone and inside the reduction."""
