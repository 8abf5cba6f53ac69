cimport cython

cdef double TINY

@cython.locals(head=double, error=double)
cpdef void forward(
    double[::1] ar, double[:, ::1] gains, double[::1] scales, double[:, ::1] states,
    double[:, :] rows) noexcept
@cython.locals(head=double, value=double, t=Py_ssize_t, i=Py_ssize_t)
cpdef void backward(
    double[::1] ar, double[:, ::1] gains, double[::1] scales, double[:, ::1] states,
    double[:, :] rows) noexcept
@cython.locals(
    weight=double, spread=double, mixed=double, corner=double, by_gain=double,
    by_column=double, rate=double, total=double, head=double, carried=double,
    t=Py_ssize_t, i=Py_ssize_t, j=Py_ssize_t)
cpdef void lengths(
    double[::1] ar, double[:, ::1] gains, double[::1] scales, double[::1] rates,
    double[:, ::1] square, double[:, ::1] cross, double[::1] own, double[:, :] out,
    double[:, ::1] work) noexcept
