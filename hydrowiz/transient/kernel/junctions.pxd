cimport cython
cimport libc.math as math

from hydrowiz.transient.kernel cimport parts, pipes

ctypedef double* floats

@cython.final
cdef class Junctions(parts.Part):
    cdef readonly pipes.Waves waves
    cdef readonly object table
    cdef Py_ssize_t count, pipe_count
    cdef double most_impedance
    cdef long long* end_nodes
    cdef floats offsets, give, demands, orifices, outsides, boiling
    cdef floats grades, highs, lows, highest, lowest, highest_times, lowest_times
    cdef floats has_node, cavities, admittances, inflows, end_admittances, end_waves
    cpdef tuple extremes(self, Py_ssize_t node)
    cpdef double grade(self, Py_ssize_t node)
    @cython.locals(reach=Py_ssize_t)
    cdef void meet_waves(self) noexcept nogil
    @cython.locals(end=Py_ssize_t, side=Py_ssize_t, point=Py_ssize_t)
    cdef void meet_fronts(self) noexcept nogil
    @cython.locals(end=Py_ssize_t, node=Py_ssize_t)
    cdef void gather(self, double span) noexcept nogil
    cdef inline void balance(self, Py_ssize_t node, double span) noexcept nogil
    @cython.locals(point=Py_ssize_t, node=Py_ssize_t)
    cdef void scatter(self) noexcept nogil
