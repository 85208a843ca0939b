"""What the times of a list mean together."""
