"""Parameters from test logs, with their uncertainty; and DST-style test sequences."""
