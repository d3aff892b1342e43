"""Files of amounts in time: exports, lists of flows and funds' accounts."""
