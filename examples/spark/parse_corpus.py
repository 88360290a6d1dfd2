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
from collections.abc import Iterable, Iterator

from pyspark import SparkFiles
from pyspark.sql import SparkSession

grammar, sentences, output, *rest = sys.argv[1:]
program = rest[0] if rest else "parse2"


def parse_partition(numbered: Iterable[tuple[bytearray, int]]) -> Iterator[str]:
    rows = list(numbered)
    command = [program, SparkFiles.get(os.path.basename(grammar)), "--json", "--jobs", "1"]
    with tempfile.TemporaryFile() as lines:
        lines.writelines(bytes(raw) + b"\n" for raw, _ in rows)
        lines.seek(0)
        refused = False
        with subprocess.Popen(command, stdin=lines, stdout=subprocess.PIPE) as parser:
            for printed in parser.stdout:
                answer = json.loads(printed)
                refused |= answer.get("failure", {}).get("kind") in ("limit", "input")
                # Blank lines get no answer, so the line number pairs the two.
                raw, index = rows[answer["line"] - 1]
                sentence = raw.decode(errors="replace")
                yield json.dumps({**answer, "line": index + 1, "sentence": sentence}, ensure_ascii=False)
    # A sentence past a limit, or not in UTF-8, sets the status too, but has its answer.
    if parser.returncode != int(refused):
        raise RuntimeError(f"{program} ended with status {parser.returncode}")


with SparkSession.builder.appName("earley-fsa").getOrCreate() as session:
    context = session.sparkContext
    context.addFile(grammar)
    session.conf.set("spark.sql.files.minPartitionNum", 2 * context.defaultParallelism)
    session.conf.set("spark.sql.files.openCostInBytes", 4096)
    # As a string, a line would hide its bytes that are not UTF-8, and be parsed as other words.
    lines = session.read.text(sentences).selectExpr("cast(value as binary)")
    lines.rdd.map(lambda row: row[0]).zipWithIndex().mapPartitions(parse_partition).saveAsTextFile(output)
