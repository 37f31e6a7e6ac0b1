#!/usr/bin/env bash
# The main job on datasets/, against the true values in its README.
# shellcheck source=tests/cli/harness.sh
. "$(dirname "$0")/harness.sh"

test_roughness_of_the_turned_flat() {
    holds '.results.Ra | near(12.79e-9; 0.13e-9)' rough datasets/turned.gsf --lc 80um --along x
    holds '(.results.Ra | near(0.3183e-6; 0.003e-6)) and (.settings.lc | near(0.8e-3; 1e-9))' \
        rough datasets/trace.csv
}

test_form_of_the_lens_and_its_residual() {
    holds '.results | (.RMS | near(5e-9; 0.15e-9)) and (.tx | near(0.5e-3; 1e-7))
           and (.rx | near(1; 0.001)) and .rz.value == null' \
        form datasets/lens.x3p --design @datasets/lens.design -o residual.x3p
    holds ".results | (.rms | near($(jq .results.RMS.value stdout); 1e-13)) and .missing.value > 0" \
        info residual.x3p
}

test_shear_angles_of_the_postures() {
    holds '[.tables.postures[].shear_angle * 100 | round] == [1200, 1800, 2300, 1800]' \
        shear datasets/postures.csv
}

test_least_radius_of_the_sine() {
    holds '(.results.min_radius | near(0.3166e-3; 0.006e-3))
           and (.tables.cutoffs[0].interference | near(29.99; 0.3))' \
        curvature datasets/sine.stl --cutoff 2mm
}

test_every_plot_comes_in_every_format() {
    local suffix job
    for suffix in png:PNG svg:'<svg' pdf:%PDF; do
        for job in 'info datasets/trace.csv' 'info datasets/sine.stl' 'rough datasets/trace.csv' \
            'rough datasets/turned.gsf' 'form datasets/lens.x3p --design sphere' \
            'cutter datasets/sine.stl --radii 1mm' 'path spiral datasets/sine.stl --radii 1mm' \
            'wavy --design @datasets/roll.design' 'servo datasets/servo.csv' 'shift datasets/arcs.nc --by 1mm,0mm,0mm' \
            'groove datasets/roll.sur' 'groove datasets/trace.csv' 'setting datasets/lens.x3p --design sphere' \
            'form datasets/trace.csv --design line' 'shear datasets/postures.csv' \
            'shear --uncut 1um --chip 3um --rake 5deg' 'curvature datasets/sine.stl --cutoff 1mm'; do
            rm -f plot.*
            eval "asperity $job --plot plot.${suffix%%:*}"
            head -c 200 plot.* | grep -qaF "${suffix#*:}"
            [ "$(wc -c <"plot.${suffix%%:*}")" -gt 8000 ]
        done
    done
    asperity plot datasets/lens.x3p --view 3d -o lens.png
    asperity plot datasets/lens.x3p -o flat.png
    [ "$(cksum <lens.png)" != "$(cksum <flat.png)" ]
}

test_datasets_are_what_their_recorded_commands_make() {
    local file
    mkdir made
    (cd made && "$SOURCE_DIR/datasets/make")
    for file in made/*.* made/tray/*; do
        holds ".results | [.[].value] as \$now | $(asperity info "datasets/${file#made/}" --json | jq -c '[.results[].value]')
               | [., \$now] | transpose | all(.[0] as \$was | .[1] | near(\$was; 1e-12 + 1e-6 * (\$was | fabs)))" info "$file"
    done
}

run_tests
