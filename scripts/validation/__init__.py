"""The long sweeps behind the manual's validation figures. `scripts/validate.py` runs them."""
