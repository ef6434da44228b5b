"""The reference trips by rthym-moc, an independent solver.

It is given those whose pump stops at once and stays shut off from its sump, since it has another pump model.
"""

import math

import rthym_moc
from fluids.constants import foot, gallon, inch

from tests.support.peer import _made

CAN_RUN = ("A, stops at once", "C, vessel")
BAR_PER_METRE = 998.2 * 9.80665 / 1e5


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
