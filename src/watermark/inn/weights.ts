/** A released model's weights, read from its ONNX file and arranged for kernels/convolution.ts. */
import { PbfReader } from 'pbf';
import { withKernels } from '../../kernels/run.ts';

/** Field numbers of onnx.proto: ModelProto.graph, GraphProto.initializer, and those of TensorProto. */
const FIELD = { graph: 7, initializer: 5, dims: 1, name: 8, rawData: 9 };
/** The terms of a 3x3 filter after Winograd's transform. */
const TERMS = 36;

interface Tensor {
  name: string;
  dims: number[];
  bytes: Uint8Array;
}

export interface Layer {
  inputs: number;
  outputs: number;
  filters: Float32Array;
  biases: Uint8Array;
}

/** A dense block. Its last layer reads both hidden ones, and then the block's input as it came. */
export type Subnet = [Layer, Layer, Layer];

export type Coupling = Record<'phi' | 'rho' | 'eta', Subnet>;

function readTensors(model: Uint8Array): Map<string, Tensor> {
  const tensors = new Map<string, Tensor>();
  const readTensor = (field: number, tensor: Tensor, reader: PbfReader): void => {
    if (field === FIELD.dims) reader.readPackedVarint(tensor.dims);
    else if (field === FIELD.name) tensor.name = reader.readString();
    else if (field === FIELD.rawData) tensor.bytes = reader.readBytes();
  };
  const readGraph = (field: number, _: null, reader: PbfReader): void => {
    if (field !== FIELD.initializer) return;
    const tensor = reader.readMessage(readTensor, { name: '', dims: [], bytes: new Uint8Array() });
    tensors.set(tensor.name, tensor);
  };
  const readModel = (field: number, _: null, reader: PbfReader): void => {
    if (field === FIELD.graph) reader.readMessage(readGraph, null);
  };
  try {
    new PbfReader(model).readFields(readModel, null);
  } catch (cause) {
    throw new Error("The model's file is damaged: it is not ONNX. Install metaseal again.", { cause });
  }
  return tensors;
}

/** One layer that does the sum of several convolutions, whose inputs lie side by side. */
function layerOf(parts: Tensor[], biases: Tensor): Layer {
  const [outputs] = biases.dims;
  const inputs = parts.reduce((sum, { dims }) => sum + dims[1], 0);
  return withKernels(({ transformFilters }, heap) => {
    const [joined, transformed] = [heap.reserve(4 * 9 * inputs * outputs), heap.reserve(4 * TERMS * inputs * outputs)];
    for (let output = 0, at = joined; output < outputs; output++) {
      for (const { bytes } of parts) {
        const length = bytes.length / outputs;
        heap.write(at, bytes.subarray(output * length, (output + 1) * length));
        at += length;
      }
    }
    transformFilters(joined, inputs, outputs, transformed);
    return {
      inputs,
      outputs,
      biases: biases.bytes,
      filters: heap.floats(transformed, TERMS * inputs * outputs).slice(),
    };
  });
}

/** Both passes share their weights, so this takes the file that extracts. */
export function readCouplings(model: Uint8Array, count: number): Coupling[] {
  const tensors = readTensors(model);
  function subnetOf(prefix: string): Subnet {
    const tensor = (name: string): Tensor => {
      const found = tensors.get(`network.couplings.${prefix}.${name}`);
      if (found && found.bytes.length === found.dims.reduce((product, side) => product * side, 4)) return found;
      throw new Error(`The model's file is damaged: it lacks ${prefix}.${name}. Install metaseal again.`);
    };
    return [
      layerOf([tensor('hidden.0.weight')], tensor('hidden.0.bias')),
      layerOf([tensor('hidden.1.weight')], tensor('hidden.1.bias')),
      layerOf([tensor('last.weight'), tensor('direct.weight')], tensor('last.bias')),
    ];
  }
  return Array.from({ length: count }, (_, index) => ({
    phi: subnetOf(`${index}.phi`),
    rho: subnetOf(`${index}.rho`),
    eta: subnetOf(`${index}.eta`),
  }));
}
