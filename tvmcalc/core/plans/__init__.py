"""Register problems joined end to end, with inflation."""
