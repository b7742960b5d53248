"""Reference climates, loads and systems. Internal: programs name them through `sunbench`.

`data/README.md` gives the source of every file.
"""
