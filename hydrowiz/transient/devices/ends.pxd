cimport cython
cimport libc.math as math

from hydrowiz.transient.kernel cimport nodes, parts

@cython.final
cdef class Outlet(nodes.Store):
    cdef parts.Schedule flows
    cdef double flow, outside, steady_drop, drawn_from
    cdef bint is_orifice
