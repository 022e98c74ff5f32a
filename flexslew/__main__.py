"""`python -m flexslew` is the `flexslew` command."""

from flexslew.cli import main

if __name__ == "__main__":
    main()
