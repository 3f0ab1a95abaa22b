#!/bin/sh
# Checks a project, inverts it and prints its global totals by year: `sh examples/command-line.sh CONFIG OUT`.
# In a checkout, set FLUXFIELD="node dist/cli.js".
set -e
${FLUXFIELD:=npx fluxfield} check "$1"
$FLUXFIELD invert "$1" --out "$2"
grep -E '^(region|global,[0-9]{4}),' "$2/totals.csv"
