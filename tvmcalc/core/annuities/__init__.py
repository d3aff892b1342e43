"""The register equation, its solvers, and the factors of a textbook."""
