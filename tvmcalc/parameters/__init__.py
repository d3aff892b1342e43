"""What a calculation takes: each parameter described once, read by its kind, and bound once."""
