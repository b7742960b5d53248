"""The equations, written once for every engine.

Everything here must stay compilable: plain functions over slotted dataclasses whose fields are
numbers, nested dataclasses and fixed-length lists of floats. Functions import only ``math`` and
each other, allocate nothing and raise nothing; where they can refuse, they return a `status` code.
Units are SI, temperatures are in K, and heights are shares of the tank's height.
"""
