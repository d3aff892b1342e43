"""Each calculation's report as a Result: labels, roles, tables and charts."""
