"""Converts a checkpoint of the MetaSeal authors' network into an extractor for metaseal.

From models/training: python -m hinet.convert CHECKPOINT extractor.onnx
"""

import argparse
import pickle
import sys
from pathlib import Path

import numpy as np
import onnx
import torch
from onnx import TensorProto, helper, numpy_helper
from torch import Tensor

from .model import BLOCKS, CHANNELS, LAYERS, SLOPE, SPAN, Network


class CheckpointError(Exception):
    pass


def read_weights(path: Path) -> dict[str, Tensor]:
    """Reads tensors and plain data only, so no code in the file can run."""
    try:
        saved = torch.load(path, map_location="cpu", weights_only=True)
    except OSError as error:
        raise CheckpointError(f"it cannot be read ({error.strerror})") from error
    except pickle.UnpicklingError as error:
        raise CheckpointError("it is no checkpoint, or holds pickled objects, which are never loaded") from error
    except Exception as error:
        raise CheckpointError("it is no PyTorch checkpoint, or is cut short") from error
    net = saved.get("net", saved) if isinstance(saved, dict) else None
    if not isinstance(net, dict):
        raise CheckpointError('it has no dictionary of weights under "net"')
    # DataParallel adds the prefix.
    weights = {str(key).removeprefix("module."): value for key, value in net.items() if "tmp_var" not in str(key)}
    check_shape(weights)
    return {key: value.detach().float() for key, value in weights.items()}


def check_shape(weights: dict[str, Tensor]) -> None:
    expected = Network().state_dict()
    other = f"it is not the authors' network of {BLOCKS} blocks:"
    for key, model in expected.items():
        found = weights.get(key)
        if not isinstance(found, Tensor):
            raise CheckpointError(f"{other} {key} is missing")
        if found.shape != model.shape:
            raise CheckpointError(f"{other} {key} has the shape {list(found.shape)}, not {list(model.shape)}")
        if not found.isfinite().all():
            raise CheckpointError(f"{key} holds values that are not finite")
    if extra := sorted(weights.keys() - expected.keys()):
        raise CheckpointError(f"{other} it also has {extra[0]!r}")


def to_onnx(weights: dict[str, Tensor]) -> onnx.ModelProto:
    """One block backwards, with the weights of all. Run block by block, it can show progress and be stopped."""
    nodes: list[onnx.NodeProto] = []
    constants: list[TensorProto] = []

    def constant(values: object) -> str:
        constants.append(numpy_helper.from_array(np.asarray(values, np.float32), f"constant{len(constants)}"))
        return constants[-1].name

    def node(operator: str, *inputs: str, **attributes: int | float | list[int]) -> str:
        nodes.append(helper.make_node(operator, inputs, [f"value{len(nodes)}"]))
        nodes[-1].attribute.extend(helper.make_attribute(*attribute) for attribute in attributes.items())
        return str(nodes[-1].output[0])

    def of_block(key: str) -> str:
        return node("Gather", constant([weights[f"model.inv{at + 1}.{key}"].numpy() for at in range(BLOCKS)]), "block")

    def convolve(layer: str, seen: str) -> str:
        weight, bias = of_block(f"{layer}.weight"), of_block(f"{layer}.bias")
        return node("Conv", seen, weight, bias, kernel_shape=[3, 3], pads=[1, 1, 1, 1])

    def dense(subnet: str, seen: str) -> str:
        for at in range(1, LAYERS):
            seen = node("Concat", seen, node("LeakyRelu", convolve(f"{subnet}.conv{at}", seen), alpha=SLOPE), axis=1)
        return convolve(f"{subnet}.conv{LAYERS}", seen)

    nodes.append(helper.make_node("Split", ["bands"], ["cover", "secret"], axis=1))
    centred = node("Sub", node("Sigmoid", dense("r", "cover")), constant(0.5))
    secret = node("Div", node("Sub", "secret", dense("y", "cover")), node("Exp", node("Mul", centred, constant(SPAN))))
    cover = node("Sub", "cover", dense("f", secret))
    nodes.append(helper.make_node("Concat", [cover, secret], ["earlier_bands"], axis=1))

    bands, earlier = (
        helper.make_tensor_value_info(name, TensorProto.FLOAT, [1, 2 * CHANNELS, "height", "width"])
        for name in ("bands", "earlier_bands")
    )
    block = helper.make_tensor_value_info("block", TensorProto.INT32, [])
    graph = helper.make_graph(nodes, "hinet-inverse-block", [bands, block], [earlier], constants)
    return helper.make_model(graph, opset_imports=[helper.make_opsetid("", 17)], ir_version=8)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkpoint", type=Path)
    parser.add_argument("out", type=Path)
    arguments = parser.parse_args()
    try:
        model = to_onnx(read_weights(arguments.checkpoint))
        with arguments.out.open("xb") as file:
            file.write(model.SerializeToString())
    except CheckpointError as error:
        sys.exit(f"error: {arguments.checkpoint} was not converted: {error}.")
    except OSError as error:
        sys.exit(f"error: {arguments.out} was not written: {error.strerror}.")
    print(f"Wrote {arguments.out}. Give it to metaseal verify --extractor, or choose it in the extension's settings.")


if __name__ == "__main__":
    main()
