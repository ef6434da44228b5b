cimport cython

from hydrowiz.transient.kernel cimport nodes, stores

cdef object _ZERO

@cython.locals(values="double[::1]", upper=Py_ssize_t, index=Py_ssize_t, width=double, share=double)
cpdef interpolate_along(double[::1] xs, double[::1] ys, double[::1] places)

@cython.final
cdef class Reaches(stores.Part):
    cdef public nodes.Node start, end
    cdef public Py_ssize_t count, last_low_node
    cdef double[::1] impedances, resistances, distances, statics, grades, flows_in, flows_out, cavities
    cdef double[::1] highs, lows, recent_highs, recent_lows
    cdef double[::1] point_shares, point_distances, point_statics, mean_flows, momentum_gains
    cdef public double vapor_pressure, leg_length, density, peak_force, worst_distance
    cdef public double highest, lowest, highest_time, lowest_time, step_highest, step_lowest
    cdef double start_wave, start_impedance, end_wave, end_impedance
    cdef public bint has_boiled

    cdef allocate(self, Py_ssize_t size)
    @cython.locals(node=Py_ssize_t)
    cdef set_steady(self, double flow, double[::1] friction_so_far)
    @cython.locals(
        node=Py_ssize_t, impedance=double, resistance=double, forward=double, forward_impedance=double, backward=double,
        backward_impedance=double, next_forward=double, next_impedance=double, flow=double, grade=double,
        static=double, vapor_pressure=double, highest=double, lowest=double,
    )
    cdef void advance(self) noexcept
    @cython.locals(vapor_grade=double, volume=double, grade=double)
    cdef double cavity_grade(self, Py_ssize_t node, double full_grade, double admittance) noexcept
    @cython.locals(last=Py_ssize_t)
    cdef void finish(self, double time) noexcept
    cdef void note_end(self, Py_ssize_t node, bint is_exempt) noexcept
    @cython.locals(
        reach=Py_ssize_t, node=Py_ssize_t, ahead=Py_ssize_t, behind=Py_ssize_t, mean=double, gain=double, most=double,
        place=double,
    )
    cdef void note_force(self) noexcept
    @cython.locals(share=double)
    cdef double momentum_gain_at(self, double place, Py_ssize_t upper) noexcept
    @cython.locals(node=Py_ssize_t)
    cdef void start_period(self) noexcept
    @cython.locals(recent=double)
    cdef double bound(self, Py_ssize_t node, double sign, double widening) noexcept
    @cython.locals(
        place=double, near=Py_ssize_t, away=double, direction=Py_ssize_t, worse=double, fall=double, slope=double,
        slope_before=double, bend=double,
    )
    cdef double bound_at_point(self, Py_ssize_t point, double sign, double widening) noexcept
    @cython.locals(worst=double, value=double, first=Py_ssize_t, last=Py_ssize_t, node=Py_ssize_t, point=Py_ssize_t)
    cdef double worst(self, double sign, double widening) noexcept
    cdef double bend_at(self, Py_ssize_t node, double sign) noexcept
    @cython.locals(worst=double, node=Py_ssize_t, bend=double, here=double, rise=double, tip=double)
    cpdef extreme(self, double sign)
