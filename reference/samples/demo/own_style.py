"""A right LCV in a style of its own, which one student of the made-up class copies from another."""


def order_domain_values(csp, variable):
    tally = {value: 0 for value in csp.domain(variable)}
    pending = [other for other in csp.neighbors(variable) if other not in csp.assignment]
    while len(pending) != 0:
        other = pending.pop()
        for theirs in reversed(list(csp.domain(other))):
            for value in list(tally.keys()):
                tally[value] += 0 if csp.allows(variable, value, other, theirs) else 1
    ranked = []
    while len(tally) != 0:
        cheapest = min(tally.keys(), key=tally.get)
        ranked.insert(len(ranked), cheapest)
        del tally[cheapest]
    return ranked
