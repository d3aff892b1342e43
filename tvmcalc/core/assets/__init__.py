"""Securities, and assets that depreciate."""
