"""What the user of a transfer design should know, whether or not it works."""

from __future__ import annotations

from collections.abc import Iterator

from hydrowiz.applications.transfer.equipment import truck_piping
from hydrowiz.applications.transfer.inputs import FITTINGS, kind_of_fitting
from hydrowiz.applications.transfer.lines import Inlet, Supply
from hydrowiz.applications.transfer.model import TransferDesign
from hydrowiz.applications.transfer.trials import PumpTrial
from hydrowiz.applications.transfer.us_units import BulletinDisplay
from hydrowiz.errors import listed
from hydrowiz.physics.pumps import transfer
from hydrowiz.results.result import Notice
from hydrowiz.units import kinds

PRELIMINARY = Notice(
    "preliminary",
    "This is preliminary. A site study, the makers' valve data and the codes (NFPA 58, DOT, ANSI) govern.",
)


def warnings(design: TransferDesign, say: BulletinDisplay) -> Iterator[Notice]:
    """Every warning, in the order in which the liquid flows."""
    if design.inlet and design.supply:
        yield from _about_the_height(design.inlet, design.supply, say)
        yield from _about_the_inlet_pipe(design, design.inlet, design.supply, say)
    elif design.best and not design.best.is_small:
        yield Notice("inlet_unchecked", "The inlet line was not checked. Describe it, since a starved pump wears fast.")
    if design.best:
        yield from _about_the_bypass(design, design.best, say)
        yield from _about_the_pump(design, design.best, say)
        yield from _about_the_drive(design, design.best, say)
    if design.lines:
        yield from _about_the_discharge(design, say)
        yield from _about_what_is_filled(design, say)
    yield from _about_misprints(design, say)
    yield PRELIMINARY


def _about_the_height(inlet: Inlet, supply: Supply, say: BulletinDisplay) -> Iterator[Notice]:
    required, darcy = say.length(supply.required), say.length(supply.darcy)
    if inlet.parts.one_third_level:
        level = say.length(inlet.parts.one_third_level)
        words = f"As a concession, {level} of liquid in the tank is counted as height."
        yield Notice("level_concession", f"{words} Once the tank is under a third full, the pump may starve.")
    if inlet.height is None:
        safer = (
            f" By Darcy-Weisbach it needs {darcy}, which is the safer figure." if supply.darcy > supply.required else ""
        )
        yield Notice("inlet_height", f"The tank's bottom must stand at least {required} above the pump.{safer}")
    elif 0 < supply.vapor <= inlet.most_vapor:
        words = (
            f"The tank stands {say.lift(supply.shortfall)} too low, so boiling takes {supply.vapor:.1%} of the flow."
        )
        yield Notice("inlet_boils", words)
    elif not supply.vapor and inlet.height < supply.darcy:
        words = f"The inlet is marginal. The bulletin asks for {required} of height, but Darcy-Weisbach for {darcy}."
        yield Notice("inlet_marginal", words)


def _about_the_inlet_pipe(
    design: TransferDesign, inlet: Inlet, supply: Supply, say: BulletinDisplay
) -> Iterator[Notice]:
    if inlet.in_table_3:
        flows, _ = transfer.head_loss_table(inlet.piping.size)
        if supply.flow > flows[-1]:
            whose = "the pump's nominal flow of " if design.best else ""
            yield Notice("inlet_pipe_small", f"The inlet pipe is too small for {whose}{say.flow(supply.flow)}.")
        elif supply.flow < flows[0]:
            words = "The inlet pipe is larger than it needs to be. Its loss is scaled from Table 3 by the flow squared."
            yield Notice("inlet_pipe_large", words)
    if inlet.piping.lengths["pipe"] > 10 + max(inlet.parts.height or 0, 0):
        level = say(10, kinds.LENGTH, 2)
        yield Notice(
            "long_inlet", f"Over {level} of level inlet pipe gains heat and is slow to get moving. Shorten it."
        )
    for name in inlet.piping.assumed:
        kind = kind_of_fitting(name)
        words = (
            f"The inlet lists no {kind}, so '{FITTINGS[name]}' is counted. List yours, or give inlet.fittings.{name}"
        )
        unless = "if a Cv stands for it" if inlet.parts.cvs else "if there is none"
        yield Notice("no_strainer" if kind == "strainer" else "no_tank_valve", f"{words} as 0 {unless}.")


def _about_the_bypass(design: TransferDesign, best: PumpTrial, say: BulletinDisplay) -> Iterator[Notice]:
    inputs, point = design.inputs, best.point
    if point.returned > 0.01 and point.delivered:
        meets_flow = point.delivered >= min(inputs.flow or 0, inputs.most_flow)
        cause = "The pump is too large or too fast" if meets_flow else "The line holds the flow back"
        words = f"{cause}, so {say(point.returned, kinds.FLOW, 3)} returns through the bypass."
        if inputs.flow and meets_flow and best.liquid_share == 1:
            words += f" At {say.speed(design.speed_for_wanted(best.model))} it gives just the wanted flow."
        yield Notice("bypass_open", words)
    if best.setting < inputs.bypass_setting:
        yield Notice(
            "bypass_lowered",
            f"Set the bypass to {say.pressure(best.setting)}, not the usual {say.pressure(inputs.bypass_setting)}."
            " This pump may not work harder in this duty, and the motor is sized for that setting. If you need a"
            " higher setting, give it, and a pump is picked for it.",
        )


def _about_the_pump(design: TransferDesign, best: PumpTrial, say: BulletinDisplay) -> Iterator[Notice]:
    inputs, model = design.inputs, best.model
    if best.duty and not model.in_duty_table:
        if best.run_minutes > 90:
            words = f"The duty table does not list the {model.series} series, so it is held to the other pumps' limits."
            yield Notice("long_run", f"{words} For runs over 90 minutes, ask the maker which build it needs.")
        elif best.duty.codes:
            words = (
                f"The duty table does not list the {model.series} series, and asks codes of other pumps in this duty."
            )
            yield Notice("duty_unlisted", f"{words} Ask the maker which build it needs.")
    if best.nameplate and "L" in best.nameplate.codes:
        yield Notice("larger_gears", "Code L is taken to add 25% to the model's rated flow. Have the maker confirm it.")
    if not best.is_small and not inputs.equalized and inputs.service == "bulk":
        yield Notice("no_equalizing_line", "Bulk transfer with a pump of this size should have an equalizing line.")
    cylinders = inputs.cylinders or 1
    if cylinders > 1 and best.point.delivered < 7 * cylinders:
        words = f"{cylinders} cylinders at once take {say.flow(7 * cylinders)} or more. Give the flow for them all."
        yield Notice("cylinder_flow", words)
    if best.nominal > 200:
        yield Notice("refer_to_maker", f"Over {say.flow(200)}, have the maker size the equalizing line.")


def _about_the_drive(design: TransferDesign, best: PumpTrial, say: BulletinDisplay) -> Iterator[Notice]:
    inputs, model = design.inputs, best.model
    if best.speed < model.min_speed:
        yield Notice("slow", f"The {model.name} is meant for {say.speed(model.min_speed)} or more.")
    if model.slow_speed and not inputs.speed:
        words = f"The {model.name} needs a power take-off, gear or belt drive. For a direct motor, give its speed."
        yield Notice("slow_drive", words)
    if best.fits and best.speed < model.fastest_on(inputs.hertz) and not inputs.speed:
        yield Notice(
            "reduced_speed",
            f"No pump works at its full speed. Drive the {model.name} at {say.speed(best.speed)}, from a"
            f" {best.hertz} Hz motor, and not at its rated {say.speed(model.rated_speed)}.",
        )


def _about_what_is_filled(design: TransferDesign, say: BulletinDisplay) -> Iterator[Notice]:
    inputs, parts, line = design.inputs, design.inputs.discharge, design.worst_line()
    if line.assumes_cylinder_valve:
        passes = f"{say.flow(10)} at {say.pressure(line.multiplier * transfer.cylinder_valve_drop(10))}"
        words = f"No filler or Cv is given, so each cylinder's own valve is taken to pass {passes}."
        yield Notice("cylinder_valve_assumed", words)
    if parts and parts.cvs and line.branches > 1:
        words = "Each part given by its Cv is taken to carry the flow of one cylinder, and not of them all."
        yield Notice("cv_in_branch", words)
    if parts and parts.dip_tube_assumed:
        words = "No filler is given, so the back pressure is that of a dip tube, which is the worse case."
        yield Notice("filler_assumed", words)
    if parts and inputs.service == "metered" and parts.filler_size == 1.25 and design.flow > 30:
        words = f"A vehicle's tank takes {say.flow(30)} at most through this filler. The pump would bypass the rest."
        yield Notice("vehicle_tank", words)
    if design.best and design.best.run_minutes > inputs.run_minutes:
        words = f"One fill takes {say.minutes(design.best.run_minutes)}, so that is taken as the longest run."
        yield Notice("run_is_one_fill", words)


def _about_the_discharge(design: TransferDesign, say: BulletinDisplay) -> Iterator[Notice]:
    inputs, parts = design.inputs, design.inputs.discharge
    highest = max(design.pressure, design.best.point.pressure if design.best else 0)
    if inputs.service == "delivery truck" and 100 < highest <= 125:
        yield Notice("hot_summer", f"Where summers are very hot, keep a truck's pressure under {say.pressure(100)}.")
    if parts and (least := truck_piping(design)):
        sizes = {"meter": parts.meter, "delivery hose": parts.hose, "filler valve": parts.filler_size}
        too_small = [name for name, size in sizes.items() if size and size < float(least[name])]
        if wanted := [f"a {say.size(float(least[name]))} {name}" for name in too_small]:
            yield Notice(
                "truck_sizes", f"At this flow, the bulletin asks a truck for at least {listed(wanted, 'and')}."
            )


def _about_misprints(design: TransferDesign, say: BulletinDisplay) -> Iterator[Notice]:
    """Where a corrected misprint of the bulletin bears on this case."""
    inputs, parts = design.inputs, design.inputs.discharge
    if parts and not inputs.equalized and inputs.fluid == "ammonia":
        words = (
            "The bulletin's back pressures for ammonia (Table 11) are unsafe: a heat balance gives three times more."
        )
        yield Notice("corrected_table", f"{words} Corrected figures are used.")
    if parts and (parts.filler, parts.filler_size) == ("original", 1.25) and design.flow > 50:
        words = f"The bulletin's filler losses over {say.flow(50)} (Table 10) are too low. Corrected ones are used."
        yield Notice("corrected_table", words)
    if design.inlet and design.supply:
        piping, flow = design.inlet.piping, design.supply.flow
        in_table_3 = (piping.size == 3 and flow < 60) or (piping.size >= 4 and flow > 300)
        in_table_4 = piping.size == 4 and "excess_flow_valve_3in" in piping.fittings
        if in_table_3 or in_table_4:
            words = "The bulletin's inlet loss for this case (Table 3 or 4) is too low. A corrected one is used."
            yield Notice("corrected_table", words)
