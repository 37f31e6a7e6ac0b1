"""A run over 100 files and over 1,000."""
import os
import shutil

import inputs
from timing import row, seconds, table, time_and_peak


def run():
    table("Batches", "`run`", "100 files", "1,000 files", "ratio of times", "ratio of peaks")
    for count in 100, 1000:
        os.mkdir(str(count))
        for k in range(count):
            inputs.write_gsf(f"{count}/{k}.gsf", inputs.turned_map(200) * (1 + k / count), 1e-6)
    for job, plot in ("with plots", "yes"), ("without", "no"):
        with open("recipe", "w", encoding="ascii") as file:
            file.write(f"plot = {plot}\n[rough]\nlc = 80um\nparameters = height\nlimit = Sa<1um\n")
        runs = []
        for folder in "100", "1000":
            runs.append(time_and_peak("run", "recipe", folder, "-o", "out"))
            shutil.rmtree("out")
        row(job, *(f"{seconds(time)}, {peak / 1e6:.0f} MB" for time, peak in runs),
            *(f"{large / small:.1f}" for small, large in zip(*runs)))
