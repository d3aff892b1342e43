"""Text to typed values: numbers, expressions, registers, options, lines, dates and flows."""
