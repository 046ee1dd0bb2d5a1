"""Tools for work on smsp itself. They are not installed with it."""
