cimport cython
cimport libc.math as math

from hydrowiz.transient.kernel cimport stores

cdef double UNBOUNDED, FLOW_TOLERANCE

@cython.final
cdef class Schedule(stores.Part):
    cdef list times, values
    cdef Py_ssize_t index
    cdef public double period, end_time, value, from_time, from_value, until_time, rate
    cdef void rewind(self) noexcept
    cdef void move_to(self, double time) noexcept

@cython.final
cdef class Node(stores.Part):
    cdef public double static, step, grade, highest, lowest, vapor_grade, cavity, new_cavity, previous_cavity
    cdef public double admittance_sum, flow_sum, offered, impedance, stiffness
    cdef public bint is_held, is_exempt, is_linked, has_collapsed
    cdef public stores.Store store
    cdef public Schedule draw
    @cython.locals(admittance=double)
    cdef void receive(self, double wave, double impedance) noexcept
    @cython.locals(demand=double)
    cdef void begin(self, double time, double span) noexcept
    @cython.locals(offered=double, shortfall=double)
    cdef void balance(self, double outflow) noexcept
    cdef void commit(self, double time) noexcept

cdef class Link(stores.Part):
    cdef public Node start, end
    cdef public double flow, rise, resistance, least_flow, most_flow
    cdef void move_to(self, double time) noexcept
    @cython.locals(
        impedance=double, flow=double, too_little=double, too_much=double, stiffness=double, drive=double,
        better=double, _=int,
    )
    cdef void solve(self) noexcept

cdef class MovingValve(Link):
    cdef Schedule openings
    cdef double one_velocity_head, fixed_loss
    @cython.locals(opening=double)
    cdef void move_to(self, double time) noexcept

cdef class RunningPump(Link):
    cdef double shutoff_rise, ramp_time
    cdef bint trips, starts
    @cython.locals(speed=double)
    cdef void move_to(self, double time) noexcept
