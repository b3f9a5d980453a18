"""Exports SmolVLM's published weights into the layout that its makers publish for transformers.js.

The sentence model goes beside it, so that the folder holds all that a download from the hub does.

From models/training: python -m captioner.smolvlm FOLDER
"""

import argparse
import logging
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

import onnx
import torch
from huggingface_hub import snapshot_download
from onnxruntime.quantization import QuantType, quantize_dynamic
from onnxruntime.quantization.matmul_nbits_quantizer import MatMulNBitsQuantizer

from .architecture import SETTINGS, Part, hub
from .idefics3 import export_graphs

# Names and revisions are those of src/captioner/catalogue.ts.
MODEL = "HuggingFaceTB/SmolVLM-256M-Instruct"
REVISION = "d039ab0d4b9311b617e8ffec1d06c8464364aeb3"
SENTENCE_MODEL = "Xenova/all-MiniLM-L6-v2"
SENTENCE_REVISION = "751bff37182d3f1213fa05d7196b954e230abad9"
NETWORKS = ["vision_encoder_quantized", "embed_tokens_quantized", "decoder_model_merged_q4"]


def fetch() -> Path:
    return Path(snapshot_download(MODEL, revision=REVISION, allow_patterns=["*.json", "*.txt", "*.safetensors"]))


def load(saved: Path) -> Part:
    return hub.AutoModelForImageTextToText.from_pretrained(saved, dtype=torch.float32).eval()


def export(saved: Path, out: Path) -> None:
    """`saved` holds any Idefics3 model and its processor."""
    vision, tokens, decoder = (out / "onnx" / f"{name}.onnx" for name in NETWORKS)
    vision.parent.mkdir(parents=True, exist_ok=True)
    for name in [*SETTINGS, "processor_config"]:
        shutil.copyfile(saved / f"{name}.json", out / f"{name}.json")
    logging.disable(logging.WARNING)
    with TemporaryDirectory() as scratch:
        export_graphs(load(saved), Path(scratch))
        for name, target, weights in (
            ("vision_encoder", vision, QuantType.QUInt8),
            ("embed_tokens", tokens, QuantType.QInt8),
        ):
            source = Path(scratch, f"{name}.onnx")
            quantize_dynamic(source, target, weight_type=weights, extra_options={"MatMulConstBOnly": True})
        quantiser = MatMulNBitsQuantizer(
            onnx.load(Path(scratch, "decoder_model_merged.onnx")), block_size=32, is_symmetric=True
        )
        quantiser.process()
        onnx.save(quantiser.model.model, decoder)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path)
    out: Path = parser.parse_args().out
    wanted = ["*.json", "onnx/model_quantized.onnx"]
    sentences = snapshot_download(SENTENCE_MODEL, revision=SENTENCE_REVISION, allow_patterns=wanted)
    shutil.copytree(sentences, out / "sentences", dirs_exist_ok=True)
    export(fetch(), out)


if __name__ == "__main__":
    main()
