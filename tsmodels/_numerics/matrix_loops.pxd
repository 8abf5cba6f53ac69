cimport cython
from libc cimport math

@cython.locals(t=Py_ssize_t, u=Py_ssize_t)
cdef inline double _sum_of_products(
    double[:, ::1] left, Py_ssize_t a, double[:, ::1] right, Py_ssize_t b, Py_ssize_t lead,
    Py_ssize_t count) noexcept
cdef double dot(
    double[:, ::1] rows, Py_ssize_t a, Py_ssize_t b, Py_ssize_t lead, Py_ssize_t count) noexcept
cdef double cross(double[:, ::1] left, Py_ssize_t a, double[:, ::1] right, Py_ssize_t b) noexcept
cdef double norm(double[::1] vector) noexcept
@cython.locals(total=double)
cdef void cholesky(double[:, ::1] gram, double ridge, double[:, ::1] out) noexcept
cdef void solve_upper(double[:, ::1] triangle, double[::1] vector) noexcept
cdef void solve_transposed(double[:, ::1] triangle, double[::1] vector) noexcept
