cimport cython
from cpython.array cimport array as packed

cdef double* floats(packed values) noexcept
cdef long long* integers(packed values) noexcept

cdef class Part:
    cdef readonly object arrays
    cdef double* zeros(self, Py_ssize_t size) except? NULL
    cdef double* aligned(self, Py_ssize_t size) except? NULL
    cdef double* keep(self, packed values) except? NULL
    cdef void advance(self, double time, double span) noexcept nogil
    cdef void begin(self, double time, double span) noexcept nogil
    cdef double solve(self) noexcept nogil
    cdef void commit(self, double time) noexcept nogil
    cdef double reading(self) noexcept nogil
    cdef double action_time(self) noexcept
    cdef double start_period(self) noexcept nogil
    cdef bint is_unsettled(self) noexcept nogil
    cdef double jolt_to_come(self) noexcept nogil

@cython.final
cdef class Both(Part):
    cdef Part first, second

cpdef Part together(list parts)

@cython.final
cdef class Schedule(Part):
    cdef double* times
    cdef double* values
    cdef Py_ssize_t count, passed
    cdef double at(self, double time) noexcept nogil

@cython.final
cdef class Probe(Part):
    cdef Part part
    cdef double* newest
    cdef Py_ssize_t count
    cdef public list readings
    cdef empty(self)
