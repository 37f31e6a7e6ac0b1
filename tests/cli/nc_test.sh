#!/usr/bin/env bash
# NC output as LinuxCNC's interpreter reads it.
# shellcheck source=tests/cli/harness.sh
. "$(dirname "$0")/harness.sh"

need_interpreter() { command -v rs274 >/dev/null || skip 'rs274 is not installed (./bootstrap peers)'; }

# Each move that a program makes: its kind, and its numbers.
moves() {
    printf 'T1 P1 D0\nT2 P2 D0\n' >tools.tbl
    rs274 -g -t tools.tbl "$1" >canon.txt 2>&1 </dev/null || { tail -n 3 canon.txt >&2 && return 1; }
    grep -aoE '(STRAIGHT_FEED|ARC_FEED|STRAIGHT_TRAVERSE|SELECT_PLANE)\(.*\)' canon.txt | tr '(),' '   '
}

test_linuxcnc_runs_each_kind_of_path() {
    need_interpreter
    local job points
    for job in 'groove --design @datasets/roll.design --feed 30um --rpm 5 --points 1000' \
        'xzb --design sphere:r=-20mm --aperture 20mm --kappa 0.2deg --feed 10um --rpm 900' \
        'xzb --design sphere:r=20mm --aperture 20mm --nose 1mm --feed 10um --rpm 900' \
        'spiral datasets/sine.stl --radii 2mm,0.3mm --use all'; do
        points=$(eval "asperity path $job -o path.nc --json" | jq .results.points.value)
        [ "$(moves path.nc | grep -c STRAIGHT_FEED)" = "$points" ]
    done
}

test_header_footer_letters_and_decimals_are_the_users() {
    asperity path xzb --design sphere:r=20mm --aperture 2mm --nose 1mm --feed 10um --rpm 900 -o path.nc \
        --header 'O12|G71' --footer M2 --axes YW --decimals 3
    [ "$(head -n 2 path.nc | xargs)" = 'O12 G71' ]
    [ "$(tail -n 1 path.nc)" = M2 ]
    grep -q '^G1 Y0.000 W0.000 F' path.nc
}

# Feeds must end at the same places plus the offset, which is given in the program's unit.
is_shifted() {
    asperity shift "$1" --by "1.5$2,-0.25$2,0.125$2" --unit "$2" -o shifted.nc
    grep -av '^O' "$1" >before.nc
    grep -av '^O' shifted.nc >after.nc
    moves before.nc >before.txt
    moves after.nc | paste before.txt - | awk '
        function off(i, by) { return ($(NF / 2 + i) - $i - by) ^ 2 > 3e-8 }
        BEGIN { a = 1.5; b = -0.25; c = 0.125 }
        /PLANE_XY/ { a = 1.5; b = -0.25; c = 0.125 }
        /PLANE_XZ/ { a = 0.125; b = 1.5; c = -0.25 }
        /PLANE_YZ/ { a = -0.25; b = 0.125; c = 1.5 }
        $1 != $(NF / 2 + 1) { wrong++ }
        $1 == "STRAIGHT_FEED" { feeds++; wrong += off(2, 1.5) + off(3, -0.25) + off(4, 0.125) }
        $1 == "ARC_FEED" { feeds++; wrong += off(2, a) + off(3, b) + off(4, a) + off(5, b) + off(6, 0) + off(7, c) }
        END { exit wrong || !feeds }'
}

test_a_shifted_program_makes_the_same_moves_plus_the_offset() {
    need_interpreter
    is_shifted datasets/arcs.nc mm
}

test_real_programs_are_shifted_or_refused_for_a_true_reason() {
    need_interpreter
    [ -n "${ASPERITY_CORPUS:-}" ] || skip 'ASPERITY_CORPUS is not set'
    local name nc=$ASPERITY_CORPUS/nc
    for name in cds.ngc arcspiral.ngc flower_mold.nc QUAD-A.tap smiley.nc; do
        is_shifted "$nc/$name" in
    done
    is_shifted "$nc/tort.ngc" mm
    exits 1 'an expression for a coordinate' shift "$nc/3D_Chips.ngc" --by 1mm,1mm,1mm -o refused.nc
    exits 1 'line 5 has G52, a change of frame' shift "$nc/slow_tool_servo.nc" --by 1mm,1mm,1mm -o refused.nc
    [ ! -e refused.nc ]
}

test_the_tutorials_loop_lowers_the_form_error_tenfold() {
    awk '/^`/ && length() <= 5 { inside = !inside; next } inside' "$SOURCE_DIR/doc/compensation.md" >tutorial.sh
    # shellcheck source=/dev/null
    . ./tutorial.sh
    [ "$(asperity form first.csv --design @datasets/lens.design --json | jq '.results.PV.value > 2e-7')" = true ]
    asperity form second.csv --design @datasets/lens.design --limit 'PV<20nm'
}

run_tests
