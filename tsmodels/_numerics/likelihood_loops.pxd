cimport cython
from libc cimport math

from tsmodels._numerics cimport arma_loops

cdef double MAX_VARIANCE, PENALTY, STEP, TINY

cdef void _multiply(
    double[::1] values, Py_ssize_t first, Py_ssize_t order, Py_ssize_t seasonal_first,
    Py_ssize_t seasonal_order, Py_ssize_t period, double sign, double[::1] out) noexcept
@cython.locals(s0=double, s1=double, s2=double, s3=double)
cdef double _dot(double[:, ::1] rows, Py_ssize_t a, Py_ssize_t b) noexcept

@cython.final
cdef class Likelihood:
    cdef Py_ssize_t p, q, sp, sq, period, gaps, nobs
    cdef bint conditional
    cdef object whiten
    cdef readonly double logdet
    cdef readonly double[:, ::1] rows, white, triangle
    cdef readonly double[::1] coefs
    cdef double[::1] phi, theta, gamma, pure, gain, change, point, base
    cdef Py_ssize_t[::1] lags, free, mapped

    cpdef void move_to(self, double[::1] x) noexcept
    cdef void _map(
        self, Py_ssize_t block, Py_ssize_t first, Py_ssize_t order, double sign) noexcept
    cpdef bint evaluate(self) except -1
    cdef void _filter_ar(self, Py_ssize_t skip) noexcept
    cdef bint _recurse(self) noexcept
    @cython.locals(largest=double)
    cdef double _largest_change(self) noexcept
    @cython.locals(error=double)
    cdef void _steady(self, Py_ssize_t start, double variance) noexcept
    cdef bint _project(self) noexcept
    cdef double _visit(self, double[::1] x) except -1.0
    @cython.locals(same=bint)
    cdef void _remember(self, double[::1] x) except *
    cpdef double objective(self, double[::1] x) except -1.0
    cpdef object residuals(self, double[::1] x)
    cdef void _copy_base(self, double[::1] out) noexcept
    cpdef object jacobian(self, double[::1] x)
    cdef void _differentiate(self, double[::1] x, double[:, ::1] out) except *
