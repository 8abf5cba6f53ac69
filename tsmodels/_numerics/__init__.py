"""Arrays in, arrays out. Nothing here knows about pandas or checks user input.

Each ``*_loops`` module is ordinary Python that Cython compiles with the C types in
the ``.pxd`` beside it. Bounds checks are off there, so the caller owns every size.
"""
