"""`python -m sunbench`."""

from .cli import main

main()
