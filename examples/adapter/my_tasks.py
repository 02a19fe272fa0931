"""Five built-in tasks, on the methods of a solver class over the course's own Network."""

from cspgrade import Adapter

adapter = Adapter(assign="network.Network.choose", words={"csp.domain": "network.values"})


@adapter.builds
def build(domains, constraints, assignment):
    from engine import Engine
    from network import Network

    network = Network({name: set(values) for name, values in domains.items()})
    for x, y, rule in constraints:
        network.link(x, y, rule)
    engine = Engine(network)
    engine.given = assignment  # kept here for the calls below
    return engine


@adapter.reads
def read(engine):
    return engine.network.values, engine.given


adapter.task("revise", function="engine.Engine.narrow")
adapter.task("ac3", function="engine.Engine.propagate")
mrv = adapter.task("select_unassigned_variable", function="engine.Engine.next_variable")
lcv = adapter.task("order_domain_values", function="engine.Engine.best_values")
search = adapter.task("backtracking_search", function="engine.Engine.search")


@mrv.calls
@search.calls
def with_the_assignment(engine, *, method):
    return method(engine, engine.given)


@lcv.calls
def for_one_variable(engine, x):
    return engine.best_values(x, engine.given)
