"""Exports SmolVLM's published weights into the layout that its makers publish for transformers.js.

The sentence model goes beside it, so that the folder holds all that a download from the hub does.

From models/training: python -m captioner.smolvlm [--recipe like-hub] FOLDER
"""

import argparse
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

import torch
from huggingface_hub import snapshot_download

from .architecture import SETTINGS, Part, hub
from .idefics3 import export_graphs
from .quantise import RECIPES, Recipe

# Names and revisions are those of src/captioner/catalogue.ts.
MODEL = "HuggingFaceTB/SmolVLM-256M-Instruct"
REVISION = "d039ab0d4b9311b617e8ffec1d06c8464364aeb3"
SENTENCE_MODEL = "Xenova/all-MiniLM-L6-v2"
SENTENCE_REVISION = "751bff37182d3f1213fa05d7196b954e230abad9"


def fetch() -> Path:
    return Path(snapshot_download(MODEL, revision=REVISION, allow_patterns=["*.json", "*.txt", "*.safetensors"]))


def load(saved: Path) -> Part:
    return hub.AutoModelForImageTextToText.from_pretrained(saved, dtype=torch.float32).eval()


def export(saved: Path, out: Path, quantise: Recipe) -> None:
    """`saved` holds any Idefics3 model and its processor."""
    (out / "onnx").mkdir(parents=True, exist_ok=True)
    for name in [*SETTINGS, "processor_config"]:
        shutil.copyfile(saved / f"{name}.json", out / f"{name}.json")
    # metaseal would prefer a 4-bit decoder that the other recipe had left.
    (out / "onnx" / "decoder_model_merged_q4.onnx").unlink(missing_ok=True)
    with TemporaryDirectory() as scratch:
        export_graphs(load(saved), Path(scratch))
        quantise(Path(scratch), out / "onnx")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path)
    parser.add_argument("--recipe", choices=RECIPES, default="per-token")
    arguments = parser.parse_args()
    wanted = ["*.json", "onnx/model_quantized.onnx"]
    sentences = snapshot_download(SENTENCE_MODEL, revision=SENTENCE_REVISION, allow_patterns=wanted)
    shutil.copytree(sentences, arguments.out / "sentences", dirs_exist_ok=True)
    export(fetch(), arguments.out, RECIPES[arguments.recipe])


if __name__ == "__main__":
    main()
