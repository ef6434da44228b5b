cimport cython
cimport libc.math as math

from hydrowiz.transient.kernel cimport nodes, pipes, stepper, stores

cdef Py_ssize_t WORK_BETWEEN_CHECKS, QUIET_RINGS, MOST_RINGS

cdef class Watcher:
    cdef stepper.Stepper state
    cdef bint is_over(self) except -1

@cython.locals(work=Py_ssize_t)
cpdef bint run(stepper.Stepper state, Watcher watcher, Py_ssize_t max_steps, cancel) except -1

cdef class ClockWatcher(Watcher):
    cdef double seconds
    cdef bint stop_at_collapse
    @cython.locals(node=nodes.Node)
    cdef bint is_over(self) except -1

cdef class FirstSurgeWatcher(Watcher):
    cdef nodes.Node node
    cdef stores.Cushion cushion
    cdef double rest_pressure, round_trip, crest_time, crest
    @cython.locals(time=double, level=double, waited=double, is_falling=bint)
    cdef bint is_over(self) except -1

cdef class SwingWatcher(Watcher):
    cdef double min_pressure, max_pressure, ring, period_end, quiet_since, highest, lowest
    cdef Py_ssize_t next_look, periods, level_periods, quiet_periods
    cdef bint give_up
    @cython.locals(worst=double, pipe=pipes.Reaches)
    cdef double worst(self, double sign, double widening) except? -1
    @cython.locals(is_filling=bint, is_draining=bint, cushion=stores.Cushion, pipe=pipes.Reaches)
    cdef bint has_failed(self) except -1
    @cython.locals(time=double, highest=double, lowest=double, ceiling=double, floor=double, slam=double)
    cdef bint has_died(self) except -1
    @cython.locals(slam=double, pocket=stores.AirPocket)
    cdef double slam_to_come(self) except? -1
    @cython.locals(pocket=stores.AirPocket, cushion=stores.Cushion, moved=double, is_one_way=bint)
    cdef bint is_drifting(self) except -1
    @cython.locals(compliance=double, cushion=stores.Cushion, pocket=stores.AirPocket, pipe=pipes.Reaches)
    cdef void start_period(self) except *
