"""The reference surges and trips by rthym-moc, an independent solver."""

import math

import rthym_moc
from fluids.constants import foot, gallon, inch

FEET_PER_PSI, BAR_PER_METRE = 2.31, 998.2 * 9.80665 / 1e5
# Its pump is another model, so it is given the trips whose pump stops at once and stays shut off from its sump.
TRIPS = ("A, stops at once", "C, vessel")


def _made(kind, **fields):
    made = kind()
    for name, value in fields.items():
        setattr(made, name, value)
    return made


def first_peak(*, gas_volume=None, closing_time=0.0, sections=((1200, 7.981),), seconds=6.0):
    """In psig: water at 7.7 ft/s and 100 psig, no friction, 4,200 ft/s. `sections` are (ft, in) from the valve."""
    solver, step = solver_of(sections, 100, gas_volume, closing_time), sum(feet for feet, _ in sections) / 4200 / 40
    return peak_of(solver, seconds if gas_volume or closing_time else 0.5, step)


def peak_of(solver, seconds, step):
    """The highest pressure at the valve, in psig."""
    return float(solver.run(seconds, step, -14.0, step, 0.0)["node_head"]["N0"].max()) / FEET_PER_PSI


def solver_of(sections, psig, gas_volume=None, closing_time=0.0):
    """The line, ready to run."""
    head, gpm = psig * FEET_PER_PSI, 7.7 * math.pi / 4 * sections[0][1] ** 2 / 144 * 448.831
    solver = rthym_moc.MOCSolver()
    valve = {"type": "Junction", "demand": gpm if closing_time else 0.0}
    if gas_volume:
        cubic_feet = gas_volume / 1728
        valve = {"type": "HydropneumaticTank", "gas_volume": cubic_feet, "tank_volume": 2 * cubic_feet}
        valve |= {"polytropic_n": 1.2, "diameter": 60.0, "loss_coeff_in": 1.0, "loss_coeff_out": 1.0}
    nodes = [valve, *[{"type": "Junction"}] * (len(sections) - 1), {"type": "PressureBoundary"}]
    for number, fields in enumerate(nodes):
        solver.add_node(_made(rthym_moc.NodeInput, id=f"N{number}", elevation=0.0, head=head, **fields))
    for number, (length, bore) in enumerate(sections):
        # It has no wave speed to set, so the wall is chosen to give one; it then rounds to a whole number of reaches.
        wall = {"youngs_modulus": 30e6, "wall_thickness": bore / 29, "poissons_ratio": 0.0}
        ends = {"from_node": f"N{number + 1}", "to_node": f"N{number}"}
        pipe = {"length": length, "diameter": bore, "roughness": 1e5, "flow_gpm": gpm}
        solver.add_pipe(_made(rthym_moc.PipeInput, id=f"P{number}", **pipe, **wall, **ends))
    if closing_time:
        solver.set_demand_schedule("N0", [(0.0, gpm), (closing_time, 0.0)])
    return solver


def pressures_at_pump(run):
    """The lowest and highest pressure at the pump, in barg, on 100 reaches."""
    main = run.main
    length, bore, flow = main.profile[-1][0], main.bore / 1000, main.flow / 1000
    friction = main.friction_factor * length / bore * (flow / (math.pi / 4 * bore**2)) ** 2 / (2 * 9.80665)
    # It takes Hazen and Williams's coefficient, and turns that into a Darcy factor at the steady flow.
    coefficient = (10.67 * length * flow**1.852 / friction / bore**4.871) ** (1 / 1.852)
    pump = {"type": "Junction", "demand": 0.0}
    if run.gas:
        pump = {"type": "HydropneumaticTank", "gas_volume": run.gas / foot**3, "tank_volume": run.total / foot**3}
        port = {"diameter": run.port / 1000 / inch, "loss_coeff_in": 1.5**-0.5, "loss_coeff_out": 1.5**-0.5}
        pump |= {"polytropic_n": 1.2, **port}
    solver = rthym_moc.MOCSolver()
    heads = {"pump": main.delivery_level + friction, "outlet": main.delivery_level}
    for name, fields in {"pump": pump, "outlet": {"type": "PressureBoundary"}}.items():
        solver.add_node(_made(rthym_moc.NodeInput, id=name, elevation=0.0, head=heads[name] / foot, **fields))
    # It has no wave speed to set, so the wall is chosen to give one near it; it then rounds to whole reaches.
    wall = {"youngs_modulus": 30e6, "wall_thickness": bore / inch / 112.3, "poissons_ratio": 0.0}
    pipe = {"length": length / foot, "diameter": bore / inch, "roughness": coefficient, "flow_gpm": flow * 60 / gallon}
    solver.add_pipe(_made(rthym_moc.PipeInput, id="main", from_node="pump", to_node="outlet", **pipe, **wall))
    step = length / main.wave_speed / 100
    found = solver.run(60.0 if run.gas else 8.0, step, -14.0, step, 0.0)["node_head"]["pump"]
    return float(min(found)) * foot * BAR_PER_METRE, float(max(found)) * foot * BAR_PER_METRE
