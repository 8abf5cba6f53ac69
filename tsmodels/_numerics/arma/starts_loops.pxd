cimport cython

from tsmodels._numerics cimport arma_loops, matrix_loops

@cython.locals(total=double)
cdef bint _has_died_out(double[::1] partials, Py_ssize_t size) noexcept
@cython.locals(pool=double[:, ::1])
cpdef void long_ar_errors(double[:, ::1] rows, Py_ssize_t least, Py_ssize_t order) except *
cdef double _product(
    double[:, ::1] rows, Py_ssize_t a, Py_ssize_t lag_a, Py_ssize_t b, Py_ssize_t lag_b) noexcept
@cython.locals(terms=Py_ssize_t[:, ::1], pool=double[:, ::1], gram=double[:, ::1],
               factor=double[:, ::1], first=Py_ssize_t, order=Py_ssize_t)
cpdef void regress(
    double[:, ::1] rows, tuple sizes, Py_ssize_t period, double[::1] coefs) except *
@cython.locals(source=Py_ssize_t, target=Py_ssize_t, order=Py_ssize_t, degree=Py_ssize_t)
cpdef void with_factors(
    double[::1] base, tuple sizes, Py_ssize_t block, double[:, :, ::1] factors,
    double[:, ::1] out) except *
