cimport cython
cimport libc.math as math

from hydrowiz.transient.kernel cimport bounds, nodes, pipes, stepper

cdef double TURN, LOOKS, QUIET_RINGS, MOST_RINGS

@cython.final
cdef class ClockWatcher(stepper.Watcher):
    cdef stepper.Stepper state
    cdef double seconds
    cdef bint stop_at_collapse

@cython.final
cdef class FirstSurgeWatcher(stepper.Watcher):
    cdef stepper.Stepper state
    cdef nodes.Node node
    cdef double rest_pressure, sign, round_trip, crest_time, crest

@cython.final
cdef class SwingWatcher(stepper.Watcher):
    cdef stepper.Stepper state
    cdef pipes.Waves waves
    cdef bounds.Bounds limits
    cdef double* widened
    cdef double* before
    cdef double give_up, longest, inertance, compliance, ring, period, period_end, next_look, excess, quiet_since
    cdef Py_ssize_t periods, settled_periods, quiet_periods
    cdef bint has_failed(self) noexcept nogil
    @cython.locals(is_settled=bint)
    cdef bint has_died(self, double time) noexcept nogil
    @cython.locals(growth=double)
    cdef bint has_grown(self) noexcept nogil
    cdef double widened_excess(self, double share) noexcept nogil
    cdef void start_period(self, double time) noexcept nogil
