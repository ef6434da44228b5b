cimport cython
cimport libc.math as math

from hydrowiz.transient.kernel cimport nodes

@cython.final
cdef class Disc(nodes.Store):
    cdef double outside, setting, band, capacity, opening_time, lift, new_lift, most_lift, span, peak_flow, spilled
