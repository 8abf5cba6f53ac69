cimport cython
from libc cimport math

from tsmodels._numerics cimport arma_loops

cdef double INFINITE
cdef Py_ssize_t AR, MA, FIRST, CHANGE, GAIN

@cython.locals(pool=double[:, ::1], own=Py_ssize_t)
cpdef double begin(
    double[::1] phi, double[::1] theta, const double[:] delta, double[:, ::1] vectors) except -1.0
cpdef void carry(
    double[::1] phi, const double[:] delta, const double[:, :] head,
    double[:, ::1] states) except *
cpdef void spell_out(double[:, ::1] vectors, double[:, ::1] cov) noexcept
@cython.locals(unknown=double)
cdef inline double _after_observation(
    double[::1] ma, double[:, ::1] cov, double[::1] gain) noexcept
cdef void _after_gap(
    double[::1] ar, double[::1] ma, double[:, ::1] cov, double[::1] row) noexcept
cdef void _spend_diffuse(
    double[:, ::1] diffuse, double norm, double[:, ::1] cov, double[::1] gain) noexcept
# Inline, since a call copies each view, which costs more than a short step.
cdef inline void _take(
    double[::1] ar, double[::1] gain, double[:, ::1] states, double[:, ::1] rows, Py_ssize_t t,
    double deviation) noexcept
cdef void _drift(double[::1] ar, double[:, ::1] states) noexcept
cdef inline void _rotate(double[::1] first, double[::1] change) noexcept
@cython.locals(i=Py_ssize_t)
cdef bint _is_below(double[::1] values, double limit) noexcept
@cython.locals(settled=bint)
cpdef Py_ssize_t advance_to_gap(
    double[:, ::1] vectors, double[:, ::1] states, double[:, ::1] rows, double[::1] variances,
    bint generate) except -1
@cython.locals(paths=double[:, ::1], size=Py_ssize_t, total=double)
cpdef void forecast(
    double[:, ::1] vectors, double[:, ::1] states, double[::1] means,
    double[::1] variances) except *
@cython.locals(norm=double, settled=bint, deviation=double)
cpdef Py_ssize_t advance(
    double[:, ::1] vectors, double[:, ::1] states, double[:, ::1] cov, double[:, ::1] diffuse,
    Py_ssize_t unknowns, double[:, ::1] rows, Py_ssize_t start, double[::1] variances,
    double[:, ::1] gains, bint generate) except -1
@cython.locals(logdet=double, log=double, scale=double, last=double, used=bint)
cpdef double standardise(
    const double[:, :] rows, double[::1] variances, double[:, ::1] out) noexcept
