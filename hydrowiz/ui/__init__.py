"""The wizard: its state, which the full-screen pages and the plain prompts share, and those two faces."""
