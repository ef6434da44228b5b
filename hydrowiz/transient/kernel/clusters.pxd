cimport cython

from hydrowiz.transient.kernel cimport nodes, parts

cdef double TOLERANCE
cdef Py_ssize_t MOST_TRIALS, FIGURES

cdef class Cluster(parts.Part):
    cdef parts.Part members, links

@cython.final
cdef class Station(Cluster):
    cdef Py_ssize_t count
    cdef nodes.Link first
    cdef double* sides
    cdef double* flows
    cdef double* trial
    cdef double* moves
    cdef double* is_free
    cdef double* figures
    cdef double* matrix
    cdef void try_share(self, double share) noexcept nogil
    cdef double room(self, Py_ssize_t link, double direction) noexcept nogil
    @cython.locals(worst=double)
    cdef double free_the_links(self) noexcept nogil
    @cython.locals(found=bint)
    cdef bint hold_blocked_links(self) noexcept nogil
    @cython.locals(count=Py_ssize_t, row=Py_ssize_t, column=Py_ssize_t, pivot=Py_ssize_t, cell=Py_ssize_t)
    cdef void find_moves(self) noexcept nogil
    cdef double pull(self) noexcept nogil
    @cython.locals(share=double, too_little=double, too_much=double)
    cdef void move(self) noexcept nogil
