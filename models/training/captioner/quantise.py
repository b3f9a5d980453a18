"""Two ways to quantise the three graphs of idefics3.py. Both give files under names that SmolVLM's makers use."""

import logging
from collections.abc import Callable
from pathlib import Path

import numpy as np
import onnx
from onnx import helper, numpy_helper
from onnxruntime.quantization import QuantType, quantize_dynamic
from onnxruntime.quantization.matmul_nbits_quantizer import MatMulNBitsQuantizer

# From the folder of the graphs to the folder `onnx` of a model.
Recipe = Callable[[Path, Path], None]

WEIGHTS_ONLY = {"MatMulConstBOnly": True}
# Keeps a token of zeros from being divided by zero.
LEAST_SCALE = 1e-12


def like_hub(graphs: Path, out: Path) -> None:
    """The precisions of the files that metaseal takes from the hub: one 8-bit scale a tensor, and a 4-bit decoder."""
    logging.disable(logging.WARNING)
    quantise_embeddings(graphs, out)
    source, target = graphs / "vision_encoder.onnx", out / "vision_encoder_quantized.onnx"
    quantize_dynamic(source, target, weight_type=QuantType.QUInt8, extra_options=WEIGHTS_ONLY)
    quantiser = MatMulNBitsQuantizer(onnx.load(graphs / "decoder_model_merged.onnx"), block_size=32, is_symmetric=True)
    quantiser.process()
    onnx.save(quantiser.model.model, out / "decoder_model_merged_q4.onnx")


def per_token(graphs: Path, out: Path) -> None:
    """8 bits throughout, with a scale for each token and for each column of weights."""
    logging.disable(logging.WARNING)
    quantise_embeddings(graphs, out)
    for name in ("vision_encoder", "decoder_model_merged"):
        quantize_dynamic(
            scale_tokens(onnx.load(graphs / f"{name}.onnx")),
            out / f"{name}_quantized.onnx",
            op_types_to_quantize=["MatMul"],
            per_channel=True,
            weight_type=QuantType.QUInt8,
            extra_options=WEIGHTS_ONLY,
        )


RECIPES: dict[str, Recipe] = {"per-token": per_token, "like-hub": like_hub}


def quantise_embeddings(graphs: Path, out: Path) -> None:
    quantize_dynamic(graphs / "embed_tokens.onnx", out / "embed_tokens_quantized.onnx", weight_type=QuantType.QInt8)


def scale_tokens(model: onnx.ModelProto) -> onnx.ModelProto:
    """Rewrites each `x @ weights` as `(x / scale) @ weights * scale`, where `scale` is a token's largest value.

    onnxruntime rounds a tensor with one scale, so a few very large tokens would leave the others almost no levels.
    """
    graph = model.graph
    weights = {tensor.name for tensor in graph.initializer}
    graph.initializer.append(numpy_helper.from_array(np.array(LEAST_SCALE, np.float32), "least_scale"))
    nodes: list[onnx.NodeProto] = []
    scaled: set[str] = set()
    for node in graph.node:
        if node.op_type != "MatMul" or node.input[1] not in weights:
            nodes.append(node)
            continue
        x, y = node.input[0], node.output[0]
        if x not in scaled:
            scaled.add(x)
            nodes += [
                helper.make_node("Abs", [x], [f"{x}/size"]),
                helper.make_node("ReduceMax", [f"{x}/size"], [f"{x}/largest"], axes=[-1]),
                helper.make_node("Add", [f"{x}/largest", "least_scale"], [f"{x}/scale"]),
                helper.make_node("Div", [x, f"{x}/scale"], [f"{x}/scaled"]),
            ]
        nodes += [
            helper.make_node("MatMul", [f"{x}/scaled", node.input[1]], [f"{y}/product"], node.name),
            helper.make_node("Mul", [f"{y}/product", f"{x}/scale"], [y]),
        ]
    del graph.node[:]
    graph.node.extend(nodes)
    return model
