"""The built-in kinds of submodular function."""
