"""How money grows with time: rates, growth laws and day counts."""
