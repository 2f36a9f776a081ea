"""The numeric library beside pyliferisk, lifeactuary, actuarialmath and bare numpy."""

import os
import subprocess
import sys
import tempfile
import tracemalloc
from collections.abc import Iterator
from itertools import count

import actuarialmath
import numpy as np
import pyliferisk
from lifeActuary import commutation_table, life_2heads, mortality_table

import actulib as al
from benchmarks.measuring import Row, agree, faster, fastest, within

AM92 = al.table("AM92")
BASIS = al.Basis(AM92, interest=0.04)
RESERVES_OF_10_000 = 4036.470932


def rates(table):
    """The first age and then each q: the form in which two of the peers take a table."""
    return [table.first_age, *table.q(np.arange(table.first_age, table.last_age + 1)).tolist()]


def columns(interest):
    """D and N on AM92 by bare numpy, indexed by age."""
    q = np.concatenate([np.zeros(AM92.first_age), rates(AM92)[1:]])
    d = np.concatenate([[1], np.cumprod(1 - q)]) * (1 + interest) ** -np.arange(len(q) + 1.0)
    return d, d[::-1].cumsum()[::-1]


def block(size):
    """The ages, terms and durations of a block of endowments."""
    k = np.arange(size)
    term = 5 + 11 * k % 26
    return 20 + 7 * k % 41, term, 13 * k % 1009 % term


def ours(age, term, t):
    policy = al.Policy.endowment(age=age, term=term, sum_assured=1)
    premium = policy.premium(BASIS)
    return premium, policy.reserve(BASIS, t=t, premium=premium)


D, N = columns(0.04)
M = D - 0.04 / 1.04 * N
PER_MILLE = [AM92.first_age, *(1000 * q for q in rates(AM92)[1:])]


def bare(age, term, t):
    end, now = age + term, age + t
    premium = (M[age] - M[end] + D[end]) / (N[age] - N[end])
    return premium, (M[now] - M[end] + D[end] - premium * (N[now] - N[end])) / D[now]


def small_block() -> Row:
    policies = block(10_000)
    listed = list(zip(*(column.tolist() for column in policies), strict=True))
    table = pyliferisk.Actuarial(nt=PER_MILLE, i=0.04)

    def peer():
        premiums, reserves = [], []
        for x, n, t in listed:
            premium = pyliferisk.AExn(table, x, n) / pyliferisk.aaxn(table, x, n)
            premiums.append(premium)
            reserves.append(
                pyliferisk.AExn(table, x + t, n - t) - premium * pyliferisk.aaxn(table, x + t, n - t)
            )
        return premiums, reserves

    agree(ours(*policies), peer(), bare(*policies))
    agree(ours(*policies)[1].sum(), RESERVES_OF_10_000)
    we, they = fastest(lambda: ours(*policies), peer)
    return faster("Net premium and reserve of 10,000 policies", we, "pyliferisk", they, 15)


def large_block() -> Iterator[Row]:
    policies = block(1_000_000)
    agree(ours(*policies), bare(*policies))
    we, they = fastest(lambda: ours(*policies), lambda: bare(*policies))
    yield within("The same for 1,000,000", we, "bare numpy", they, 3)
    tracemalloc.start()
    ours(*block(1_000_000))
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    yield Row("Its peak allocation, inputs included", f"{peak:.0f} MB", "under 300 MB", peak < 300)


def joint_grid() -> Row:
    couple, ages = al.Basis(("PMA92C20", "PFA92C20"), interest=0.04), np.arange(40, 90)
    men, women = (mortality_table.MortalityTable(mt=rates(table)) for table in couple.tables)

    def grid():
        return al.annuity(couple, al.Joint(ages[:, None], ages))

    def peer():
        return [[life_2heads.aaxy(men, women, x, y, i=4) for y in ages.tolist()] for x in ages.tolist()]

    agree(grid(), peer())
    we, they = fastest(grid, peer, rounds=3)
    return faster("Joint annuities, ages 40 to 89 by 40 to 89", we, "lifeactuary", they, 500)


def new_rate() -> Row:
    q = rates(AM92)
    life = actuarialmath.LifeTable().set_table(q=dict(enumerate(q[1:], q[0])), radix=10**12)
    annuities = {
        "actulib": lambda i: al.annuity(al.Basis(AM92, interest=i), 40, term=20),
        "pyliferisk": lambda i: pyliferisk.aaxn(pyliferisk.Actuarial(nt=PER_MILLE, i=i), 40, 20),
        "lifeactuary": lambda i: commutation_table.CommutationFunctions(i=100 * i, mt=q).naax(40, 20),
        "actuarialmath": lambda i: life.set_interest(i=i).temporary_annuity(40, t=20),
    }
    agree(*(annuity(0.05) for annuity in annuities.values()))
    fresh = (0.03 + k * 1e-9 for k in count())  # no rate comes twice, so no cache can help
    we, *others = fastest(*(lambda annuity=annuity: annuity(next(fresh)) for annuity in annuities.values()))
    they, name = min(zip(others, list(annuities)[1:], strict=True))
    return faster("A new rate of interest, then one annuity", we, f"{name}, the quickest peer", they, 1)


def one_annuity() -> Row:
    def checked():
        return al.annuity(BASIS, 40, term=20)

    def unchecked(age=40, term=20):
        return (N[age] - N[age + term]) / D[age]

    agree(checked(), unchecked())
    return within("One annuity, inputs checked", *_beside("bare numpy", checked, unchecked), 20)


def importing() -> Row:
    with tempfile.TemporaryDirectory() as compiled:
        # As installed: compiled once, and not on each import.
        environment = os.environ | {"PYTHONPYCACHEPREFIX": compiled, "PYTHONDONTWRITEBYTECODE": ""}

        def seconds(module):
            code = f"from time import perf_counter as t; s = t(); import {module}; print(t() - s)"
            return float(subprocess.check_output([sys.executable, "-c", code], env=environment))

        we, they = np.min([(seconds("actulib"), seconds("numpy")) for _ in range(15)], axis=0)
    return within("`import actulib`", we, "`import numpy`", they, 2)


def _beside(name, task, baseline):
    we, they = fastest(task, baseline)
    return we, name, they


def rows() -> Iterator[Row]:
    yield small_block()
    yield from large_block()
    yield joint_grid()
    yield new_rate()
    yield one_annuity()
    yield importing()
