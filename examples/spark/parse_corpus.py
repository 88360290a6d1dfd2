"""Parses a corpus on a Spark cluster, and keeps each answer with its sentence.

    spark-submit parse_corpus.py GRAMMAR SENTENCES OUTPUT_FOLDER [PARSE2]

Every worker needs Node and the program PARSE2, by default the parse2 on its PATH. The output has one JSON object a
line: what `parse2 --json` prints, with the sentence added and the line counted in the whole corpus.
"""

import json
import os
import subprocess
import sys
import tempfile

from pyspark import SparkContext, SparkFiles

grammar, sentences, output, *rest = sys.argv[1:]
program = rest[0] if rest else "parse2"


def parse_partition(numbered):
    rows = list(numbered)
    command = [program, SparkFiles.get(os.path.basename(grammar)), "--json", "--jobs", "1"]
    with tempfile.TemporaryFile() as lines:
        lines.writelines(f"{text}\n".encode() for text, _ in rows)
        lines.seek(0)
        refused = False
        with subprocess.Popen(command, stdin=lines, stdout=subprocess.PIPE) as parser:
            for printed in parser.stdout:
                answer = json.loads(printed)
                refused |= answer.get("failure", {}).get("kind") == "limit"
                # Blank lines get no answer, so the line number pairs the two.
                text, index = rows[answer["line"] - 1]
                yield json.dumps({**answer, "line": index + 1, "sentence": text}, ensure_ascii=False)
    # A sentence past a limit sets the status too, but has its answer.
    if parser.returncode != int(refused):
        raise RuntimeError(f"{program} ended with status {parser.returncode}")


with SparkContext(appName="earley-fsa") as context:
    context.addFile(grammar)
    corpus = context.textFile(sentences, 2 * context.defaultParallelism)
    corpus.zipWithIndex().mapPartitions(parse_partition).saveAsTextFile(output)
