cimport cython
from libc cimport math

from tsmodels._numerics cimport arma_loops

cdef double MAX_VARIANCE, TINY

cdef void _multiply(
    double[::1] values, Py_ssize_t first, Py_ssize_t order, Py_ssize_t seasonal_first,
    Py_ssize_t seasonal_order, Py_ssize_t period, double sign, double[::1] out) noexcept
@cython.locals(s0=double, s1=double, s2=double, s3=double)
cdef double dot(double[:, ::1] rows, Py_ssize_t a, Py_ssize_t b) noexcept

@cython.final
cdef class Likelihood:
    cdef Py_ssize_t p, q, sp, sq, period, gaps
    cdef bint conditional
    cdef object whiten
    cdef readonly double logdet
    cdef readonly double[:, ::1] rows, white, triangle
    cdef readonly double[::1] coefs
    cdef double[::1] phi, theta, gamma, pure, gain, change
    cdef Py_ssize_t[::1] lags

    cpdef bint evaluate(self) except -1
    cdef void _filter_ar(self, Py_ssize_t skip) noexcept
    cdef bint _recurse(self) noexcept
    @cython.locals(largest=double)
    cdef double _largest_change(self) noexcept
    @cython.locals(a0=double, a1=double, a2=double, b0=double, b1=double, b2=double,
                   a=Py_ssize_t, b=Py_ssize_t, count=Py_ssize_t)
    cdef void _steady(self, Py_ssize_t start, double variance) noexcept
    cdef bint _project(self) noexcept
