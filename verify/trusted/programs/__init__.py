"""The algorithms of smsp_ref as terms: each is what the reader makes of its source."""
