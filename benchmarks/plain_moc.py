"""The baseline: one plain-Python, 40-reach run of the 50,000 in³ reference case to its first peak."""

from __future__ import annotations

import math

from hydrowiz.units import si


def first_peak(reaches: int = 40) -> tuple[float, int]:
    """The peak in psig, and the steps that it took."""
    length, speed, area = 1200 * si.FOOT, 4200 * si.FOOT, math.pi / 4 * (7.981 * si.INCH) ** 2
    start, exponent, volume = 114.7 * si.PSI, 1.2, 50_000 * si.CUBIC_INCH
    dt, b, r = length / speed / reaches, si.WATER_DENSITY * speed / area, 0.0
    p, q = [start] * (reaches + 1), [7.7 * si.FOOT * area] * (reaches + 1)
    gas, constant, steps = volume, start * volume**exponent, 0
    while q[-1] > 0:
        new_p, new_q = p[:], q[:]
        for i in range(1, reaches):
            plus = p[i - 1] + b * q[i - 1] - r * q[i - 1] * abs(q[i - 1])
            minus = p[i + 1] - b * q[i + 1] + r * q[i + 1] * abs(q[i + 1])
            new_p[i], new_q[i] = (plus + minus) / 2, (plus - minus) / (2 * b)
        new_q[0] = (start - p[1] + b * q[1] - r * q[1] * abs(q[1])) / b
        plus, flow = p[-2] + b * q[-2] - r * q[-2] * abs(q[-2]), q[-1]
        for _ in range(3):
            left = gas - dt * (q[-1] + flow) / 2
            pressure = constant / left**exponent
            flow += (plus - b * flow - pressure) / (b + exponent * pressure / left * dt / 2)
        gas -= dt * (q[-1] + flow) / 2
        new_p[-1], new_q[-1] = plus - b * flow, flow
        p, q, steps = new_p, new_q, steps + 1
    return p[-1] / si.PSI - 14.7, steps
