"""Cash flows and yields."""
