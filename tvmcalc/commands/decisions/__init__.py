"""Plans in phases, and comparisons."""
