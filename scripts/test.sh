#!/usr/bin/env bash
# For `make test`: runs every test, and ends by saying what could not be run. Arguments go to `go test`.
set -euo pipefail
cd "$(dirname "$0")/.."

FRONTAGE_TEST_SKIPS=$(mktemp)
export FRONTAGE_TEST_SKIPS
trap 'rm -f "$FRONTAGE_TEST_SKIPS"' EXIT

status=0
go_test() { xargs go test -count=1 -timeout=30m "$@"; }
if [ -n "${RACE:-}" ]; then
  # The detector slows these packages' real towns tenfold. The API's tests run the same code under it.
  arithmetic='/bench|/internal/(engine/(plan|method|appraisal|survey|measure/centrality)|geo|ingest|layer/glb|pinned|report)'
  # These tests of the API are long for the same reason, and share no more between goroutines than its others do.
  long='^Test(StoresOfEveryRelease|AStudyOfGrowth|EachOfNewportsAreas|ThePapersUsesUnderOtherNames|StockCases|LeicestersRegister)'
  go list ./... | grep -Ev "$arithmetic" | go_test -race -skip "$long" "$@" || status=1
  go list ./... | grep -E "$arithmetic" | go_test "$@" || status=1
  go_test -run "$long" "$@" <<<./internal/api || status=1
else
  go_test "$@" <<<./... || status=1
fi
if [ -n "$HAS_NODE" ]; then
  FRONTAGE_BIN=$PWD/bin/frontage npm --prefix web test || status=1
else
  echo "Node.js 20.19 or later is not installed, so the web page is not tested" >>"$FRONTAGE_TEST_SKIPS"
  [ -z "${CI:-}" ] || status=1
fi

if [ -s "$FRONTAGE_TEST_SKIPS" ]; then
  echo
  echo "SOME TESTS WERE SKIPPED:"
  sort -u "$FRONTAGE_TEST_SKIPS" | sed 's/^/  - /'
fi
exit "$status"
