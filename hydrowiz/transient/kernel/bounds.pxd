cimport cython

from hydrowiz.transient.kernel cimport parts, pipes

cdef Py_ssize_t FIELDS
cdef double UNMOVED, TOUCHING

@cython.final
cdef class Bound(parts.Part):
    cdef double sign
    cdef bint is_range
    cdef double* places
    cdef Py_ssize_t points, watched, count
    cdef double ceiling(self, Py_ssize_t place) noexcept nogil
    cdef double steady(self, Py_ssize_t place) noexcept nogil
    @cython.locals(pipe=Py_ssize_t, near=Py_ssize_t)
    cdef double reached(self, Py_ssize_t place, pipes.Mesh mesh, double* envelope, double sign) noexcept nogil
    cdef double figure(self, Py_ssize_t place, pipes.Mesh mesh, double* envelope) noexcept nogil
    cdef double excess(self, pipes.Mesh mesh, double* envelope, Py_ssize_t count) noexcept nogil
    @cython.locals(error=double, lasting=double, change=double, room=double, at_worst=double, at_best=double)
    cpdef tuple judge(self, pipes.Waves fine, pipes.Waves coarse, double least, double blur)
    cpdef tuple place(self, Py_ssize_t place)
    @cython.locals(pipe=Py_ssize_t)
    cpdef list worst_by_pipe(self, pipes.Waves waves)
    cpdef list along(self, pipes.Waves waves, Py_ssize_t pipe)

@cython.final
cdef class Bounds(parts.Part):
    cdef Bound first
    cdef Bounds rest
    cdef double excess(self, pipes.Mesh mesh, double* envelope, bint at_stations) noexcept nogil
