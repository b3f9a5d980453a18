"""Writes a captioner in the hub's layout for transformers.js: a quantised encoder and merged decoder."""

import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from onnxruntime.quantization import QuantType, quantize_dynamic
from optimum.exporters.onnx import main_export

from .architecture import SETTINGS, Captioner


def export(captioner: Captioner, out: Path) -> None:
    (out / "onnx").mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory() as scratch:
        saved, exported = Path(scratch, "saved"), Path(scratch, "exported")
        for part in (captioner.model, captioner.tokenizer, captioner.processor):
            part.save_pretrained(saved)
        main_export(str(saved), exported, task="image-to-text-with-past", opset=14, do_validation=False)
        for name in SETTINGS:
            shutil.copy(saved / f"{name}.json", out)
        for name in ("encoder_model", "decoder_model_merged"):
            quantize_dynamic(
                exported / f"{name}.onnx",
                out / "onnx" / f"{name}_quantized.onnx",
                weight_type=QuantType.QUInt8,
                extra_options={"EnableSubgraph": True},
            )
