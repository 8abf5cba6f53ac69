cimport cython
from libc cimport math

from tsmodels._numerics cimport arma_loops
from tsmodels._numerics.volatility cimport variance_loops

cdef double LEEWAY, FAR

@cython.final
cdef class Ascent:
    cdef variance_loops.Recursion recursion
    cdef Py_ssize_t[::1] free, active
    cdef double[::1] floors, trial, gradient, previous, roots, step, target, move, bent, push, slack
    cdef double[:, ::1] box, rows, metric, factor, basis, triangle, information, normals
    cdef readonly double[::1] x
    cdef readonly double value, gain
    cdef readonly Py_ssize_t iterations
    cdef double length, slope
    cdef bint walled

    cpdef bint begin(self, double[::1] start) except -1
    cdef void _take_information(self) noexcept
    @cython.locals(power=double, order=Py_ssize_t)
    cdef bint _is_invertible(self, double[::1] x) noexcept
    @cython.locals(rise=double, value=double, side=Py_ssize_t)
    cpdef bint advance(self) except -1
    @cython.locals(expected=double, actual=double)
    cdef void _learn(self) noexcept
    cdef void _whiten(self, double[::1] vector) noexcept
    @cython.locals(total=double, norm=double, i=Py_ssize_t, j=Py_ssize_t)
    cdef bint _plan(self) noexcept
    @cython.locals(total=double, along=double)
    cdef double _reduce(self, double[::1] vector, Py_ssize_t count, double[::1] parts) noexcept
    @cython.locals(norm=double)
    cdef void _activate(self, Py_ssize_t row, Py_ssize_t place) noexcept
    @cython.locals(count=Py_ssize_t, blocker=Py_ssize_t, loose=Py_ssize_t, k=Py_ssize_t,
                   j=Py_ssize_t, row=Py_ssize_t, reach=double, toward=double, room=double)
    cdef void _project(self) noexcept
    @cython.locals(total=double, along=double)
    cpdef double distance(self, double[::1] point) noexcept
