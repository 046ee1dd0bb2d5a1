"""The built-in kinds of matroid."""
