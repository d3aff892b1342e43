"""Files and arrays with a problem in each row."""
