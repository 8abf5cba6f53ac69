cimport cython

from tsmodels._numerics cimport arma_loops, matrix_loops
from tsmodels._numerics.arma cimport likelihood_loops, surface_loops

@cython.final
cdef class Climber:
    cdef surface_loops.Surface surface
    cdef readonly bint converged
    cdef double value, radius
    cdef double[::1] x, trial, step, work
    cdef double[:, ::1] factor

    @cython.locals(pool=double[:, ::1])
    cdef void _allocate(self, Py_ssize_t size) except *
    cpdef double height(self, const double[:] coefs) except -1.0
    cpdef double climb(
        self, double[::1] coefs, double tolerance, Py_ssize_t maxiter, double ceiling) except -1.0
    @cython.locals(factor=double)
    cdef void _flip(self, double[::1] coefs, Py_ssize_t first, Py_ssize_t order) except *
    @cython.locals(gains=bint, flat=bint, linear=double)
    cdef bint _try_step(self, double small) except -1
    @cython.locals(damping=double)
    cdef double _find_step(self) noexcept
