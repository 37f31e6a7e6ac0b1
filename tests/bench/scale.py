"""Every command that has a size, at one size and at ten times that."""
import numpy as np

import inputs
from timing import best, command, launch, row, seconds, table

LENS = "asphere:r=12.5mm,k=-0.8"
ROLL = "wavy:roll=25mm,nose=0.1mm,depth=25um,hx=20um,hz=40um,waves=100,pitch=0.22mm"


def write_inputs(name, millions):
    side, count = round((millions * 1e6) ** 0.5), round(millions * 1e6)

    def synth(design, size, path, *options):
        launch(["synth", "--design", design, "--size", f"{size}mm", "--step", f"{size / (side - 1)}mm",
                "--noise", "5nm", "-o", f"{name}-{path}", *options])

    inputs.write_gsf(f"{name}-map.gsf", inputs.turned_map(side), 1e-6)
    inputs.write_posed_wave(f"{name}-posed.gsf", side)
    inputs.write_wave_stl(f"{name}-wave.stl", round((count / 2) ** 0.5))
    inputs.write_gsf(f"{name}-trace.gsf", inputs.turned_map(side).reshape(1, -1), 1e-7)
    synth(LENS, 8, "lens.x3p")
    synth(ROLL, 2, "roll.gsf", "--pose", "rz=3deg")
    time = np.arange(count // 10) / 1e4
    np.savetxt(f"{name}-servo.csv", np.c_[time, np.sin(50 * time), 0.99 * np.sin(50 * time - 0.01)], "%.6f", ",",
               header="time (s),x command (mm),x actual (mm)", comments="")
    with open(f"{name}-cuts.csv", "w", encoding="ascii") as file:
        file.write("uncut (um),chip (um),rake (deg)\n" + "1,4.6,-4\n" * (count // 100))
    with open(f"{name}-moves.nc", "w", encoding="ascii") as file:
        file.write("G21 G90\n" + "G1 X1.2345 Y2.3456 Z-0.1 F100\n" * (count // 10))


def jobs(name, millions):
    side = round((millions * 1e6) ** 0.5)
    return {
        "`info`": f"info {name}-map.gsf",
        "`convert`": f"convert {name}-map.gsf out.sur",
        "`plot`": f"plot {name}-map.gsf -o out.png",
        "`section`": f"section {name}-map.gsf --width {side // 2}um",
        "`rough`": f"rough {name}-map.gsf --lc 250um",
        "`rough`, features": f"rough {name}-map.gsf --lc 250um --parameters features",
        "`rough`, a profile": f"rough {name}-trace.gsf --lc 0.8mm",
        "`spectrum`": f"spectrum {name}-map.gsf",
        "`form`": f"form {name}-posed.gsf --design {inputs.FORM_DESIGN}",
        "`groove`": f"groove {name}-roll.gsf",
        "`setting`": f"setting {name}-lens.x3p --design {LENS}",
        "`locate`": f"locate {name}-lens.x3p --shape sphere",
        "`synth`": f"synth --design {LENS} --size 8mm --step {8 / side}mm --noise 5nm -o out.gsf",
        "`curvature`": f"curvature {name}-wave.stl",
        "`cutter`": f"cutter {name}-wave.stl --radii 1mm,0.3mm",
        "`path spiral`": f"path spiral {name}-wave.stl --radii 1mm",
        "`path groove`": f"path groove --design {ROLL} --feed 5um --rpm 5 --points {20000 * millions} -o out.nc",
        "`path xzb`": f"path xzb --design {LENS} --aperture 12mm --nose 0.5mm --feed 5um --rpm 1000 "
        f"--tolerance {1e-2 / millions**2}nm -o out.nc",
        "`servo`": f"servo {name}-servo.csv",
        "`shear`": f"shear {name}-cuts.csv",
        "`shift`": f"shift {name}-moves.nc --by 1mm,0,0 -o out.nc",
    }


def run():
    table("Scale", "command", "time", "with ten times as much", "ratio (target: 13)")
    write_inputs("small", 1)
    write_inputs("large", 10)
    for (job, small), large in zip(jobs("small", 1).items(), jobs("large", 10).values()):
        times = best(command(*small.split()), command(*large.split()), rounds=3)
        row(job, *map(seconds, times), f"{times[1] / times[0]:.1f}")
