"""A solar collector simulator for test rigs (2008 Ecodesign draft, G.3), and a virtual rig."""
