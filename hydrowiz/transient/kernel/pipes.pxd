cimport cython

from hydrowiz.transient.kernel cimport parts

cdef extern from *:
    """
    typedef double* __restrict unshared_floats;
    #if defined(__PYX_HAVE__hydrowiz__transient__kernel__pipes) && defined(__x86_64__) && defined(__GLIBC__)
    #if __GNUC__ >= 8 && !defined(__clang__)
    __attribute__((target_clones("avx512f", "avx2", "default"))) static int sweep_points(
        Py_ssize_t, Py_ssize_t, double*, double*, double*, double*, double*, double*, double*, double*, double*);
    #endif
    #endif
    """
    # A promise that no other argument points to the same numbers, without which the compiler would not vectorize.
    ctypedef double* unshared_floats

cdef Py_ssize_t BLOCK

@cython.final
cdef class Mesh(parts.Part):
    cdef public double step
    cdef readonly Py_ssize_t size
    cdef readonly object first_points
    cdef long long* firsts
    cdef double* impedances
    cdef double* resistances
    cdef double* end_impedances
    cdef double* distances
    cdef double* boiling
    cdef double* grades
    cdef double* flows
    cpdef list distances_along(self, Py_ssize_t pipe)

# Where GCC and the loader can choose between them, it is also compiled for processors with wider vectors.
cdef bint sweep "sweep_points"(
    Py_ssize_t start, Py_ssize_t stop, unshared_floats grades, unshared_floats flows, unshared_floats impedances,
    unshared_floats resistances, unshared_floats boiling, unshared_floats new_grades, unshared_floats new_flows,
    unshared_floats highs, unshared_floats lows,
) noexcept nogil

@cython.final
cdef class Waves(parts.Part):
    cdef readonly Mesh mesh
    cdef object lasting_arrays
    cdef bint runs_backward
    cdef Py_ssize_t size, cavity_steps
    cdef readonly double wave_speed, step, doubt, new_doubt
    cdef readonly bint has_boiled, is_collapsing, has_turned, hit_stop, was_folded
    cdef double* impedances
    cdef double* grades
    cdef double* new_grades
    cdef double* flows
    cdef double* new_flows
    cdef double* gaps
    cdef double* new_gaps
    cdef double* cavities
    cdef double* highs
    cdef double* lows
    cdef double* whole
    cdef double* recent
    cdef double* feared
    cdef void move(self) noexcept nogil
    @cython.locals(boils=bint, blocks=Py_ssize_t, block=Py_ssize_t, start=Py_ssize_t)
    cdef bint sweep(self) noexcept nogil
    cdef void sweep_with_cavities(self) noexcept nogil
    cdef void swap(self) noexcept nogil
    cdef void fold(self) noexcept nogil
    cdef double swing(self) noexcept nogil
    cdef void note_cavity(self, double before, double after) noexcept nogil
    cpdef shed(self)
    cpdef bint is_finite(self)

@cython.final
cdef class Inflow(parts.Part):
    cdef Waves waves
    cdef Py_ssize_t point
