"""What one cell means, and how the faults of cells are reported."""
