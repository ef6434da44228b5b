cimport cython
cimport libc.math as math

cdef double AIR_CONSTANT, CHOKED_RATIO
cdef Py_ssize_t MOST_SLAMS

cdef class Part:
    cdef public str name
    cdef public list readings
    cpdef double reading(self)
    cdef double action_time(self) noexcept

cdef class Store(Part):
    cdef public double static, gas, new_gas, inflow, admittance
    cdef void begin(self, double span, double impedance) noexcept
    cdef void solve(self, double offered, double impedance) noexcept
    cdef void commit(self, double time) noexcept

cdef class Cushion(Store):
    cdef public double volume, gas_at_stop, loss_in, loss_out, previous_inflow, weight, base
    cdef public double curve_pressure, curve_gas, exponent, stiffening, tangent_gas, tangent_grade, slope
    cdef public double least_gas, most_gas, recent_start, recent_least, recent_most, landing_flow, first_outflow_time, refill_time
    cdef public double rebound_gas, unchecked_inflow
    cdef public bint hit_stop
    cdef void start_period(self) noexcept
    @cython.locals(squeeze=double)
    cpdef double gas_pressure(self, double gas)
    @cython.locals(squeeze=double, pressure=double)
    cdef void draw_tangent(self, double gas) noexcept
    @cython.locals(inflow=double, gas=double, root=double, drive=double, stiffness=double, loss=double, last=double, _=int)
    cdef void solve(self, double offered, double impedance) noexcept
    @cython.locals(would_leave=double, share=double)
    cdef double outflow_at_seat(self) noexcept
    @cython.locals(is_halted=bint)
    cdef void commit(self, double time) noexcept

cdef class AirPocket(Store):
    cdef public double inlet_area, outlet_area, atmosphere, gas_constant, mass, new_mass, span
    cdef public double impedance, pressure, recent_mass, recent_high
    cdef Py_ssize_t periods_with_slam
    cdef public bint has_opened, stays_open, shut_recently
    cdef void start_period(self) noexcept
    cdef bint is_awaited(self) noexcept
    cdef bint is_unsettled(self) noexcept
    @cython.locals(vented=double)
    cdef double slam_to_come(self) noexcept
    @cython.locals(logarithm=double, spread=double)
    cdef double nozzle_flux(self, double upstream, double downstream) noexcept
    cdef double mass_at(self, double pressure) noexcept
    @cython.locals(room=double)
    cdef double surplus(self, double pressure, double offered, double impedance) noexcept
    @cython.locals(low=double)
    cdef void solve(self, double offered, double impedance) noexcept
    @cython.locals(high=double, low_miss=double, high_miss=double, pressure=double, miss=double, _=int)
    cdef double find_pressure(self, double low, double offered, double impedance) noexcept
