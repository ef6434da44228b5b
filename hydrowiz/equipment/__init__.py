"""Choosing a gas vessel.

`requirement` says what a duty asks, `vessels` and `design_volume` find the numbers, and the rest put them in words.
"""
