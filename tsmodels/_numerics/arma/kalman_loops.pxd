cimport cython
from libc cimport math

cdef double INFINITE

cpdef void stationary_cov(
    double[::1] ar, double[::1] ma, double[::1] first, double[:, ::1] cov) noexcept
@cython.locals(unknown=double)
cdef double _after_observation(
    double[::1] ma, double[:, ::1] cov, double[::1] gain) noexcept
cdef void _after_gap(
    double[::1] ar, double[::1] ma, double[:, ::1] cov, double[::1] row) noexcept
cdef void _spend_diffuse(
    double[:, ::1] diffuse, double norm, double[:, ::1] cov, double[::1] gain) noexcept
cdef void _shift(
    double[::1] ar, double[:, ::1] states, Py_ssize_t k, double[::1] gain,
    double error) noexcept
@cython.locals(norm=double, settled=bint)
cpdef Py_ssize_t advance(
    double[::1] ar, double[::1] ma, double[:, ::1] states, double[:, ::1] cov,
    double[:, ::1] diffuse, Py_ssize_t unknowns, double[::1] gain,
    const unsigned char[::1] observed, double[:, ::1] rows, double[::1] variances,
    bint generate) noexcept
@cython.locals(logdet=double, log=double, scale=double, last=double, used=bint)
cpdef double standardise(
    double[:, :] rows, unsigned char[::1] observed, double[::1] variances,
    double[:, ::1] out) noexcept
