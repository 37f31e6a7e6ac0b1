"""Running the program, and timing it."""
import json
import os
import subprocess
import sys
import time

PROGRAM = os.path.abspath(sys.argv[1])


def best(*works, rounds=5, budget=8.0):
    """The least time of each. They take turns, so that a busy spell slows all alike.
    A work that returns a float has timed itself."""
    times, start = [[] for _ in works], time.perf_counter()
    while len(times[0]) < rounds and (len(times[0]) < 2 or time.perf_counter() - start < budget):
        for work, own in zip(works, times):
            before = time.perf_counter()
            taken = work()
            own.append(taken if isinstance(taken, float) else time.perf_counter() - before)
    return [min(own) for own in times]


def launch(words, before=()):
    done = subprocess.run([*before, PROGRAM, *map(str, words)], capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(f"asperity {' '.join(map(str, words))} failed: {done.stderr}")
    return done


def command(*words):
    return lambda: launch(words)


def results(*words):
    found = json.loads(launch([*words, "--json"]).stdout)
    return {name: entry["value"] for name, entry in found["results"].items()} | found["tables"]


def time_and_peak(*words):
    """Seconds, and bytes of its largest process. GNU time forks it, so Python's own do not count."""
    seconds, kilobytes = launch(words, ["/usr/bin/time", "-f", "%e %M"]).stderr.split()[-2:]
    return float(seconds), 1024 * int(kilobytes)


def agree(what, ours, theirs, tolerance):
    if not abs(ours - theirs) <= tolerance:
        sys.exit(f"{what}: we give {ours:g} and the peer {theirs:g}, over {tolerance:g} apart")


def table(title, *heads):
    print(f"\n## {title}\n")
    row(*heads)
    row(*["---"] * len(heads))


def row(*cells):
    print("| " + " | ".join(cells) + " |", flush=True)


def seconds(time):
    return f"{time * 1e3:.0f} ms" if time < 1 else f"{time:.2g} s" if time < 10 else f"{time:.0f} s"
