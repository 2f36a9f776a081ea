"""The force of disablement of the Danish G82 basis for men: 0.0004 + 10^(0.06 x - 5.46)."""

from actulib.mortality import Makeham

G82_DISABLEMENT = Makeham(0.0004, 10**-5.46, 10**0.06)
