cimport cython

@cython.locals(
    total=double, mean_x=double, mean_y=double, square=double, product=double,
    ratio=double, weight=double)
cdef double _local_fit(
    double[::1] values, double[::1] weights, Py_ssize_t window, Py_ssize_t degree,
    Py_ssize_t at, double fallback) noexcept
cpdef void smooth(
    double[::1] values, double[::1] weights, Py_ssize_t window, Py_ssize_t degree,
    Py_ssize_t start, Py_ssize_t stop, double[::1] out) noexcept
