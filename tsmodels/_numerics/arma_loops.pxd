cimport cython
from libc cimport math

@cython.locals(total=double)
cpdef void recurse(double[::1] phi, double[:, ::1] rows, Py_ssize_t start) except *
cpdef void multiply_out(
    const double[:] values, Py_ssize_t first, Py_ssize_t order, Py_ssize_t seasonal_first,
    Py_ssize_t seasonal_order, Py_ssize_t period, double sign, double[::1] out) noexcept
cdef void _extend(double[::1] values, Py_ssize_t first, Py_ssize_t k) noexcept
@cython.locals(total=double, variance=double)
cpdef void levinson(double[::1] acov, double[::1] partials, double[::1] phi) noexcept
cpdef void step_up(double[::1] values, Py_ssize_t first, Py_ssize_t order) noexcept
cpdef bint step_down(double[::1] values, Py_ssize_t order) noexcept
cpdef bint roots_within(
    double[::1] values, Py_ssize_t first, Py_ssize_t order, double sign, double radius,
    double[::1] work) noexcept
@cython.locals(low=double, high=double, middle=double)
cdef void shrink(
    double[::1] values, Py_ssize_t first, Py_ssize_t order, double sign,
    double[::1] work) noexcept
@cython.locals(two=double)
cpdef double flip_short(double[::1] values, Py_ssize_t first, Py_ssize_t order) noexcept
cdef double _ar_autocovariances(
    double[::1] phi, double[::1] work, double[::1] out, Py_ssize_t size) noexcept
cpdef double autocovariances(
    double[::1] phi, double[::1] theta, double[::1] out, double[::1] work,
    double[::1] pure) noexcept
cdef void generators(
    double[::1] phi, double[::1] gamma, double[::1] gain, double[::1] change) noexcept
