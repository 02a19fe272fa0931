"""Where each mistake usually sits in a student's code: patterns for a line, the likeliest first."""

_ASKS = r"allows\(|is_satisfied\("
_PRUNES = r"\.(prune|remove|set_domain)\("
_QUEUES = r"\.(append|appendleft|add|put|extend)\("
_ASSIGNS = r"\.assign\("
_SORTS = r"\bsort|\bmin\(|\bmax\("
_DEGREE = r"neighbors\(|\.constraints\b"
_FOR_EMPTY = (r"len\(.*domain|not .*domain", _PRUNES, r"revise\(")

# By the name of a mistake, whichever task has it.
SUSPECTS = {
    "assumes-not-equal": (
        r"\.count\(",
        r"\bif (?!.*(len\(|True|False|None)).*[!=]=",
        r"\bif\b.*\bin\b.*domain",
    ),
    "swapped-values": (_ASKS,),
    "first-clash": (_PRUNES,),
    "first-removal-only": (_PRUNES,),
    "skips-after-removal": (_PRUNES,),
    "wrong-variable": (_PRUNES,),
    "initial-domain": (r"initial_domain",),
    "initial-domains": (r"initial_domain",),
    "one-value-left": (r"len\(",),
    "empty-domain": (r"len\(",),
    "misses-wipe-out": _FOR_EMPTY,
    "never-requeues": (_QUEUES, r"revise\("),
    "requeues-wrong-direction": (_QUEUES,),
    "empty-means-all": (r"\barcs\b(?!\()",),
    "no-tie-break": (_DEGREE, _SORTS, r"len\(.*[<>]|[<>].*len\("),
    "lowest-degree": (_SORTS, _DEGREE),
    "degree-first": (_SORTS, _DEGREE),
    "most-values": (_SORTS, r"len\(.*[<>]|[<>].*len\("),
    "most-constraining-first": (_SORTS,),
    "no-ordering": (_SORTS, r"\breturn\b"),
    "changes-problem": (_ASSIGNS, _PRUNES),
    "no-unassign": (r"unassign\(|rollback\(", _ASSIGNS),
    "keeps-prunings": (r"rollback\(|unassign\(", _ASSIGNS),
    "no-inference": (_ASSIGNS,),
    "only-forward-checks": (r"forward_check\(",),
    "tests-too-late": (r"is_consistent\(", _ASSIGNS),
    "step-limit": (r"[<>]=? *\w*(\d{3}|MAX|LIMIT)",),
}
