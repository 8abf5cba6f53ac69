cimport cython
from libc cimport math

cdef double LOG_TWO_PI, VANISHING

@cython.locals(value=double)
cdef inline double _unexplained(
    double[:, ::1] series, double[:, :, ::1] ar, Py_ssize_t b, Py_ssize_t k,
    Py_ssize_t t) noexcept
@cython.locals(
    t=Py_ssize_t, s=Py_ssize_t, scale=double, peak=double, total=double, error=double)
cpdef void forward(
    double[:, ::1] series, unsigned char[::1] used, Py_ssize_t first, double[:, :, ::1] ar,
    double[:, ::1] levels, double[:, ::1] variances, double[:, ::1] moves,
    double[:, ::1] history, double[:, :, ::1] joint, double[:, ::1] terms,
    double[::1] work) noexcept
@cython.locals(
    i=Py_ssize_t, t=Py_ssize_t, s=Py_ssize_t, scale=double, total=double, error=double,
    precision=double, pull=double, spread=double)
cpdef void backward(
    double[:, ::1] series, unsigned char[::1] used, Py_ssize_t first, double[:, :, ::1] ar,
    double[:, ::1] levels, double[:, ::1] variances, double[:, ::1] history,
    double[:, :, ::1] joint, double[:, ::1] visits, double[:, ::1] by_level,
    double[:, :, ::1] by_ar, double[:, ::1] by_variance, double[:, ::1] by_series) noexcept
