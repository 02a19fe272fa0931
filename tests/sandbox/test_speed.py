"""The yardstick, under clocks of every grain."""

from types import SimpleNamespace

import pytest

from harness.common.errors import SandboxError
from harness.sandbox import meter, speed

SLOWNESS = 0.7


@pytest.fixture
def machine(monkeypatch):
    """One whose time passes only by work, and whose CPU clock moves by `step`."""
    state = SimpleNamespace(now=0.0037, step=None)

    def thread_time():
        state.now += 1e-6
        return state.now // state.step * state.step

    def work(size, placed):
        state.now += SLOWNESS * speed.STANDARD_SECONDS

    monkeypatch.setattr(speed, "time", SimpleNamespace(thread_time=thread_time))
    monkeypatch.setattr(meter, "time", SimpleNamespace(monotonic=lambda: state.now))
    monkeypatch.setattr(speed, "_queens", work)
    for name in ("slowness", "clock_step"):
        monkeypatch.setattr(speed, name, speed.cache(getattr(speed, name).__wrapped__))
    return state


@pytest.mark.parametrize("step", [1e-9, 1e-6, 0.001, 0.004, 0.01, 0.015625])
def test_the_same_work_is_charged_the_same_by_any_clock(machine, tmp_path, step):
    machine.step, done = step, 0.0
    assert speed.clock_step() == pytest.approx(step, abs=3e-6)
    assert speed.slowness() == pytest.approx(SLOWNESS, abs=0.011)
    link = SimpleNamespace(
        scratch=str(tmp_path),
        cpu_seconds=lambda: done // step * step,
        memory_bytes=lambda: 0,
        is_waiting=lambda: False,
        processor=lambda: None,
    )
    counting = meter.Meter(link, 60, 512)
    for _ in range(100):  # three standard seconds
        machine.now += 0.03 * SLOWNESS
        done += 0.03 * SLOWNESS
        assert counting.exceeded(60, 0) is None
    assert counting.restart() / speed.slowness() == pytest.approx(3, rel=0.03)


def test_a_clock_that_stands_still_is_the_graders_error(machine, monkeypatch):
    machine.step = 10**6
    monkeypatch.setattr(speed, "MAX_READINGS", 100)
    with pytest.raises(SandboxError, match="does not move"):
        speed.slowness()
