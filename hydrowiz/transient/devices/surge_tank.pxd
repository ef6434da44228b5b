cimport cython
cimport libc.math as math

from hydrowiz.transient.kernel cimport nodes

cdef class Level(nodes.Store):
    cdef public double loss, most_inflow
    cdef double floor, specific_weight, slope, grade, first, lowest, highest
    cdef double recent_start, recent_lowest, recent_highest, previous_inflow, weight, base
    cdef double height(self, double grade) noexcept nogil
    @cython.locals(is_one_way=bint)
    cdef bint is_unsettled(self) noexcept nogil
