"""SOAP (Vyas and others, 2024): Adam in the eigenbasis of each layer's gradients. A small network learns several times
faster by it than by Adam alone."""

import torch
from torch import Tensor

MOMENTUM, MEMORY = 0.95, 0.99
STEPS_PER_BASIS = 20


class Soap:
    """Steps one matrix."""

    def __init__(self, matrix: Tensor) -> None:
        self.matrix = matrix
        self.steps = 0
        self.mean = torch.zeros_like(matrix)
        self.power = torch.zeros_like(matrix)
        self.covariances = [torch.zeros(side, side) for side in matrix.shape]
        self.bases = [torch.eye(side) for side in matrix.shape]

    def step(self, gradient: Tensor, rate: float) -> None:
        self.covariances[0].lerp_(gradient @ gradient.T, 1 - MEMORY)
        self.covariances[1].lerp_(gradient.T @ gradient, 1 - MEMORY)
        if self.steps % STEPS_PER_BASIS == 0:
            self._turn_bases()
        self.steps += 1
        left, right = self.bases
        self.mean.lerp_(gradient, 1 - MOMENTUM)
        self.power.lerp_((left.T @ gradient @ right).square(), 1 - MEMORY)
        mean = left.T @ self.mean @ right / (1 - MOMENTUM ** self.steps)
        spread = (self.power / (1 - MEMORY ** self.steps)).sqrt() + 1e-12
        self.matrix.data -= rate * left @ (mean / spread) @ right.T

    def _turn_bases(self) -> None:
        bases = [torch.linalg.eigh(covariance.double())[1].float() for covariance in self.covariances]
        left, right = ((new.T @ old).square() for new, old in zip(bases, self.bases))
        self.power = left @ self.power @ right.T
        self.bases = bases
