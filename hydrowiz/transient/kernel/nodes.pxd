cimport cython
cimport libc.math as math

from hydrowiz.transient.kernel cimport junctions, parts, pipes

cdef double UNBOUNDED, TOLERANCE
cdef Py_ssize_t MOST_TRIALS

cdef class Store(parts.Part):
    cdef readonly double static
    cdef double inflow, admittance, holding, stopped_flow
    cdef bint has_turned, hit_stop
    cdef void prepare(self, double time, double span, double impedance) noexcept nogil
    cdef void take(self, double offered, double impedance) noexcept nogil

@cython.final
cdef class TwoStores(Store):
    cdef Store first, second

cdef class Node(parts.Part):
    cdef pipes.Waves waves
    cdef junctions.Junctions junctions
    cdef Py_ssize_t number
    cdef readonly double static, grade
    cdef double offered, vapor_grade, cavity, new_cavity, span
    cdef double impedance, front_impedance, stiffness, taken
    cdef public bint is_held
    cdef Store store
    cdef public parts.Schedule draw
    @cython.final
    cdef void balance(self) noexcept nogil

cdef class Link(parts.Part):
    cdef readonly Node start, end
    cdef public Link following
    cdef public double flow, rise, resistance, least_flow, most_flow
    cdef void follow_curve(self) noexcept nogil
    cdef void set_flow(self, double* flows, Py_ssize_t index) noexcept nogil
    cdef void measure(self, double* figures, Py_ssize_t index) noexcept nogil
