"""Node states as farms and wards have them, simulated for `compare` and for `exact`."""
