"""Which rows are flights to plan."""
