def is_complete(csp):
    """Say whether every variable is assigned."""
    raise NotImplementedError
