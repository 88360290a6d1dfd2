"""The teacher of the English model: a span parser over RoBERTa's word vectors.

    teacher.py train MODEL TREES        learns from trees, one a line
    teacher.py label MODEL FILE.sen...  writes FILE.mrg for each file that has none yet

RoBERTa is the one in spaCy's en_core_web_trf, and stays as it is.
"""

import random
import re
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

import numpy as np
import spacy
import torch
from spacy.tokens import Doc
from torch import Tensor, nn
from torch.optim.swa_utils import AveragedModel, get_ema_multi_avg_fn

EPOCHS = 12
BATCH_WORDS = 320
LONGEST = 80
CHAINS = 64
# A span is worth a bracket if it is a phrase with at least this probability.
THRESHOLD = 0.45
SPELLINGS = {"-LRB-": "(", "-RRB-": ")"}
CLITIC = re.compile(r"[.,;:!?)%]|n['’]t|['’](s|re|ve|d|ll|m)", re.IGNORECASE)

Chain = tuple[str, ...]
"""The labels of all phrases over one span, from the top down."""


@dataclass
class Tree:
    words: list[str]
    tags: list[str]
    chains: dict[tuple[int, int], Chain]


def read_tree(line: str) -> Tree:
    tree = Tree([], [], {})
    opened: list[tuple[str, int]] = []
    for tag, word, label in re.findall(r"\((\S+) ([^\s()]+)\)|\((\S+)|\)", line):
        if word:
            tree.words.append(word)
            tree.tags.append(tag)
        elif label:
            opened.append((re.split("[-=]", label)[0], len(tree.words)))
        else:
            name, start = opened.pop()
            span = (start, len(tree.words))
            if opened:
                tree.chains[span] = (name, *tree.chains.get(span, ()))
    return tree


class Encoder:
    """RoBERTa in 8-bit integers. A word's vector is the mean of its pieces'."""

    def __init__(self) -> None:
        self.nlp = spacy.load("en_core_web_trf", enable=["transformer"])
        layers = self.nlp.get_pipe("transformer").model.walk()
        for shim in (shim for layer in layers for shim in layer.shims):
            torch.ao.quantization.quantize_dynamic(shim._model, {nn.Linear}, inplace=True)

    def document(self, tokens: list[str]) -> Doc:
        """RoBERTa was trained on running text, so the blanks are put where they would be."""
        words = [SPELLINGS.get(token, token) for token in tokens]
        blanks = [word not in ("(", "$") and not CLITIC.fullmatch(after) for word, after in zip(words, words[1:])]
        return Doc(self.nlp.vocab, words=words, spaces=[*blanks, False])

    def vectors(self, sentences: list[list[str]]) -> Tensor:
        """For sentences of one length."""
        rows = []
        for document in self.nlp.pipe(map(self.document, sentences), batch_size=len(sentences)):
            pieces = document._.trf_data.last_hidden_layer_state
            sums = np.add.reduceat(pieces.data, np.cumsum(pieces.lengths) - pieces.lengths)
            rows.append(sums / pieces.lengths[:, None])
        return torch.tensor(np.stack(rows), dtype=torch.float32)


class SpanParser(nn.Module):
    """Scores each word's tags, and each span's chains from the positions at its ends. Chain 0 is no phrase."""

    def __init__(self, chains: list[Chain], tags: list[str], width: int = 256, state: int = 160) -> None:
        super().__init__()
        self.chains, self.tags = chains, tags
        self.project = nn.Sequential(nn.LayerNorm(768), nn.Dropout(0.2), nn.Linear(768, width))
        self.border = nn.Parameter(torch.randn(width))
        self.dropout = nn.Dropout(0.25)
        self.context = nn.LSTM(width, state, num_layers=2, bidirectional=True, batch_first=True, dropout=0.3)
        self.ends = nn.Linear(2 * state + 2 * width, 2 * state)
        self.chain_scores = nn.Linear(state, len(chains))
        self.tag_scores = nn.Linear(2 * state + width, len(tags))

    def forward(self, vectors: Tensor) -> tuple[Tensor, Tensor]:
        border = self.border.expand(len(vectors), 1, -1)
        words = self.dropout(torch.cat([border, self.project(vectors), border], dim=1))
        states = self.dropout(self.context(words)[0])
        forward, backward = states.chunk(2, dim=2)
        positions = torch.cat([forward[:, :-1], backward[:, 1:], words[:, :-1], words[:, 1:]], dim=2)
        as_start, as_end = self.ends(positions).chunk(2, dim=2)
        starts, ends = spans_of(vectors.shape[1])
        chain_scores = self.chain_scores((as_start[:, starts] + as_end[:, ends]).relu())
        return chain_scores, self.tag_scores(torch.cat([states, words], dim=2)[:, 1:-1])


def spans_of(length: int) -> tuple[np.ndarray, np.ndarray]:
    return np.triu_indices(length + 1, 1)


def batches_of(sentences: list[list[str]], words: int) -> Iterator[list[int]]:
    """The numbers of sentences that are equally long, in a random order within a length."""
    order = sorted(range(len(sentences)), key=lambda at: (len(sentences[at]), random.random()))
    for length, same in groupby(order, key=lambda at: len(sentences[at])):
        numbers, size = list(same), max(1, words // length)
        yield from (numbers[at : at + size] for at in range(0, len(numbers), size))


def train(trees: list[Tree]) -> SpanParser:
    usual = Counter(chain for tree in trees for chain in tree.chains.values()).most_common(CHAINS - 1)
    model = SpanParser([(), *(chain for chain, _ in usual)], sorted({tag for tree in trees for tag in tree.tags}))
    number_of = {chain: number for number, chain in enumerate(model.chains)}
    sentences = [tree.words for tree in trees]
    encoder = Encoder()
    examples: dict[int, tuple[Tensor, Tensor, Tensor]] = {}
    for batch in batches_of(sentences, BATCH_WORDS):
        for at, vectors in zip(batch, encoder.vectors([sentences[at] for at in batch])):
            chains = [trees[at].chains.get(span, ()) for span in zip(*spans_of(len(vectors)))]
            numbers = [number_of.get(chain, number_of.get(chain[:1], 0)) for chain in chains]
            examples[at] = (vectors, torch.tensor(numbers), torch.tensor([*map(model.tags.index, trees[at].tags)]))

    average = AveragedModel(model, multi_avg_fn=get_ema_multi_avg_fn(0.996))
    optimizer = torch.optim.Adam(model.parameters(), lr=1.5e-3, betas=(0.9, 0.98), fused=True)
    loss_of = nn.CrossEntropyLoss(reduction="sum")
    for epoch in range(EPOCHS):
        batches = list(batches_of(sentences, BATCH_WORDS))
        random.shuffle(batches)
        for batch in batches:
            vectors, *answers = map(torch.stack, zip(*(examples[at] for at in batch)))
            losses = [loss_of(own.flatten(0, 1), right.flatten()) for own, right in zip(model(vectors), answers)]
            optimizer.zero_grad()
            (sum(losses) / BATCH_WORDS).backward()
            nn.utils.clip_grad_norm_(model.parameters(), 3)
            optimizer.step()
            average.update_parameters(model)
        print(f"teacher: epoch {epoch + 1} of {EPOCHS}", file=sys.stderr)
    return average.module.eval()


def bracket(model: SpanParser, words: list[str], chain_scores: Tensor, tag_scores: Tensor) -> str:
    """The tree whose phrases exceed the threshold by the most in all, by CKY."""
    length = len(words)
    chances = chain_scores.softmax(dim=1).numpy()
    gain = np.zeros((length + 1, length + 1))
    chain, split = np.zeros_like(gain, dtype=int), np.zeros_like(gain, dtype=int)
    gain[spans_of(length)] = 1 - chances[:, 0] - THRESHOLD
    chain[spans_of(length)] = 1 + chances[:, 1:].argmax(axis=1)
    best = gain.clip(min=0)
    for width in range(2, length + 1):
        starts = np.arange(length - width + 1)
        middles = starts[:, None] + np.arange(1, width)
        totals = best[starts[:, None], middles] + best[middles, starts[:, None] + width]
        best[starts, starts + width] += totals.max(axis=1)
        split[starts, starts + width] = starts + 1 + totals.argmax(axis=1)
    tags = tag_scores.argmax(dim=1).tolist()

    def write(start: int, end: int) -> str:
        if end - start == 1:
            text = f"({model.tags[tags[start]]} {words[start]})"
        else:
            text = f"{write(start, split[start, end])} {write(split[start, end], end)}"
        labels = model.chains[chain[start, end]] if gain[start, end] > 0 or end - start == length else ()
        return "".join(f"({label} " for label in labels) + text + ")" * len(labels)

    return f"(ROOT {write(0, length)})\n"


@torch.no_grad()
def label(model: SpanParser, files: list[Path]) -> None:
    encoder = Encoder()
    for file in files:
        if file.with_suffix(".mrg").exists():
            continue
        sentences = [line.split() for line in file.read_text("utf-8").splitlines()]
        trees = [""] * len(sentences)
        for batch in batches_of(sentences, BATCH_WORDS):
            for at, *scores in zip(batch, *model(encoder.vectors([sentences[at] for at in batch]))):
                trees[at] = bracket(model, sentences[at], *scores)
        # A run that is cut off must leave no file that looks finished.
        file.with_suffix(".part").write_text("".join(trees), "utf-8")
        file.with_suffix(".part").rename(file.with_suffix(".mrg"))


def main(command: str, model_file: str, *files: str) -> None:
    random.seed(1)
    torch.manual_seed(1)
    torch.set_flush_denormal(True)
    if command == "train":
        trees = map(read_tree, Path(files[0]).read_text("utf-8").splitlines())
        torch.save(train([tree for tree in trees if len(tree.words) <= LONGEST]), model_file)
    else:
        torch.set_num_threads(1)
        label(torch.load(model_file, weights_only=False), [Path(file) for file in files])


if __name__ == "__main__":
    main(*sys.argv[1:])
