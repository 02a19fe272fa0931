def bad(p, u, a):
    s, f = p.assignment, p.allows
    return (v for v in p.neighbors(u) if v in s and not f(u, a, v, s[v]))


def adj(p, u):
    s = p.assignment
    return [v for v in p.neighbors(u) if v not in s]


def is_complete(csp):
    return len(csp.assignment) == len(csp.variables)


def is_consistent(csp, variable, value):
    return not any(1 for _ in bad(csp, variable, value))


def backtracking_search(csp):
    p = csp
    o, w = [], dict.fromkeys(p.variables, 0)
    while w:  # max cardinality order
        u = max(w, key=w.get)
        o.append(u)
        del w[u]
        for v in p.neighbors(u):
            if v in w: w[v] += 1
    n, i = len(o), 0
    k = [0] * n
    while 0 <= i < n:
        u = o[i]
        p.unassign(u)
        d, j = p.domain(u), k[i]
        while j < len(d) and not is_consistent(p, u, d[j]): j += 1
        if j == len(d):
            k[i] = 0
            i -= 1
        else:
            p.assign(u, d[j])
            k[i] = j + 1
            i += 1
    return dict(p.assignment) if i == n else None


def revise(csp, xi, xj):
    f, A, B = csp.allows, csp.domain(xi), csp.domain(xj)
    r = [a for a in A if any(f(xi, a, xj, b) for b in B)]
    if len(r) == len(A): return False
    csp.set_domain(xi, r)
    return True


def ac1(csp):
    E = csp.arcs()
    while all(map(csp.domain, csp.variables)):
        if not sum(revise(csp, *e) for e in E): return True
    return False


def ac3(csp, arcs=None):
    q = list(dict.fromkeys(csp.arcs() if arcs is None else arcs))
    z = set(q)
    for e in q:
        z.remove(e)
        if not revise(csp, *e): continue
        u, v = e
        if not csp.domain(u): return False
        t = [(w, u) for w in csp.neighbors(u) if w != v and (w, u) not in z]
        q += t
        z.update(t)
    return True


def forward_check(csp, variable):
    for v in adj(csp, variable): revise(csp, v, variable)
    return all(map(csp.domain, csp.variables))


def select_unassigned_variable(csp):
    s = csp.assignment
    return min((u for u in csp.variables if u not in s),
               key=lambda u: (len(csp.domain(u)), -len(adj(csp, u))))


def order_domain_values(csp, variable):
    u, f = variable, csp.allows
    t = [(v, b) for v in adj(csp, u) for b in csp.domain(v)]
    return sorted(csp.domain(u), key=lambda a: sum(not f(u, a, v, b) for v, b in t))


def mac_search(csp):
    p, st = csp, []
    ok = ac3(p)
    while ok or st:
        if ok:
            if is_complete(p): return dict(p.assignment)
            u = select_unassigned_variable(p)
            a = order_domain_values(p, u)[0]
            st.append((u, a))
            p.begin_transaction()
            p.assign(u, a)
        else:  # other branch: u != a
            u, a = st.pop()
            p.rollback()
            p.prune(u, a)
        ok = bool(p.domain(u)) and ac3(p, [(v, u) for v in adj(p, u)])
    return None


def count_conflicts(csp, variable, value):
    return sum(1 for _ in bad(csp, variable, value))


def min_conflicts(csp, max_steps, rng):
    p, V, s = csp, csp.variables, csp.assignment
    D = p.initial_domain
    t = 0
    while True:
        for u in V: p.assign(u, rng.choice(D(u)))
        g = {u: set(bad(p, u, s[u])) for u in V}
        lo, idle = len(V) + 1, 0
        while True:
            c = [u for u in V if g[u]]
            if not c: return dict(s)
            if t >= max_steps: return None
            if len(c) < lo: lo, idle = len(c), 0
            if idle >= 200 + 3 * len(V): break  # restart
            t += 1
            idle += 1
            u = rng.choice(c)
            a = min(D(u), key=lambda a: (count_conflicts(p, u, a), rng.random()))
            p.assign(u, a)
            for v in g[u]: g[v].remove(u)
            g[u] = set(bad(p, u, a))
            for v in g[u]: g[v].add(u)
