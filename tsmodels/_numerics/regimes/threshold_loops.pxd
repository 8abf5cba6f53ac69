cimport cython

cdef double INFINITE, SINGULAR, ROUNDING

@cython.locals(weight=double)
cdef inline double _add_row(double[:, ::1] rows, Py_ssize_t t, double[:, ::1] work) noexcept
@cython.locals(ssr=double, i=Py_ssize_t)
cpdef void running_ssr(
    double[:, ::1] rows, Py_ssize_t required, Py_ssize_t first, Py_ssize_t count,
    Py_ssize_t step, double[:, ::1] work, double[::1] out, object pause) except *
@cython.locals(swept=bint, before=double, total=double)
cpdef void add_regimes(
    double[:, ::1] rows, Py_ssize_t required, double[::1] barred, Py_ssize_t smallest,
    Py_ssize_t last, double[:, ::1] work, double[::1] running, double[:, ::1] best,
    Py_ssize_t[:, ::1] origin, object pause) except *
@cython.locals(regime=Py_ssize_t, value=double, done=Py_ssize_t)
cpdef void iterate(
    double[:, ::1] coefs, double[::1] thresholds, Py_ssize_t delay, double[:, ::1] rows,
    Py_ssize_t start, object pause) except *
