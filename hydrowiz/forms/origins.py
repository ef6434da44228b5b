"""Where a case's answers came from, beyond being typed."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

ASSUMED, CARRIED = "assumed", "carried over"  # the sources of answers that the wizard filled in itself


class Measurement(NamedTuple):
    """An answer that was measured, ASSUMED or CARRIED. The mark holds only while the answer still reads `value`."""

    value: str
    source: str


class Origins(NamedTuple):
    """By key: the answers that were not typed, and a fingerprint of each named file as it was when last saved."""

    measured: Mapping[str, Measurement] = {}
    fingerprints: Mapping[str, str] = {}

    def source_of(self, key: str, text: str) -> str:
        """Where the answer came from; empty if it was typed, or has been edited since."""
        measurement = self.measured.get(key)
        return measurement.source if measurement and measurement.value == text else ""

    def marking(self, marks: Mapping[str, Measurement]) -> Origins:
        """The same, with these marks too."""
        return self._replace(measured={**self.measured, **marks})
