"""What a bench does to the capture of a display that works. Each gives None where it does not apply."""

from __future__ import annotations

from bisect import bisect_left
from random import Random
from statistics import median_low

from cases import Case, probed, shorter_period
from recordings import DATA, REGISTER_SELECTS, SELECTS, Recording
from waves import PICOSECONDS, Wave, driven

MOST_UNRELATED_EDGES = 10_000
SHARED_BURSTS = 60


def clean(recording: Recording, random: Random) -> Case:
    return Case("as it is", probed(recording, recording.waves, random), recording.period, recording.end)


def skew(recording: Recording, random: Random) -> Case:
    period = shorter_period(recording, random)
    waves = {line: wave.delayed(random.randrange(period)) for line, wave in recording.waves.items()}
    return Case("up to a sample of skew", probed(recording, waves, random), period, recording.end + period)


def some_edges(wave: Wave, share: float, random: Random) -> list[int]:
    return random.sample(wave.edges, max(1, round(share * len(wave.edges))))


def crosstalk(recording: Recording, random: Random) -> Case:
    waves, period = probed(recording, recording.waves, random), shorter_period(recording, random)
    lines = list(waves)
    pairs = [*zip(lines, lines[1:]), *zip(lines[1:], lines)]
    source, victim = random.choice([pair for pair in pairs if len(waves[pair[0]].edges) >= 10] or pairs)
    share = random.uniform(0.02, 0.2)
    times = some_edges(waves[source], share, random) if waves[source].edges else []
    waves[victim] = waves[victim].flipped(time + after for time in times for after in (0, period))
    return Case(f"{share:.0%} of the edges of {source} on {victim}", waves, period, recording.end + period,
                lines=[victim])


def ringing(recording: Recording, random: Random) -> Case:
    waves, period = probed(recording, recording.waves, random), shorter_period(recording, random, least=2)
    line, share = random.choice(recording.strobes), random.uniform(0.02, 0.5)
    times = some_edges(waves[line], share, random)
    waves[line] = waves[line].flipped(time + after for time in times for after in (period, 2 * period))
    return Case(f"{share:.0%} of the edges of {line}", waves, period, recording.end + 2 * period, lines=[line])


def part(recording: Recording, random: Random, what: str, start: int, end: int) -> Case:
    waves = {line: wave.between(start, end) for line, wave in recording.waves.items()}
    return Case(what, probed(recording, waves, random), recording.period, end - start,
                start="running" if start else "idle")


def late_start(recording: Recording, random: Random) -> Case:
    pulses = recording.pulses()
    at = int(len(pulses) * random.uniform(0.2, 0.6))
    start = random.randint(pulses[at][0], max(pulses[at][1], pulses[at + 1][0]))
    return part(recording, random, f"from strobe {at} of {len(pulses)}", start, recording.end)


def cut_end(recording: Recording, random: Random) -> Case:
    pulses = recording.pulses()
    at = int(len(pulses) * random.uniform(0.6, 0.95))
    end = random.randint(pulses[at][0], pulses[min(at + 1, len(pulses) - 1)][1])
    return part(recording, random, f"to strobe {at} of {len(pulses)}", 0, end)


def square(cycle: int, duty: float, end: int, random: Random) -> Wave:
    rises = range(random.randint(1, cycle), end - cycle, cycle)
    return Wave(0, [time for rise in rises for time in (rise, rise + int(cycle * duty))])


def uart(bit: int, end: int, random: Random) -> Wave:
    changes, time = [(0, "1")], random.randint(bit, 100 * bit)
    while time < end:
        for byte in f"t={random.randrange(10000)} ok\r\n".encode():
            for level in "0" + f"{byte:08b}"[::-1] + "1":
                changes.append((time, level))
                time += bit
        time += random.randint(1, max(200 * bit, 200 * end // MOST_UNRELATED_EDGES))
    return driven(changes).between(0, end)


def unrelated(recording: Recording, random: Random) -> Case:
    second, end = PICOSECONDS["s"], recording.end
    fastest = max(2 * end // MOST_UNRELATED_EDGES, 8 * recording.period)
    others = {
        "UART": uart(max(second // random.choice([9600, 115200]), 2 * recording.period), end, random),
        "PWM": square(max(second // random.choice([490, 980, 25000]), fastest), random.uniform(0.2, 0.8), end, random),
        "clock": square(int(fastest * random.uniform(1, 3)), 0.5, end, random),
    }
    chosen = random.sample(list(others), random.randint(1, len(others)))
    waves = {**recording.waves, **{name: others[name] for name in chosen}}
    return Case(" and ".join(chosen), probed(recording, waves, random), recording.period, end)


def free_moments(recording: Recording) -> list[int]:
    """Times at which the display ignores the bus."""
    if recording.is_spi:
        select = recording.waves.get("CS1", Wave(0))
        return [time for time in select.edges if select.level(time)]
    return sorted({end for _, end in recording.pulses()
                   if all(recording.waves[line].level(end) == recording.idle_level(line)
                          for line in recording.strobes)})


def shared_bus(recording: Recording, random: Random) -> Case | None:
    free = free_moments(recording)
    if not free or not (recording.data or recording.is_spi):
        return None
    # The host pauses to serve the other device, so no interval of the display's gets shorter.
    moments = sorted(random.sample(free, min(len(free), SHARED_BURSTS)))
    step, steps = 8 * recording.period, 32
    pause = step * (steps + 4)
    waves = {line: Wave(wave.first, [time + pause * bisect_left(moments, time) for time in wave.edges])
             for line, wave in recording.waves.items()}
    bursts = [[moment + pause * count + step * (at + 2) for at in range(steps)] for count, moment in enumerate(moments)]
    for line in recording.data or ["DB7"]:
        # An even number of flips leaves the line as the display's driver had it.
        flips = [time for burst in bursts for time in random.sample(burst[1::2], 2 * random.randint(2, 6))]
        waves[line] = waves[line].flipped(flips)
    if recording.is_spi:
        waves["DB6"] = waves["DB6"].flipped(time for burst in bursts for time in burst)
    end = recording.end + pause * len(moments)
    return Case(f"{len(moments)} bursts", probed(recording, waves, random), recording.period, end)


def any_order(recording: Recording, random: Random, width: int) -> Case | None:
    if len(recording.data) != width:
        return None
    order = recording.data
    while order in (recording.data, recording.data[::-1]):
        order = random.sample(recording.data, width)
    shuffled = iter(order)
    lines = [next(shuffled) if line in order else line for line in probed(recording, recording.waves, random)]
    return Case(" ".join(order), {line: recording.waves[line] for line in lines}, recording.period, recording.end)


def order_of_4(recording: Recording, random: Random) -> Case | None:
    return any_order(recording, random, 4)


def order_of_8(recording: Recording, random: Random) -> Case | None:
    return any_order(recording, random, 8)


def undersampling(recording: Recording, random: Random) -> Case:
    usual = median_low(end - start for start, end in recording.pulses())
    period = max(1, round(usual * random.uniform(1.2, 4) / 1000)) * 1000
    what = f"every {period // 1000} ns, for strobes of {usual // 1000} ns"
    return Case(what, probed(recording, recording.waves, random), period, recording.end)


def eight_channels(recording: Recording, random: Random) -> Case | None:
    if recording.data != DATA:
        return None
    controls = [line for line in recording.waves if line in recording.strobes + REGISTER_SELECTS + SELECTS]
    room = 8 - len(controls)
    data = random.choice([DATA[:room], DATA[-room:]])
    missing = [line for line in DATA if line not in data]
    waves = probed(recording, {line: recording.waves[line] for line in controls + data}, random)
    return Case(f"without {' '.join(missing)}", waves, recording.period, recording.end, True, missing)
