cimport cython
from libc cimport math

from tsmodels._numerics cimport matrix_loops
from tsmodels._numerics.arma cimport filter_loops

cdef double NAN, TINY

@cython.final
cdef class Likelihood:
    cdef filter_loops.Filter main, left, right
    cdef Py_ssize_t gaps, early
    cdef double[:, ::1] triangle, spare

    cpdef bint place(self, const double[:] coefs) except -1
    cpdef bint evaluate(self) except -1
    @cython.locals(square=double)
    cdef void _project(self, filter_loops.Filter own, Py_ssize_t count) except *
    cdef void aim(self, double[::1] weights) except *
    cdef void aim_at_residual(self, double[::1] work) except *
    cdef void probe(self, bint both) except *
    @cython.locals(rows=double[:, ::1])
    cpdef void standardise(self, double[:, ::1] factor) except *
    cdef void _solve(self, double[::1] beta) noexcept
    cpdef double regress(self, double[:, ::1] factor, double[::1] beta) noexcept
