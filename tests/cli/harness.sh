# shellcheck shell=bash
# Sourced by each *_test.sh, which defines test_* functions and ends with run_tests.
# Each test runs in an empty folder, stops at its first failing command, and is reported as TAP.
: "${ASPERITY:?the program to test}" "${BUILD:?the build folder}" "${SOURCE_DIR:?the source folder}"

asperity() { "$ASPERITY" "$@"; }

# exits STATUS WORDS ARGUMENT...: the program ends so, and says WORDS on stderr.
exits() {
    local wanted=$1 words=$2 status=0
    shift 2
    asperity "$@" >stdout 2>stderr || status=$?
    cat stderr
    [ "$status" = "$wanted" ]
    grep -qF -- "$words" stderr
}

# holds FILTER ARGUMENT...: the jq filter is true of the JSON. near(x; t) tests a result or a number.
holds() {
    local filter=$1
    shift
    asperity "$@" --json >stdout
    jq -e "def near(\$x; \$t): ((.value? // .) - \$x | fabs) <= \$t; $filter" stdout ||
        { jq -c .results,.warnings stdout && false; }
}

run_tests() {
    local name folder status
    for name in $(compgen -A function test_); do
        folder=$(mktemp -d)
        (
            set -eo pipefail
            trap 'echo "line $LINENO: $BASH_COMMAND"' ERR
            cd "$folder"
            ln -s "$SOURCE_DIR/datasets" datasets
            "$name"
        ) >"$folder.log" 2>&1
        status=$?
        if [ "$status" = 0 ]; then
            echo "ok - $name"
        elif [ "$status" = 77 ]; then
            echo "ok - $name # SKIP $(tail -n 1 "$folder.log")"
        else
            echo "not ok - $name"
            tail -n 12 "$folder.log" | sed 's/^/# /'
        fi
        rm -rf "$folder" "$folder.log"
    done
}

skip() {
    echo "$1"
    exit 77
}
