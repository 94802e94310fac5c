"""How far `exact` can be believed: its intervals, and its links where there are none."""
