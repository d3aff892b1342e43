"""Every calculation, as a plain function from typed values to a typed report."""
