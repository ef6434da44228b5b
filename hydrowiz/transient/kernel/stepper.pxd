cimport cython

from hydrowiz.transient.kernel cimport junctions, parts, pipes

cdef class Watcher:
    cdef readonly bint gave_up
    cdef readonly double excess_at_turn
    cdef bint is_over(self, double time) noexcept nogil

@cython.final
cdef class Stepper:
    cdef readonly pipes.Waves waves
    cdef readonly junctions.Junctions junctions
    cdef parts.Part joints, devices, observers
    cdef readonly list probes
    cdef readonly Py_ssize_t steps
    cdef readonly double time, action_time
    cpdef double reading(self, parts.Part part)
    @cython.locals(stretch=Py_ssize_t, last=Py_ssize_t, is_over=bint, probe=parts.Probe)
    cpdef bint run(self, Watcher watcher, Py_ssize_t most_steps, cancel) except -1
    cdef void advance(self) noexcept nogil
