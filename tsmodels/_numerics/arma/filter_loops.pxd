cimport cython
from libc cimport math

from tsmodels._numerics cimport arma_loops

cdef double NAN, MAX_VARIANCE, _FLOOR
cdef Py_ssize_t CHUNK

@cython.final
cdef class Filter:
    cdef Py_ssize_t p, q, sp, sq, period, size, count
    cdef bint conditional
    cdef object kalman
    cdef double logdet, persistence, variance
    cdef double[:, ::1] rows, white
    cdef double[::1] coefs, phi, theta, gamma, pure, gain, change
    cdef Py_ssize_t[::1] lags

    @cython.locals(pool=double[:, ::1], count=Py_ssize_t, size=Py_ssize_t)
    cdef void _allocate(self) except *
    cdef Filter twin(self, object rows, object white)
    cdef Py_ssize_t order(self, Py_ssize_t k) noexcept
    cdef void begin(self) except *
    cdef void _give_up(self) noexcept
    @cython.locals(first=double, second=double)
    cdef void _filter_ar(self, Py_ssize_t skip) except *
    @cython.locals(t=Py_ssize_t, work=Py_ssize_t, variance=double, product=double)
    cdef Py_ssize_t advance(self, Py_ssize_t start, Py_ssize_t least) except -1
    @cython.locals(i=Py_ssize_t)
    cdef bint _has_settled(self, double variance) noexcept
    cdef void settle(self, Py_ssize_t start) noexcept
    @cython.locals(total=double)
    cdef double distant(self, Py_ssize_t k, Py_ssize_t t, Py_ssize_t start) noexcept

@cython.locals(a0=double, a1=double, a2=double, b0=double, b1=double, b2=double, is_short=bint)
cdef void _steady(Filter one, Py_ssize_t a, Filter two, Py_ssize_t b, Py_ssize_t start) except *
@cython.locals(t=Py_ssize_t, is_pair=bint)
cdef void whiten(Filter one, Filter two) except *
