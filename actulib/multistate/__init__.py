"""multistate."""
