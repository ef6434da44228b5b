"""The headers that a line list could have in hydrowiz 1.0. This table is a record, and never changes.

In 1.0 any other column passed through. A list that ran then must still run, whatever its columns are called, so
only these headers may make a row of these applications invalid. See `optional_columns` for the others.
"""

from __future__ import annotations

import re

_PROJECT = "tag name customer address phone email submitted_by date notes"
_KEYS = {
    "surge": """
        fluid temperature specific_gravity bulk_modulus viscosity vapor_pressure schedule inside_diameter wall
        length material rise flow velocity valve_stroke_time closing_time wave_speed source line_pressure
        shutoff_pressure flow_pressure separator installed_model precharge housing connection connection_size
        code_stamp gas_temperature polytropic_exponent altitude atmospheric_pressure size relief_pressure
        max_pressure installed_count max_units min_ambient max_ambient inlet_loss
    """,
    "pulsation": """
        pump action bore stroke flow stroke_volume speed stored_fraction fluid temperature specific_gravity
        bulk_modulus viscosity vapor_pressure pulsation min_pressure max_pressure schedule inside_diameter wall
        length material rise separator installed_model precharge housing connection connection_size code_stamp
        gas_temperature polytropic_exponent altitude atmospheric_pressure pressure lowest_pressure relief_pressure
        line_end size installed_count max_units min_ambient max_ambient
    """,
    "suction": """
        pump action bore stroke flow stroke_volume speed stored_fraction fluid temperature specific_gravity
        bulk_modulus viscosity vapor_pressure schedule inside_diameter wall length material source_pressure
        liquid_level npsh_required separator installed_model precharge housing connection connection_size code_stamp
        gas_temperature polytropic_exponent altitude atmospheric_pressure size acceleration_factor
        discharge_dampener_volume installed_count max_units min_ambient max_ambient relief_pressure
    """,
    "thermal": """
        fluid initial_temperature max_temperature specific_gravity vapor_pressure viscosity schedule inside_diameter
        wall length material rise bulk_modulus extra_volume elastic_modulus excess_volume initial_pressure
        max_pressure separator installed_model precharge housing connection connection_size code_stamp
        gas_temperature altitude atmospheric_pressure size expansion_coefficient pipe_expansion_coefficient
        relief_pressure installed_count max_units min_ambient max_ambient
    """,
    "transfer": """
        fluid temperature service flow equalizing_line bypass_setting differential_pressure min_temperature
        max_temperature speed run_time pump_model cylinders inlet.size inlet.length inlet.height discharge.meter
        discharge.globe_valves discharge.hose_size discharge.hose_length discharge.filler discharge.filler_size
        discharge.rise discharge.load_drawn discharge.size discharge.length
    """,
    "accumulator": """
        delivered_volume min_pressure max_pressure discharge temperature separator installed_model precharge housing
        connection connection_size code_stamp gas_temperature altitude atmospheric_pressure relief_pressure
        installed_count max_units min_ambient max_ambient
    """,
    "precharge": """
        gauge_reading tolerance rating altitude atmospheric_pressure precharge temperature charging_temperature
    """,
    "pipe": """
        schedule inside_diameter wall length flow fluid temperature material specific_gravity viscosity size
    """,
}
_LABELS = {
    "surge": """
        pipe_size=size relief_valve_setting=relief_pressure max_surge_pressure=max_pressure
        units_installed=installed_count most_units=max_units lowest_ambient=min_ambient highest_ambient=max_ambient
        port_loss=inlet_loss
    """,
    "pulsation": """
        mean_pressure=pressure lowest_mean_pressure=lowest_pressure relief_valve_setting=relief_pressure
        line_ends_in=line_end pipe_size=size units_installed=installed_count most_units=max_units
        lowest_ambient=min_ambient highest_ambient=max_ambient
    """,
    "suction": """
        pipe_size=size liquid_factor_k=acceleration_factor discharge_dampener=discharge_dampener_volume
        units_installed=installed_count most_units=max_units lowest_ambient=min_ambient highest_ambient=max_ambient
        relief_valve_setting=relief_pressure
    """,
    "thermal": """
        pipe_size=size liquid_expansion=expansion_coefficient pipe_expansion=pipe_expansion_coefficient
        relief_valve_setting=relief_pressure units_installed=installed_count most_units=max_units
        lowest_ambient=min_ambient highest_ambient=max_ambient
    """,
    "transfer": """
        lowest_temperature=min_temperature highest_temperature=max_temperature drive_speed=speed
        longest_run=run_time pump_to_check=pump_model cylinders_at_once=cylinders
    """,
    "accumulator": """
        relief_valve_setting=relief_pressure units_installed=installed_count most_units=max_units
        lowest_ambient=min_ambient highest_ambient=max_ambient
    """,
    "precharge": """
        wanted_precharge=precharge service_temperature=temperature shell_temperature_now=charging_temperature
    """,
    "pipe": """
        pipe_size=size
    """,
}
_FITTINGS = """
    elbow_90 elbow_45 gate_ball_or_plug_valve globe_valve angle_valve swing_check_valve tee_branch tee_run
    reducer_one_size strainer_line_size strainer_one_size_larger strainer_smith_w excess_flow_valve_2in
    excess_flow_valve_3in excess_flow_valve_4in internal_valve_2in_threaded internal_valve_3in_threaded
    internal_valve_3in_flanged
"""
_NOT_NUMBERS = """
    action code_stamp connection cylinders discharge discharge.filler discharge.globe_valves equalizing_line fluid
    housing installed_count installed_model line_end material max_units pump pump_model schedule separator service
    source
"""
_WITH_SECTIONS = ("surge", "pulsation", "suction", "thermal")
_SECTION_KEY = re.compile(r"pipes\.(?:0*[1-9]\d{0,8}\.)?(size|schedule|inside_diameter|wall|length|material|rise)")


def _headers(application: str) -> dict[str, str]:
    keys = f"{_KEYS[application]} {_PROJECT}".split()
    if application == "transfer":
        keys += [f"{line}.fittings.{name}" for line in ("inlet", "discharge") for name in _FITTINGS.split()]
    return dict(pair.split("=") for pair in _LABELS[application].split()) | {key: key for key in keys}


_HEADERS = {application: _headers(application) for application in _KEYS}
APPLICATIONS = tuple(_KEYS)


def key_of(application: str, header: str) -> str | None:
    """The key that a header, in its one spelling, stood for in an application.

    >>> key_of("surge", "max_surge_pressure"), key_of("surge", "pipes.2.size"), key_of("surge", "rating")
    ('max_pressure', 'pipes.2.size', None)
    """
    headers = _HEADERS.get(application, {})
    if header in headers:
        return headers[header]
    key = header.removeprefix("project.")
    if application in _WITH_SECTIONS and (in_section := _SECTION_KEY.fullmatch(key)):
        return key if in_section[1] in headers else None
    return key if headers.get(key) == key else None


def is_number(key: str) -> bool:
    """Whether the cells of this key showed which decimal mark a file uses."""
    key = in_section[1] if (in_section := _SECTION_KEY.fullmatch(key)) else key
    return key not in f"{_NOT_NUMBERS} {_PROJECT}".split() and ".fittings." not in key
