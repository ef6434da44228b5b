"""A whole piping system, through every event."""
