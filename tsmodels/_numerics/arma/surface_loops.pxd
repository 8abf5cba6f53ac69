cimport cython
from libc cimport math

from tsmodels._numerics cimport arma_loops
from tsmodels._numerics.arma cimport likelihood_loops

cdef double PENALTY, STEP

@cython.locals(total=double)
cdef void _cholesky(double[:, ::1] gram, double[:, ::1] out) noexcept

@cython.final
cdef class Surface:
    cdef likelihood_loops.Likelihood likelihood
    cdef Py_ssize_t nobs
    cdef readonly Py_ssize_t budget
    cdef bint current
    cdef double factor
    cdef Py_ssize_t[::1] free
    cdef Py_ssize_t[:, ::1] mapped
    cdef double[::1] point, anchor, moved, bent
    cdef double[:, ::1] gram, previous, slopes

    cpdef void restart(self, Py_ssize_t budget) noexcept
    cpdef void move_to(self, double[::1] x) noexcept
    cdef double _visit(self, double[::1] x) except -1.0
    @cython.locals(same=bint)
    cpdef double objective(self, double[::1] x) except -1.0
    cpdef object residuals(self, double[::1] x)
    @cython.locals(known=bint)
    cpdef object jacobian(self, double[::1] x)
    cdef void _differentiate(self, double[::1] x) except *
    @cython.locals(actual=double, expected=double)
    cdef void _correct_curvature(self, double[::1] x) noexcept
