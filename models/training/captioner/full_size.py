"""Exports a captioner of the default model's size with random weights, to measure time and memory.

From models/training: python -m captioner.full_size FOLDER
"""

import argparse
from pathlib import Path

import torch
from tokenizers import Tokenizer, decoders, models

from .architecture import END, FULL, FULL_VOCABULARY, create
from .export import export


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path)
    torch.set_num_threads(1)
    torch.manual_seed(0)
    words = [f"Ġw{number}" for number in range(FULL_VOCABULARY - 1)] + [END]
    vocabulary = Tokenizer(models.BPE({word: number for number, word in enumerate(words)}, []))
    vocabulary.decoder = decoders.ByteLevel()
    export(create(FULL, vocabulary), parser.parse_args().out)


if __name__ == "__main__":
    main()
