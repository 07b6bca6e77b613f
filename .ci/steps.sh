# Runs steps side by side, prints each one's output whole, and sums them up.
lanes=2
steps=()
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# With these, mocha leaves its counts for `sum_up`, and cannot pass by running less than it should.
MOCHA_FLAGS=(--reporter "$PWD/.ci/reporter.cjs" --fail-zero --forbid-only)

# step NAME COMMAND...: starts the command as soon as a lane is free. Its first failure ends it.
step() {
  while [ "$(jobs -pr | wc -l)" -ge "$lanes" ]; do wait -n; done
  local folder=$work/step-${#steps[@]}
  mkdir "$folder"
  steps+=("$1")
  printf '.. %s\n' "$1"
  (
    SECONDS=0
    (
      set -e
      export MOCHA_COUNTS=$folder/counts
      "${@:2}"
    ) >"$folder/output" 2>&1
    echo "$? $SECONDS" >"$folder/result"
    { flock 9 && printf '\n== %s\n' "$1" && cat "$folder/output"; } 9>"$work/printing"
  ) &
}

# Ends the run here unless every step so far succeeds.
require_success() {
  wait
  (sum_up) >/dev/null || sum_up
}

# Prints a line for each step and the total, and exits. A step that failed outside any test counts
# as one failure, so the total has none only if the whole run is good.
sum_up() {
  wait
  printf '\n== Summary\n'
  local at status seconds passed failed skipped verdict counts
  local all_passed=0 all_failed=0 all_skipped=0
  for at in "${!steps[@]}"; do
    status=1 seconds='?' passed=0 failed=0 skipped=0 verdict=ok counts=
    read -r status seconds <"$work/step-$at/result"
    if [ -f "$work/step-$at/counts" ]; then
      read -r passed failed skipped <"$work/step-$at/counts"
      counts=" ($passed passed, $failed failed, $skipped skipped)"
      [ "$passed" -gt 0 ] || status=1
    fi
    [ "$status" = 0 ] || [ "$failed" -gt 0 ] || failed=1
    [ "$failed" = 0 ] || verdict=FAILED
    printf '%-6s %4s s  %s%s\n' "$verdict" "$seconds" "${steps[at]}" "$counts"
    all_passed=$((all_passed + passed)) all_failed=$((all_failed + failed)) all_skipped=$((all_skipped + skipped))
  done
  printf '\n%s passed, %s failed, %s skipped\n' "$all_passed" "$all_failed" "$all_skipped"
  exit $((all_failed > 0))
}
