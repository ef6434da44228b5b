cimport cython
cimport libc.math as math

from hydrowiz.transient.kernel cimport parts, pipes

cdef double UNBOUNDED

@cython.locals(lower=Py_ssize_t, upper=Py_ssize_t, middle=Py_ssize_t, before=double, after=double, low=double, high=double)
cdef double along(list xs, list ys, double place) except? -1

@cython.locals(
    first=Py_ssize_t, last=Py_ssize_t, point=Py_ssize_t, flow=double, inertance=double, resistance=double,
    inverses=double, share=double,
)
cpdef double cut(shape, pipes.Mesh mesh, Py_ssize_t pipe, double vapor_pressure, double column_step) except -1

@cython.locals(
    index=Py_ssize_t, size=Py_ssize_t, pressure=double, usual=double, length=double, distance=double, near=double
)
cpdef places(shape, Py_ssize_t pipe, list wanted, limit, list stretches)
