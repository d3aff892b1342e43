"""From trees to values."""
