"""Convolutions along time, and the file from which the library's `ConvolutionalNetwork` reads them."""

import struct
from collections.abc import Sequence

import torch
from torch import Tensor, nn

MAGIC = b"SUNDERCN"
LINEAR, RECTIFIED, RESIDUAL = range(3)


class Layer(nn.Module):
    """Takes and gives (example, frame, channel). Beyond the ends there are zeros."""

    def __init__(self, kind: int, inputs: int, outputs: int, taps: int = 1, dilation: int = 1, stride: int = 1) -> None:
        super().__init__()
        self.kind, self.taps, self.dilation, self.stride = kind, taps, dilation, stride
        self.linear = nn.Linear(taps * inputs, outputs, bias=False)
        self.norm = nn.BatchNorm1d(outputs)
        nn.init.constant_(self.norm.weight, 0.4 if kind == RESIDUAL else 1)

    def forward(self, x: Tensor) -> Tensor:
        reach, frames = self.taps // 2 * self.dilation, x.shape[1]
        padded = nn.functional.pad(x, (0, 0, reach, reach))
        shifted = [padded[:, k * self.dilation : k * self.dilation + frames : self.stride] for k in range(self.taps)]
        y: Tensor = self.linear(torch.cat(shifted, 2) if self.taps > 1 else x)
        y = self.norm(y.flatten(0, 1)).view_as(y)
        if self.kind == LINEAR:
            return y
        return x + y.relu() if self.kind == RESIDUAL else y.relu()

    def stored(self) -> bytes:
        """Returns the shape as big-endian integers, then (output, tap, input) and the biases as half floats."""
        assert self.norm.running_mean is not None and self.norm.running_var is not None
        scale = self.norm.weight / (self.norm.running_var + self.norm.eps).sqrt()
        weights, biases = self.linear.weight * scale[:, None], self.norm.bias - scale * self.norm.running_mean
        shape = self.kind, weights.shape[1] // self.taps, len(biases), self.taps, self.dilation, self.stride
        values = torch.cat([weights.flatten(), biases]).detach().numpy()
        return struct.pack(">6i", *shape) + values.astype(">f2").tobytes()


def stored(layers: Sequence[nn.Module]) -> bytes:
    return MAGIC + struct.pack(">i", len(layers)) + b"".join(one.stored() for one in layers if isinstance(one, Layer))
