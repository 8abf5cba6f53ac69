cimport cython
from libc cimport math

from tsmodels._numerics cimport arma_loops, matrix_loops
from tsmodels._numerics.arma cimport filter_loops, likelihood_loops

cdef double PENALTY

@cython.final
cdef class Surface:
    cdef likelihood_loops.Likelihood likelihood
    cdef Py_ssize_t nobs, size
    cdef double factor, anchor_value
    cdef Py_ssize_t[::1] free, firsts, orders
    cdef const double[:] fixed
    cdef double[::1] slope, anchor, moved, change, work
    cdef double[:, ::1] curvature, errors

    @cython.locals(table=Py_ssize_t[:, ::1], pool=double[:, ::1], size=Py_ssize_t,
                   first=Py_ssize_t, k=Py_ssize_t)
    cdef void _lay_out(self) except *
    cdef bint _is_mapped(self, Py_ssize_t k) noexcept
    cdef void encode(self, const double[:] coefs, double[::1] x) noexcept
    cdef void decode(self, double[::1] x, double[::1] coefs) noexcept
    cdef bint strays(self, double[::1] coefs, Py_ssize_t k) noexcept
    cdef double objective(self, double[::1] x) except -1.0
    @cython.locals(near=bint)
    cdef void expand(self, double[::1] x, double value, bint fresh) except *
    @cython.locals(both=bint, right_step=double)
    cdef void _differentiate(self, double[::1] x) except *
    @cython.locals(length=double, step=double)
    cdef double _nudge(self, double[::1] x, Py_ssize_t i, filter_loops.Filter probe) noexcept
    cdef void _difference(self, Py_ssize_t i, filter_loops.Filter probe, double step) noexcept
    cdef void _gauss_newton(self) except *
    @cython.locals(actual=double, expected=double)
    cdef bint _update_curvature(self) noexcept
