"""The beat network for PyTorch. engine/beats/network.c runs the same one, and describes it."""
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

INPUTS, CHANNELS, TAPS = 64, 32, 5
DILATIONS = (1, 2, 4, 8, 16, 32, 64, 3, 9, 27, 81, 1)
PERIOD_CLASSES = 29
WEIGHT_SCALE = 2048


class Network(nn.Module):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self.first = nn.Conv1d(INPUTS, CHANNELS, 1)
        self.filters = nn.ModuleList(
            nn.Conv1d(CHANNELS, CHANNELS, TAPS, dilation=step, padding=TAPS // 2 * step)
            for step in DILATIONS)
        self.mixers = nn.ModuleList(nn.Conv1d(CHANNELS, CHANNELS, 1) for _ in DILATIONS)
        self.last = nn.Conv1d(CHANNELS, 3 + PERIOD_CLASSES, 1)

    def forward(self, inputs: Tensor) -> Tensor:
        """Takes (clip, input, row). Returns logits by (clip, output, row)."""
        state = self.first(inputs)
        for convolve, mix in zip(self.filters, self.mixers):
            state = state + mix(torch.relu(convolve(state)))
        return self.last(state)

    def export(self, path: Path) -> None:
        """Writes each layer's weights by (tap, input, output), and then its biases."""
        blocks = [layer for pair in zip(self.filters, self.mixers) for layer in pair]
        values = torch.cat([part.flatten() for layer in [self.first, *blocks, self.last]
                            for part in (layer.weight.permute(2, 1, 0), layer.bias)])
        steps = np.round(values.detach().numpy() * WEIGHT_SCALE)
        if not np.abs(steps).max() < 32768:
            raise ValueError("a weight is out of range")
        path.with_suffix(".part").write_bytes(steps.astype("<i2").tobytes())
        path.with_suffix(".part").rename(path)
