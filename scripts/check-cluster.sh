#!/usr/bin/env bash
# Checks that Spark and GNU parallel give what one process gives. Needs spark-submit, parallel and python3 on the PATH.
# Usage: scripts/check-cluster.sh [GRAMMAR SENTENCES]
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
grammar=${1:-$root/examples/telescope.gr}
sentences=${2:-$work/corpus.sen}
if [ $# -lt 2 ]; then
  { "$root/earley" generate "$grammar" -n 3000 --seed 1; printf '\nno parse here\ncaf\351 \200\nKim sleeps\n'; } > "$sentences"
fi

"$root/parse2" "$grammar" "$sentences" --jobs 1 > "$work/one.par" 2> /dev/null
parallel --pipe --keep-order -N 100 --quote "$root/parse2" "$grammar" --jobs 1 < "$sentences" 2> /dev/null | cmp - "$work/one.par"
echo "GNU parallel gives the same"

"$root/parse2" "$grammar" "$sentences" --json > "$work/one.json" 2> /dev/null
SPARK_LOCAL_IP=127.0.0.1 spark-submit --master 'local-cluster[2,1,1024]' --conf spark.ui.enabled=false \
  "$root/examples/spark/parse_corpus.py" "$grammar" "$sentences" "$work/spark" "$root/parse2" > "$work/log" 2>&1 ||
  { tail -n 40 "$work/log"; exit 1; }
cat "$work"/spark/part-* | python3 -c '
import json, sys
answers = [json.loads(line) for line in sys.stdin]
assert all(answer.pop("sentence").split() == answer["words"] for answer in answers), "an answer has lost its sentence"
assert answers == [json.loads(line) for line in open(sys.argv[1])], "the answers differ"
print(f"Spark gives the same {len(answers)} answers")' "$work/one.json"
