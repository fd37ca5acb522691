#!/usr/bin/env bash
# Runs each fuzz target for the given time, such as 3m.
set -euo pipefail
cd "$(dirname "$0")/.."

git grep -oE '^func Fuzz\w+' -- '*_test.go' | while IFS=': ' read -r file _ target; do
  echo "== $target in $(dirname "$file")"
  # Shrinking each new input would otherwise take most of the time.
  go test -run='^$' -fuzz="^$target\$" -fuzztime="$1" -fuzzminimizetime=10x "./$(dirname "$file")"
done
