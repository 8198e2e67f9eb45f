"""Turns the searches' inner loops, which are plain Python, into machine code through LLVM.

A construct gives Python's result or is refused with its line. Numbers have 64 bits, and an integer
that meets a float becomes one. Dividing by zero raises. Only checked code, which is slower, also
raises on an overflow, a root of less than 0, and an index that is negative or too large.
"""
