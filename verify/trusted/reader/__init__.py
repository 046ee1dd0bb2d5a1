"""The reader: it runs Python functions on terms, in place of numbers and sets."""
