"""Asking a worker for a task's cases, and judging what comes back."""
