"""Making cases. The kit gets none of this, but for what shrinking needs."""
