"""The SOA's Standard Sickness-Death Model."""

import numpy as np

from actulib import multistate as ms


def _death(age):
    return 5e-4 + 7.58e-5 * np.exp(0.087 * age)


SICKNESS = ms.MarkovModel(
    {
        ("healthy", "sick"): lambda age: 4e-4 + 3.47e-6 * np.exp(0.138 * age),
        ("sick", "healthy"): lambda age: 3.47e-6 * np.exp(0.138 * (110 - age)),
        ("healthy", "dead"): _death,
        ("sick", "dead"): lambda age: 1.4 * _death(age),
    }
)
