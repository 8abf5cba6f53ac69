cimport cython
from libc cimport math

from tsmodels._numerics cimport arma_loops, matrix_loops
from tsmodels._numerics.arma cimport filter_loops, likelihood_loops

cdef double NAN

cdef double _step(double partial) noexcept

@cython.final
cdef class Curvature:
    cdef likelihood_loops.Likelihood likelihood
    cdef double sigma2
    cdef const double[:] coefs
    cdef const unsigned char[:] free
    cdef double[::1] work, bends
    cdef double[:, ::1] weights, white

    @cython.locals(pool=double[:, ::1])
    cdef void _weigh(self, double[:, ::1] factor, const double[:] beta) except *
    @cython.locals(first=Py_ssize_t, whole=bint, least=double)
    cdef void _choose_moves(self, double[:, ::1] moves) noexcept
    cdef void _move(
        self, filter_loops.Filter own, double[:, ::1] moves, Py_ssize_t i, Py_ssize_t j,
        double sign) noexcept
    @cython.locals(total=double)
    cdef double _visit(self, double[:, ::1] moves, Py_ssize_t i, double sign) except? -1.0
    cdef double _straddle(self, double[:, ::1] moves, Py_ssize_t i, Py_ssize_t j) except? -1.0
    @cython.locals(total=double)
    cdef double _product(self, Py_ssize_t a, Py_ssize_t b) noexcept
    @cython.locals(centre=double, both=double)
    cpdef void fill(self, Py_ssize_t nobs, double[:, ::1] basis, double[:, ::1] out) except *
