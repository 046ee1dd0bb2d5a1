"""The `smsp` command. `main.py` is its grammar, and each other module does one command."""
