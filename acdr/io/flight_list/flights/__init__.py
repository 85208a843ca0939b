"""Making flights of the rows."""
