"""Many problems at once: the core's formulas on NumPy arrays, with a bound on the error of each answer."""
