"""Harder variants of the main jobs, memory, and plots."""
import os

import numpy as np

import inputs
from timing import agree, best, command, results, row, seconds, table, time_and_peak


def rough(path, *options):
    return ["rough", path, "--parameters", "height", "--lc", "400um", *options]


def write_maps():
    inputs.write_gsf("map.gsf", inputs.turned_map(4096), 1e-6)
    inputs.write_gsf("holes.gsf", inputs.turned_map(4096, holes=0.1), 1e-6)


def variants():
    table("Variants", "job", "time", "over the plain job")
    write_maps()
    inputs.write_gsf("prime.gsf", inputs.turned_map(4093), 1e-6)
    inputs.write_posed_wave("posed.gsf", 707)
    inputs.write_wave_stl("design.stl", 708, inputs.FORM_SIZE + 1, inputs.FORM_AMPLITUDE)
    inputs.write_gsf("small.gsf", inputs.turned_map(100), 1e-6)
    plain, form = rough("map.gsf"), ["form", "posed.gsf", "--design", inputs.FORM_DESIGN]
    on_stl = ["form", "posed.gsf", "--design", "design.stl:unit=mm"]
    sa = results(*plain)["Sa"]
    for words in rough("holes.gsf"), rough("prime.gsf"):
        agree("Sa", results(*words)["Sa"], sa, 1e-3 * sa)
    agree("RMS", results(*on_stl)["RMS"], results(*form)["RMS"], 1e-9)
    for job, words, base in (
        ("`rough` with 10 % holes", rough("holes.gsf"), plain),
        ("`--filter robust`", [*plain, "--filter", "robust"], plain),
        ("`--filter spline`", [*plain, "--filter", "spline"], plain),
        ("4093² points, a prime", rough("prime.gsf"), plain),
        ("`--lc 2mm`", [*plain, "--lc", "2mm"], plain),
        ("`--lc 25um`, too short for a coarser grid", [*plain, "--lc", "25um"], plain),
        ("the same with 10 % holes", rough("holes.gsf", "--lc", "25um"), plain),
        ("all the usual parameters", ["rough", "map.gsf", "--lc", "400um"], plain),
        ("`spectrum` of 4093² points, over 4096²", ["spectrum", "prime.gsf"], ["spectrum", "map.gsf"]),
        ("`form` on an STL of a million triangles, over the `sine`", on_stl, form),
    ):
        time, usual = best(command(*words), command(*base), rounds=3)
        row(job, seconds(time), f"{time / usual:.1f}")
    row("`info` on 100² points (target: 20 ms)", seconds(*best(command("info", "small.gsf"), rounds=30)), "")


def memory():
    table("Memory", "`rough --lc 400um --parameters height`", "time", "bytes a point (target: 24)")
    write_maps()
    inputs.write_gsf("huge.gsf", inputs.turned_map(10000), 1e-6)
    for job, side, words in (
        ("10,000² points", 10000, rough("huge.gsf")),
        ("4096² points", 4096, rough("map.gsf")),
        ("with holes, and `--ls 2.5um`", 4096, rough("holes.gsf", "--ls", "2.5um")),
        ("with holes, robust", 4096, rough("holes.gsf", "--filter", "robust")),
        ("with holes, spline", 4096, rough("holes.gsf", "--filter", "spline")),
        ("with `--plot`, which keeps three more maps", 4096, rough("map.gsf", "--plot", "a.png")),
    ):
        time, peak = min(time_and_peak(*words) for _ in range(2))
        row(job, seconds(time), f"{peak / side**2:.1f}")
    mesh_memory()


def mesh_memory():
    table("Ten million triangles", "command", "time", "peak")
    inputs.write_wave_stl("huge.stl", 2237)
    for words in ["curvature"], ["cutter", "--radii", "1mm,0.3mm"]:
        time, peak = time_and_peak(*words, "huge.stl")
        row(f"`{words[0]}`", seconds(time), f"{peak / 1e9:.1f} GB")


def plots():
    table("Plots of 4096² points of noise", "plot", ".png", ".svg", ".pdf")
    inputs.write_gsf("noise.gsf", np.random.default_rng(3).normal(0, 1e-8, (4096, 4096)), 1e-6)
    for job, words in (
        ("`plot`", ["plot", "noise.gsf", "-o"]),
        ("`plot --view 3d`", ["plot", "noise.gsf", "--view", "3d", "-o"]),
        ("`rough`, with its work", rough("noise.gsf", "--plot")),
    ):
        cells = []
        for path in "a.png", "a.svg", "a.pdf":
            (time,) = best(command(*words, path), rounds=3)
            cells.append(f"{seconds(time)}, {os.path.getsize(path) / 1e6:.2f} MB")
        row(job, *cells)
