"""The mathematics: pure functions on frozen values, run inside `precision.precise()`."""
