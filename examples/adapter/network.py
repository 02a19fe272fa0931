"""The made-up course's own class. Students keep their assignment in a dict of their own."""


class Network:
    def __init__(self, values):
        self.values = values  # a set for each variable
        self.links = {name: {} for name in values}

    def link(self, x, y, test):
        self.links[x].setdefault(y, []).append(test)
        self.links[y].setdefault(x, []).append(lambda b, a: test(a, b))

    def fits(self, x, a, y, b):
        return all(test(a, b) for test in self.links[x][y])

    def choose(self, name, value, chosen):
        chosen[name] = value
