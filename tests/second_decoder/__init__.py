"""A second Zoetrope decoder: docs/format.md as a program, with the same names.

It is written from that document and shares no code with libzoe, so the two agree only where the document is right.
"""
