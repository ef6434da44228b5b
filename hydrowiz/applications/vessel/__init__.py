"""The vessel pick that surge, pulsation, suction, thermal and accumulator share."""
