"""A recorded call, made into the steps that the player shows."""
