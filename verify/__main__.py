"""`python -m verify` is the `smsp` command."""

from .cli.main import main

if __name__ == "__main__":
    main()
