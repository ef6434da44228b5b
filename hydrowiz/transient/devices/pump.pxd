cimport cython

from hydrowiz.transient.kernel cimport nodes, parts

@cython.final
cdef class RunningPump(nodes.Link):
    cdef double* pieces
    cdef Py_ssize_t last_piece
    cdef double trip_time, run_down_time, first_speed, speed, offset, opening_time, least_open_flow, most_open_flow
    cdef bint restarts
    cdef parts.Schedule ramp
