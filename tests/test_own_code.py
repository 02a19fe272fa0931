"""Our code and the course's can be parsed from several threads at once."""

import gc
import time
from concurrent.futures import ThreadPoolExecutor

from harness.common.own_code import parsed


def test_a_collection_that_switches_threads_breaks_no_parse():
    def parse(depth):
        return parse(depth - 1) if depth else len(parsed("x = [[1], [2]]\n" * 200).body)

    def switch(phase, info):
        time.sleep(0)

    usual = gc.get_threshold()
    gc.set_threshold(200)
    gc.callbacks.append(switch)
    try:
        with ThreadPoolExecutor(4) as pool:
            assert set(pool.map(parse, range(20))) == {200}
    finally:
        gc.callbacks.remove(switch)
        gc.set_threshold(*usual)
    assert gc.isenabled()
