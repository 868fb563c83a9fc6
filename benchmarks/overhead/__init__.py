"""What the service costs beside the simulations, as ratios to peers measured in the same run."""
