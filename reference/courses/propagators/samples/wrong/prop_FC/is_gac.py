"""Is GAC under another name."""

from propagators import prop_GAC

MISTAKES = ["prop_FC.looks-too-far"]


def prop_FC(csp, newVar=None):
    return prop_GAC(csp, newVar)
