#!/usr/bin/python3
"""Times reading at two sizes, and text against pandas.read_csv. Usage: reading.py ASPERITY"""
import os
import subprocess
import sys
import tempfile
import time

import pandas


def best_time(work):
    times = []
    for _ in range(3):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def asperity(*arguments):
    subprocess.run([sys.argv[1], *arguments], check=True, capture_output=True)


PANDAS = {
    "csv": {"comment": "#", "header": None},
    "xyz": {"comment": "#", "header": None, "sep": " "},
    "profile.csv": {"comment": "#"},
}

with tempfile.TemporaryDirectory() as folder:
    print("format       1M points  10M points  ratio  pandas / ours")
    for suffix in ["gsf", "sur", "x3p", "tif", "sdf", "stl", *PANDAS]:
        path = os.path.join(folder, "sample." + suffix)
        times = []
        for points in (1e6, 1e7):
            side = round((points / (2 if suffix == "stl" else 1)) ** 0.5)
            size = f"{points:.0f}um,0" if suffix == "profile.csv" else f"{side}um"
            asperity("synth", "--design", "plane", "--noise", "50nm", "--step", "1um", "--size", size, "-o", path)
            times.append(best_time(lambda: asperity("info", path)))
        line = f"{suffix:12} {times[0]:7.3f} s  {times[1]:8.3f} s  {times[1] / times[0]:5.1f}"
        if suffix in PANDAS:
            line += f"  {best_time(lambda: pandas.read_csv(path, **PANDAS[suffix])) / times[1]:5.1f}"
        print(line, flush=True)
        os.remove(path)
