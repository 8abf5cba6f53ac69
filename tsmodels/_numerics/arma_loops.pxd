cimport cython

@cython.locals(total=double)
cpdef void recurse(double[::1] phi, double[:, ::1] rows, Py_ssize_t start) noexcept
cdef void _extend(double[::1] values, Py_ssize_t first, Py_ssize_t k) noexcept
@cython.locals(total=double, variance=double)
cpdef void levinson(double[::1] acov, double[::1] partials, double[::1] phi) noexcept
cpdef void step_up(double[::1] values, Py_ssize_t first, Py_ssize_t order) noexcept
cpdef bint step_down(double[::1] values, Py_ssize_t order) noexcept
cdef double _ar_autocovariances(
    double[::1] phi, double[::1] work, double[::1] out, Py_ssize_t size) noexcept
cpdef double autocovariances(
    double[::1] phi, double[::1] theta, double[::1] out, double[::1] work,
    double[::1] pure) noexcept
cpdef void state_covariances(
    double[::1] phi, double[::1] gamma, double[::1] out) noexcept
