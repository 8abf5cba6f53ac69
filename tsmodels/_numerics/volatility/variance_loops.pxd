cimport cython
from libc cimport math

cdef double NORMAL_SIZE, LOG_TWO_PI, LOG_RANGE, FAILED

@cython.locals(a=double, b=double, c=double, d=double, t=Py_ssize_t, blocks=Py_ssize_t)
cdef double _dot(
    double[:, ::1] left, Py_ssize_t i, double[:, ::1] right, Py_ssize_t j,
    Py_ssize_t first) noexcept

@cython.final
cdef class Recursion:
    cdef double[::1] y, used, side, gap_news
    cdef double[:, ::1] design, weights, coefs, links, error_slopes
    cdef readonly double[::1] centred, e, state, size, sign
    cdef readonly double[:, ::1] slopes
    cdef readonly double mean_square
    cdef public double anchor, presample
    cdef public bint inverse_nu, hold_signs
    cdef bint logarithmic
    cdef object expected_news
    cdef double nu, skew
    cdef Py_ssize_t pad, count, exog, ar, ma, omega, alpha, gamma, beta, shape, width

    @cython.locals(total=double)
    cpdef double evaluate(self, double[::1] x) except? -1.0
    @cython.locals(level=double, intercept=double, even=double, odd=double, t=Py_ssize_t,
                   lag=Py_ssize_t)
    cdef void _errors(self, double[::1] x) noexcept
    @cython.locals(total=double)
    cdef inline double _older_lags(self, Py_ssize_t t) noexcept
    @cython.locals(h=double, known=double, deep=bint)
    cdef void _variances(self, double omega) noexcept
    @cython.locals(now=double, centre=double, z=double)
    cdef void _log_variances(self, double omega) noexcept
    @cython.locals(total=double, product=double)
    cdef double _log_determinant(self) noexcept
    @cython.locals(total=double)
    cdef double _normal(self) noexcept
    @cython.locals(total=double, log_peak=double, shift=double, scale=double, peak_nu=double,
                   shift_nu=double, scale_nu=double, shift_skew=double, scale_skew=double)
    cdef double _student(self) except? -1.0
    @cython.locals(total=double, coef=double)
    cdef void _differentiate_errors(self, double[::1] x) noexcept
    cdef void _link(self) noexcept
    @cython.locals(total=double, moved=double, lag=Py_ssize_t, t=Py_ssize_t)
    cdef void _drive(self) noexcept
    cdef void _delay(self, double[::1] values, Py_ssize_t first, Py_ssize_t last) noexcept
    @cython.locals(past=Py_ssize_t, paired=Py_ssize_t, j=Py_ssize_t, t=Py_ssize_t, first=double,
                   second=double)
    cdef void _carry(self, Py_ssize_t count) noexcept
    cpdef void differentiate(self, double[::1] x, double[::1] gradient) noexcept
    cpdef void make_scores(self) noexcept
    @cython.locals(total=double, normal=bint)
    cpdef void information(self, double[:, ::1] out) noexcept
