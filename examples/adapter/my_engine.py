"""The instructor's engine.py."""


class Engine:
    def __init__(self, network):
        self.network = network

    def narrow(self, x, y):
        values, fits = self.network.values, self.network.fits
        lost = {a for a in values[x] if not any(fits(x, a, y, b) for b in values[y])}
        values[x] -= lost
        return bool(lost)

    def propagate(self, arcs=None):
        links = self.network.links
        waiting = [(x, y) for x in links for y in links[x]] if arcs is None else list(arcs)
        while waiting:
            x, y = waiting.pop()
            if self.narrow(x, y):
                if not self.network.values[x]:
                    return False
                waiting += [(z, x) for z in links[x]]
        return True

    def next_variable(self, chosen):
        values = self.network.values
        return min((x for x in values if x not in chosen), key=lambda x: len(values[x]))

    def best_values(self, x, chosen):
        network = self.network
        rivals = [(y, b) for y in network.links[x] if y not in chosen for b in network.values[y]]

        def ruled_out(a):
            return sum(not network.fits(x, a, y, b) for y, b in rivals)

        return sorted(network.values[x], key=ruled_out)

    def search(self, chosen):
        network = self.network
        if len(chosen) == len(network.values):
            return chosen
        x = self.next_variable(chosen)
        for a in self.best_values(x, chosen):
            if all(network.fits(x, a, y, chosen[y]) for y in network.links[x] if y in chosen):
                network.choose(x, a, chosen)
                if self.search(chosen):
                    return chosen
                del chosen[x]
        return None
