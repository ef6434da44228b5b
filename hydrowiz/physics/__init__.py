"""Pure functions in SI. Pressures are absolute."""
