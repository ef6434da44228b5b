cimport cython
cimport libc.math as math

from hydrowiz.transient.kernel cimport nodes, pipes, stores

@cython.final
cdef class Stepper:
    cdef public double step, vapor_pressure, time, action_time, inertance, compliance
    cdef public Py_ssize_t steps, probe_every, reaches
    cdef public bint ahead_of_fronts, has_boiled, has_collapsed
    cdef public list pipes, free_nodes, links, cushions, pockets, probes, times

    @cython.locals(part=stores.Part, pipe=pipes.Reaches, reach=Py_ssize_t)
    cdef sort_parts(self, list parts)
    @cython.locals(probe=stores.Part)
    cdef void read_probes(self) except *
    @cython.locals(time=double, span=double, pipe=pipes.Reaches, node=nodes.Node, link=nodes.Link)
    cdef void advance(self) except *
    @cython.locals(total=double, pipe=pipes.Reaches, node=Py_ssize_t)
    cpdef bint is_finite(self)
