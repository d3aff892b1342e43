"""Numerical tools that know no finance: roots, integrals, and the primitives of the formulas."""
