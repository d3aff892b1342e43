"""The calculator's own: solve and eval."""
