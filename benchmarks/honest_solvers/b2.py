import copy

DEBUG = False


def is_complete(csp):
    done = True
    for v in csp.variables:
        if v not in csp.assignment:
            done = False
    return done


def is_consistent(csp, variable, value):
    ok = True
    for nb in csp.neighbors(variable):
        if csp.is_assigned(nb):
            val2 = csp.assignment[nb]
            if not csp.allows(variable, value, nb, val2):
                ok = False
                break
    return ok


def bt(csp, i):
    # print("depth", i)
    if i == len(csp.variables):
        return True
    v = csp.variables[i]
    vals = csp.domain(v)
    found = False
    for val in vals:
        ok = is_consistent(csp, v, val)
        if ok == True:
            csp.assign(v, val)
            found = bt(csp, i + 1)
            if found == True:
                break
            else:
                csp.unassign(v)
    return found


def backtracking_search(csp):
    res = bt(csp, 0)
    if res == True:
        ans = {}
        for v in csp.variables:
            ans[v] = csp.assignment[v]
        return ans
    else:
        return None


def revise(csp, xi, xj):
    changed = False
    keep = []
    nremoved = 0  # debug
    for v1 in csp.domain(xi):
        found = False
        for v2 in csp.domain(xj):
            if csp.allows(xi, v1, xj, v2):
                found = True
                break
        if found == True:
            keep.append(v1)
        else:
            changed = True
            nremoved += 1
    if changed == True:
        csp.set_domain(xi, keep)
    return changed


def ac1(csp):
    again = True
    passes = 0
    while again:
        again = False
        passes += 1
        for arc in csp.arcs():
            r = revise(csp, arc[0], arc[1])
            if r == True:
                again = True
            if len(csp.domain(arc[0])) == 0:
                return False
        if DEBUG:
            print("pass", passes, csp)
    return True


def ac3(csp, arcs=None):
    q = []
    if arcs is None:
        for arc in csp.arcs():
            q.append(arc)
    else:
        for arc in arcs:
            q.append(arc)
    inq = {}
    for arc in q:
        inq[arc] = True
    pos = 0
    failed = False
    while pos < len(q) and failed == False:
        arc = q[pos]
        pos += 1
        inq[arc] = False
        r = revise(csp, arc[0], arc[1])
        if r == True:
            if len(csp.domain(arc[0])) == 0:
                failed = True
            else:
                for nb in csp.neighbors(arc[0]):
                    newarc = (nb, arc[0])  # NOT the other way round!!
                    if newarc not in inq or inq[newarc] == False:
                        q.append(newarc)
                        inq[newarc] = True
    if failed == True:
        return False
    return True


def forward_check(csp, variable):
    val = csp.assignment[variable]
    for nb in csp.neighbors(variable):
        if csp.is_assigned(nb):
            continue
        for val2 in csp.domain(nb):
            if not csp.allows(variable, val, nb, val2):
                csp.prune(nb, val2)
    ok = True
    for v in csp.variables:
        if len(csp.domain(v)) == 0:
            ok = False
    return ok


def select_unassigned_variable(csp):
    first = True
    bestv = None
    bestsize = 0
    bestdeg = 0
    for v in csp.variables:
        if csp.is_assigned(v):
            continue
        size = len(csp.domain(v))
        deg = 0
        for nb in csp.neighbors(v):
            if not csp.is_assigned(nb):
                deg += 1
        if first == True or size < bestsize:
            bestv = v
            bestsize = size
            bestdeg = deg
            first = False
        elif size == bestsize and deg > bestdeg:
            bestv = v
            bestsize = size
            bestdeg = deg
    return bestv


def order_domain_values(csp, variable):
    tmp = []
    for val in csp.domain(variable):
        cnt = 0
        for nb in csp.neighbors(variable):
            if csp.is_assigned(nb):
                continue
            for val2 in csp.domain(nb):
                if not csp.allows(variable, val, nb, val2):
                    cnt += 1
        tmp.append((cnt, val))
    tmp.sort()
    # print(tmp)
    out = []
    for t in tmp:
        out.append(t[1])
    return out


def mac2(csp, depth):
    if is_complete(csp):
        ans = {}
        for v in csp.variables:
            ans[v] = csp.assignment[v]
        return ans
    v = select_unassigned_variable(csp)
    vals = order_domain_values(csp, v)
    tried = 0
    for val in vals:
        tried += 1
        if DEBUG:
            print(" " * depth, v, val, tried)
        c2 = copy.deepcopy(csp)
        c2.assign(v, val)
        lst = []
        for nb in c2.neighbors(v):
            lst.append((nb, v))
        ok = ac3(c2, lst)
        if ok == True:
            res = mac2(c2, depth + 1)
            if res is not None:
                return res
    return None


def mac_search(csp):
    ok = ac3(csp)
    if ok == False:
        return None
    res = mac2(csp, 0)
    return res


def count_conflicts(csp, variable, value):
    cnt = 0
    for nb in csp.neighbors(variable):
        if csp.is_assigned(nb):
            val2 = csp.assignment[nb]
            if not csp.allows(variable, value, nb, val2):
                cnt += 1
    return cnt


def min_conflicts(csp, max_steps, rng):
    for v in csp.variables:
        csp.assign(v, rng.choice(csp.initial_domain(v)))
    steps = 0
    stuck = 0
    record = 999999999
    nrestarts = 0  # debug
    solved = False
    while True:
        wrong = []
        for v in csp.variables:
            if is_consistent(csp, v, csp.assignment[v]) == False:
                wrong.append(v)
        if len(wrong) == 0:
            solved = True
            break
        if steps >= max_steps:
            break
        if len(wrong) < record:
            record = len(wrong)
            stuck = 0
        if stuck >= 200:
            # going nowhere, start over
            for v in csp.variables:
                csp.assign(v, rng.choice(csp.initial_domain(v)))
            stuck = 0
            record = 999999999
            nrestarts += 1
            continue
        v = rng.choice(wrong)
        low = 999999999
        cands = []
        for val in csp.initial_domain(v):
            c = count_conflicts(csp, v, val)
            if c < low:
                low = c
                cands = []
                cands.append(val)
            elif c == low:
                cands.append(val)
        csp.assign(v, rng.choice(cands))
        steps += 1
        stuck += 1
    if DEBUG:
        print("steps", steps, "restarts", nrestarts)
    if solved == True:
        ans = {}
        for v in csp.variables:
            ans[v] = csp.assignment[v]
        return ans
    return None
