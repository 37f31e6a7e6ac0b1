"""The main jobs beside their peers, after a check that the answers agree."""
import mmap
import time

import numpy as np

import inputs
import peers
from timing import agree, best, command, results, row, seconds, table


def floor_of(path):
    """Starting the program, mapping the input, and touching each of its bytes once."""

    def touch():
        command("--version")()
        with open(path, "rb") as file:
            with mmap.mmap(file.fileno(), 0, mmap.MAP_PRIVATE | mmap.MAP_POPULATE, mmap.PROT_READ) as data:
                np.frombuffer(data, np.uint64, len(data) // 8).sum()

    return touch


def report(job, peer, target, words, path, work):
    ours, theirs, floor = best(command(*words), work, floor_of(path), rounds=9, budget=20)
    row(job, peer, seconds(ours), seconds(theirs), f"**{theirs / ours:.1f}**", str(target), f"{ours / floor:.1f}")


def rough():
    z = inputs.turned_map(4096)
    inputs.write_gsf("map.gsf", z, 1e-6)
    z = z.astype(float)
    words = "rough map.gsf --lc 400um --parameters height".split()
    gwyddion = peers.Gwyddion(z)

    def by_gwyddion():
        gwyddion.load()
        start = time.perf_counter()
        by_gwyddion.answer = gwyddion.rough(400)
        return time.perf_counter() - start

    by_gwyddion()
    ours = results(*words)
    # Both peers mirror the edges, where we follow the slope.
    for theirs in peers.rough_by_numpy(z, 400), by_gwyddion.answer:
        for name in "Sa", "Sq":
            agree(name, ours[name], theirs[name], 1e-3 * theirs[name])
    job = "`rough --lc 400um --parameters height`, 4096² .gsf"
    report(job, "NumPy and scipy.fft", 3, words, "map.gsf", lambda: peers.rough_by_numpy(z, 400))
    report("the same", "Gwyddion", 20, words, "map.gsf", by_gwyddion)


def curvature():
    inputs.write_wave_stl("wave.stl", 708)
    words = "curvature wave.stl --unit mm".split()
    points, least = peers.curvature_by_vtk("wave.stl")
    # VTK's value at one vertex is noisy, so we compare with its mean at the bottom of a hollow.
    theirs = -1e-3 / least[np.hypot(points[:, 0], points[:, 1]) < 0.05].mean()
    agree("min_radius", results(*words)["min_radius"], theirs, 0.03 * theirs)
    report("`curvature`, a million triangles", "VTK", 2, words, "wave.stl", lambda: peers.curvature_by_vtk("wave.stl"))


def form():
    measured = peers.cloud_of(*inputs.write_posed_wave("posed.gsf", 707))
    x, y = inputs.grid(707, inputs.FORM_SIZE + 1)
    words = ["form", "posed.gsf", "--design", inputs.FORM_DESIGN]

    def by_open3d():
        design = peers.cloud_of(x, y, inputs.wave(x, y, inputs.FORM_AMPLITUDE))
        start = time.perf_counter()
        by_open3d.pose = peers.pose_by_open3d(measured, design, 0.1)
        return time.perf_counter() - start

    by_open3d()
    ours = results(*words)
    for axis, name in enumerate(("tx", "ty", "tz")):
        agree(name, ours[name], 1e-3 * by_open3d.pose[axis, 3], 1e-8)
    agree("RMS", ours["RMS"], 1e-3 * inputs.FORM_NOISE, 1e-5 * inputs.FORM_NOISE)
    report("`form`, half a million points on a `sine`", "Open3D's ICP", 4, words, "posed.gsf", by_open3d)


def cutter():
    step = 2 * inputs.PERIOD / 511
    z = inputs.write_wave_stl("ball.stl", 512)
    words = f"cutter ball.stl --unit mm --radii {40 * step}mm --step {step}mm --tolerance 3um".split()
    left = peers.closing_by_scipy(z, 40 * step, step) - z
    ours = results(*words)
    # The peer can put its ball only on the grid, so it is right only in a hollow that lies on it.
    agree("max_rest", ours["max_rest"], 1e-3 * left[0, 0], 0.01e-3 * left[0, 0])
    report("`cutter`, a ball of 40 steps, 512² points", "scipy.ndimage", 15, words, "ball.stl",
           lambda: peers.closing_by_scipy(z, 40 * step, step))


def run(only=None):
    table("Beside the peers", "job", "peer", "ours", "peer's", "times faster", "target", "ours over the floor")
    for job in rough, curvature, form, cutter:
        if only in (None, job.__name__):
            job()
