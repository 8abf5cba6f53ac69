cimport cython
from libc cimport math

@cython.locals(state=double, size=double, sign=double, error=double, lag=Py_ssize_t, k=Py_ssize_t)
cpdef void scale_shocks(
    double omega, double[:, ::1] coefs, double[:, :, ::1] recent, double[:, ::1] shocks,
    bint logarithmic) noexcept
