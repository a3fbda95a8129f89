"""CPU time, block cost and memory of an object in `pd -batch`. Arguments are as for harness.render,
except that sampled inputs loop."""

from dataclasses import dataclass

import harness

STAGE_RATE = 48000
BLOCK_MICROSECONDS = 1e6 * harness.PD_BLOCK / STAGE_RATE
REPEATS = 3


def cpu_seconds(text, inputs=(), seconds=20, messages=(), arrays=None, rate=harness.RATE, copies=1,
                libraries=()):
    """The least of a few runs, less that of the same patch without the object."""
    def once(count):
        patch = harness.Patch(rate)
        harness.build(patch, text, inputs, messages, arrays, count, loop=True)
        return patch.run(seconds, libraries)[1]
    return min(once(copies) for _ in range(REPEATS)) - min(once(0) for _ in range(REPEATS))


def command_seconds(command, empty_command=None):
    """The same for another program, less the cost of `empty_command`."""
    def least(words):
        return min(harness.timed(words)[1] for _ in range(REPEATS))
    return least(command) - (least(empty_command) if empty_command else 0)


@dataclass
class Meter:
    """Block costs are shares of a 64-sample block at 48 kHz."""
    mean: float
    percentile: float
    largest: float
    kilobytes: float


def meter(text, inputs=(), marks=(60,), messages=(), arrays=None, copies=1):
    """One Meter for the time up to each of `marks`, in seconds."""
    patch = harness.Patch(STAGE_RATE)
    harness.build(patch, text, inputs, messages, arrays, copies, loop=True)
    name = patch.receiver(patch.add("meter~"))
    patch.at(0, name, "denormals")  # the harder case: Pd without flush-to-zero
    for seconds in marks:
        patch.at(seconds, name, "bang")
    lines, _ = patch.run(marks[-1])
    rows = [[float(word) for word in line.split()[1:]] for line in lines if line[:6] == "METER "]
    return [Meter(*(cost / BLOCK_MICROSECONDS for cost in row[:3]), row[3]) for row in rows]


def block_cost(text, inputs=(), messages=(), arrays=None):
    """The 99.9th percentile over 60 s, messages included."""
    return meter(text, inputs, messages=messages, arrays=arrays)[0].percentile


def kilobytes_each(text, inputs=(), seconds=1, copies=10):
    """The memory that each further object takes, after playing for so long."""
    one, many = (meter(text, inputs, (seconds,), copies=count)[0].kilobytes
                 for count in (1, 1 + copies))
    return (many - one) / copies
