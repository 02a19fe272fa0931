"""The sentence under each plot. It says what was measured, and no more than that."""

from harness.common.text import listing
from harness.experiments.study import Runs, number

NOTHING = "No run gave a result, so there is nothing to compare."


def mean_in_words(runs: Runs, measure: str) -> str:
    mean = runs.mean(measure)
    return "no result" if mean is None else "at least " * bool(runs.gave_up) + number(mean)


def compared(where: str, unit: str, measure: str, rivals: dict[str, Runs]) -> str:
    """Who needed how much, from the least to the most."""
    means = {
        name: mean for name, runs in rivals.items() if (mean := runs.mean(measure)) is not None
    }
    if not means:
        return NOTHING
    first, *others = sorted(means, key=means.__getitem__)
    text = f"{where}, {first} took {mean_in_words(rivals[first], measure)} {unit} on average"
    against = [
        f"{mean_in_words(rivals[name], measure)} for {name}"
        + _ratio(rivals[first], rivals[name], measure)
        for name in others
    ]
    text += f", against {listing(against)}" if against else ""
    failed = [name for name in rivals if name not in means]
    return text + (f"; {listing(failed)} gave no result." if failed else ".")


def trend(where: str, what: str, measure: str, steps: dict[str, Runs]) -> str:
    """How a mean changed from the first step to the last, and where it peaked if elsewhere."""
    means = {step: mean for step, runs in steps.items() if (mean := runs.mean(measure)) is not None}
    if not means:
        return NOTHING

    def at(step: str) -> str:
        return f"{mean_in_words(steps[step], measure)} at {step}"

    first, last, peak = next(iter(means)), list(means)[-1], max(means, key=means.__getitem__)
    if first == last:
        return f"{where}, {what} was {at(first)}."
    text = f"{where}, {what} went from {at(first)} to {at(last)}"
    text += _ratio(steps[first], steps[last], measure)
    is_between = means[peak] > max(means[first], means[last])
    return text + (f", with a peak of {at(peak)}." if is_between else ".")


def _ratio(base: Runs, other: Runs, measure: str) -> str:
    """Left out where a mean is only a bound."""
    low, high = base.mean(measure), other.mean(measure)
    if not low or not high or base.gave_up or other.gave_up or high < 1.05 * low:
        return ""
    return f" ({high / low:,.{int(high < 10 * low)}f} times as much)"
