"""Synthetic inputs, computed here and not by Asperity. Lengths are in mm unless a name says so."""
import numpy as np
from scipy.spatial.transform import Rotation

AMPLITUDE, PERIOD = 0.5, 2.5
SINE = f"sine:amplitude={AMPLITUDE}mm,period={PERIOD}mm,period-y={PERIOD}mm"

# A shallower wave, as an interferometer can measure, and where it lies.
FORM_AMPLITUDE = 0.05
FORM_DESIGN = f"sine:amplitude={FORM_AMPLITUDE}mm,period={PERIOD}mm,period-y={PERIOD}mm"
FORM_SIZE, FORM_NOISE = 7.0, 2e-5
FORM_TURN = Rotation.from_euler("xyz", [0.3, -0.2, 2], degrees=True).as_matrix()
FORM_SHIFT = np.array([0.08, -0.05, 0.01])


def wave(x, y, amplitude=AMPLITUDE):
    return -amplitude * np.cos(2 * np.pi * x / PERIOD) * np.cos(2 * np.pi * y / PERIOD)


def grid(side, size):
    line = np.linspace(-size / 2, size / 2, side)
    return np.meshgrid(line, line)


def write_gsf(path, metres, step, origin=0.0):
    ny, nx = metres.shape
    header = (
        f"Gwyddion Simple Field 1.0\nXRes = {nx}\nYRes = {ny}\nXReal = {nx * step!r}\n"
        f"YReal = {ny * step!r}\nXOffset = {origin!r}\nYOffset = {origin!r}\n"
        "XYUnits = m\nZUnits = m\n"
    ).encode()
    with open(path, "wb") as file:
        file.write(header + bytes(4 - len(header) % 4))
        metres[::-1].astype("<f4").tofile(file)


def write_stl(path, x, y, z):
    points = np.stack([x, y, z], axis=-1).astype("<f4")
    a, b, c, d = points[:-1, :-1], points[:-1, 1:], points[1:, 1:], points[1:, :-1]
    corners = np.stack([a, b, c, a, c, d], axis=2).reshape(-1, 3, 3)
    records = np.zeros(len(corners), [("normal", "<f4", 3), ("at", "<f4", (3, 3)), ("", "<u2")])
    records["at"] = corners
    with open(path, "wb") as file:
        file.write(bytes(80) + np.uint32(len(records)).tobytes())
        records.tofile(file)


def turned_map(side, holes=0.0):
    """In metres, at 1 µm: a tilt, waviness, marks every 20 µm, and noise."""
    random = np.random.default_rng(1)
    x = np.arange(side, dtype=np.float32)
    z = random.standard_normal((side, side), dtype=np.float32) * np.float32(5e-9)
    z += 1e-9 * x + 20e-9 * np.sin(2 * np.pi * x / 20)
    z += (0.5e-9 * x + 30e-9 * np.cos(2 * np.pi * x / 2048))[:, None]
    if holes:
        z[random.random((side, side), dtype=np.float32) < holes] = np.nan
    return z


def posed_wave(side):
    """The heights of the moved design over an even grid, with noise."""
    x, y = grid(side, FORM_SIZE)
    z = np.zeros_like(x)
    for _ in range(8):
        own = (np.stack([x, y, z], axis=-1) - FORM_SHIFT) @ FORM_TURN
        z += wave(own[..., 0], own[..., 1], FORM_AMPLITUDE) - own[..., 2]
    return x, y, z + np.random.default_rng(2).normal(0, FORM_NOISE, z.shape)


def write_posed_wave(path, side):
    x, y, z = posed_wave(side)
    write_gsf(path, z * 1e-3, FORM_SIZE / (side - 1) * 1e-3, -FORM_SIZE / 2 * 1e-3)
    return x, y, z


def write_wave_stl(path, side, size=2 * PERIOD, amplitude=AMPLITUDE):
    x, y = grid(side, size)
    z = wave(x, y, amplitude)
    write_stl(path, x, y, z)
    return z
