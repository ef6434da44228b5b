cimport cython
cimport libc.math as math

from hydrowiz.transient.kernel cimport parts, pipes

cdef double UNBOUNDED, TOLERANCE, STIFFER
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
    cdef object end_array
    cdef long long* ends
    cdef Py_ssize_t end_count
    cdef readonly double static, grade, highest, lowest, highest_time, lowest_time
    cdef double offered, high, low, vapor_grade, cavity, new_cavity, span
    cdef double impedance, front_impedance, stiffness, taken
    cdef public bint is_held
    cdef Store store
    cdef public parts.Schedule draw
    @cython.locals(
        admittances=double, inflow=double, flow=double, wave=double, admittance=double,
        point=Py_ssize_t, toward=Py_ssize_t, source=Py_ssize_t, reach=Py_ssize_t,
    )
    cdef void begin(self, double time, double span) noexcept nogil
    @cython.locals(point=Py_ssize_t)
    cdef void commit(self, double time) noexcept nogil
    @cython.final
    cdef void balance(self) noexcept nogil

cdef class Link(parts.Part):
    cdef readonly Node start, end
    cdef public Link following
    cdef public double flow, rise, resistance, least_flow, most_flow
    cdef void follow_curve(self) noexcept nogil
    cdef void set_flow(self, double* flows, Py_ssize_t index) noexcept nogil
    cdef void measure(self, double* figures, Py_ssize_t index) noexcept nogil
