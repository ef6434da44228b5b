"""Pressure logs in closed form, so that the right answer is known without the engine."""

from pathlib import Path

import numpy as np

import hydrowiz

# 600 m of 100 mm bore. Steel with a 5 mm wall carries a wave at about 1,330 m/s.
PIPE = {"inside_diameter": "100 mm", "wall": "5 mm", "length": "600 m"}


def ring(times, start, period, size, *, kept=0.8, square=False):
    """A swing that starts at `start` with a move of `size`, and keeps this share of its size each period."""
    cycles = np.maximum(times - start, 0) / period
    wave = np.sin(2 * np.pi * cycles)
    return size * kept**cycles * (np.sign(wave) if square else wave)


def noisy(values, deviation, seed=0):
    return values + np.random.default_rng(seed).normal(0, deviation, len(values))


def write_log(times, values, name="log.csv", unit="bar"):
    rows = (f"{time:.6f},{value:.5f}" for time, value in zip(times.tolist(), values.tolist(), strict=True))
    Path(name).write_text("\n".join([f"Time (s),Pressure ({unit})", *rows]), "utf-8")
    return name


def hammer_log(size=6.0, period=1.85, level=10.0, **shape):
    """A square wave that starts at 4 s."""
    times = np.arange(0, 4 + 9 * period, period / 80)
    return write_log(times, noisy(level + ring(times, 4, period, size, square=True, **shape), 0.05))


def diagnosed(name, **answers):
    return hydrowiz.calc("diagnose", {"trace": name, **answers}, units="metric")


def cause(result):
    return result["recommended"]["cause"]
