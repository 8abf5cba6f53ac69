cimport cython

cdef double INFINITE, SINGULAR

@cython.locals(weight=double)
cdef inline double _add_row(double[:, ::1] rows, Py_ssize_t t, double[:, ::1] work) noexcept
@cython.locals(ssr=double)
cpdef void running_ssr(
    double[:, ::1] rows, Py_ssize_t first, Py_ssize_t count, Py_ssize_t step,
    double[:, ::1] work, double[::1] out) noexcept
cpdef void add_regime(
    double[:, ::1] rows, double[::1] before, Py_ssize_t smallest, Py_ssize_t last,
    double[:, ::1] work, double[::1] running, double[::1] after,
    Py_ssize_t[::1] origin) noexcept
@cython.locals(regime=Py_ssize_t, value=double)
cpdef void iterate(
    double[:, ::1] coefs, double[::1] thresholds, Py_ssize_t delay, double[:, ::1] rows,
    Py_ssize_t start) noexcept
