cimport cython
from libc cimport math

from tsmodels._numerics cimport arma_loops, matrix_loops

cdef double MAX_VARIANCE, TINY, _FLOOR
cdef Py_ssize_t _CHUNK

@cython.final
cdef class Likelihood:
    cdef Py_ssize_t p, q, sp, sq, period, gaps, size
    cdef bint conditional
    cdef object whiten
    cdef readonly double logdet
    cdef double persistence
    cdef double[:, ::1] rows, white, triangle
    cdef double[::1] coefs, phi, theta, gamma, pure, gain, change
    cdef Py_ssize_t[::1] lags

    @cython.locals(pool=double[:, ::1], count=Py_ssize_t, size=Py_ssize_t)
    cdef void _allocate(self) except *
    cdef Py_ssize_t order(self, Py_ssize_t k) noexcept
    cpdef bint place(self, const double[:] coefs) except -1
    cpdef bint evaluate(self) except -1
    @cython.locals(first=double, second=double)
    cdef void _filter_ar(self, Py_ssize_t skip) except *
    @cython.locals(t=Py_ssize_t)
    cdef bint _recurse(self) except -1
    @cython.locals(i=Py_ssize_t)
    cdef bint _has_settled(self, double variance) noexcept
    @cython.locals(a0=double, a1=double, a2=double, b0=double, b1=double, b2=double,
                   a=Py_ssize_t, b=Py_ssize_t, count=Py_ssize_t)
    cdef void _steady(self, Py_ssize_t start, double variance) except *
    cdef bint _project(self) except -1
    cpdef void standardise(
        self, double[:, ::1] rows, double[:, ::1] factor, double[::1] series) except *
    cpdef double regress(self, double[:, ::1] factor, double[::1] beta) noexcept
