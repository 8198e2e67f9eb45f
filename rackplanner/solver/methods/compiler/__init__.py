"""Turns the searches' inner loops, which are plain Python, into machine code through LLVM.

numba needs half a minute for the same loops, and that is when a newcomer judges the program.
"""
