import numpy as np
import pytest

import actulib as al
from actulib.papers import smid
from tests.papers.figures import check, check_beside
from tests.shared import reference

BASIS = al.Basis("AM92", interest=0.03)
RATES = {20: 0.058, 30: 0.081, 40: 0.106, 50: 0.111, 60: 0.047}


def test_every_reference_figure():
    tables, expected = smid.tables(), {name: t["rows"] for name, t in reference("smid")["tables"].items()}
    assert tables.keys() == expected.keys()
    for name in ("table_3", "table_4"):
        check_beside(tables[name], expected[name], ["I", "II", "III", "IV", "exact"])
    for row in expected["working"]:
        found = tables["working"].loc[row["inputs"]["x"]]
        values = {
            "tariff": 1000 * found["tariff"],
            "p_aa": found["active survival"],
            "i": found["inception rate"],
        }
        for name, figure in row["values"].items():
            check(figure, values[name])
    for row in expected["closed_loop"]:
        found = tables["closed_loop"].loc[tuple(reversed(row["inputs"].values()))]
        for name, figure in row["values"].items():
            check(figure, found[name.replace("_true_inception", " control")])


@pytest.mark.parametrize("deferment", [0, 0.25, 0.5, 1, 2])
@pytest.mark.parametrize("waiver", ["refined", "simple"])
def test_repricing_gives_back_the_tariff(deferment, waiver):
    tariff = smid.KnownBasis(BASIS, deferment=deferment).tariff(25, 60)
    recovered = smid.recover(tariff, BASIS, smid.ClaimAnnuity(0.2, 0.7, 0.05), waiver=waiver)
    rates = np.array(tariff.rates)
    assert recovered.premium(tariff.ages) == pytest.approx(rates, abs=1e-13)
    loading = 1.015 if waiver == "refined" else 1
    assert recovered.premium(tariff.ages, waived=False) == pytest.approx(
        [*(rates / (1 + loading * rates))[:-1], rates[-1]], abs=1e-13
    )


def test_a_proportional_error_in_the_claim_annuity_cancels():
    full, half = (smid.recover(smid.paper_tariff(), BASIS, smid.ClaimAnnuity(0, B, 0.02)) for B in (1, 0.5))
    assert half.inception_rates[:-1] == pytest.approx(2 * full.inception_rates[:-1])
    assert half.premium(30, 55, escalation=0.05) == pytest.approx(full.premium(30, 55, escalation=0.05))


def test_the_claim_annuity_at_a_net_force_of_zero_is_the_term():
    assert smid.ClaimAnnuity(0, 1, 0.02).value([-1, 7.5], 0.03, escalation=0.05) == pytest.approx([0, 7.5])


def test_recovered_rates_beat_the_control():
    level = smid.closed_loop(escalations=[0]).query("`terminal age` < 65")
    errors = level.div(level["exact"], axis=0).sub(1).abs().mean()
    assert errors[["I", "II", "III", "IV"]].mean() == pytest.approx(0.039, abs=5e-4)
    assert errors.filter(like="control").mean() == pytest.approx(0.29, abs=5e-3)
    assert 1000 * smid.KnownBasis().premium([20, 40, 60], 65, waived=False) == pytest.approx(
        [31.78, 61.26, 60.65], abs=5e-3
    )


@pytest.mark.parametrize("method", ["shaped-spline", "spline", "linear"])
def test_filling_in_keeps_the_given_rates(method):
    tariff = smid.fill_in(RATES, 65, method=method)
    assert tariff.rate([*RATES, 64]).tolist() == [*RATES.values(), 0]
    assert 0.058 < tariff.rate(25) < 0.081
    assert tariff.rounded().rate(25) == round(tariff.rate(25), 3)


def test_an_impossible_tariff_warns():
    with pytest.warns(UserWarning, match="The tariff implies") as caught:
        smid.recover(smid.Tariff({60: 0.001, 61: 0.2, 62: 0.02, 63: 0.01}, 65), BASIS)
    assert "negative inception rate at age 60" in str(caught[0].message)
    assert "outside 0 to 1" in str(caught[1].message)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: smid.fill_in({20: 58, 30: 81}, 65), "write 0.058"),
        (lambda: smid.fill_in({20: 0.058}, 65), "two ages"),
        (lambda: smid.Tariff(RATES, 65), "no rate for age 21"),
        (lambda: smid.Tariff({63: 0.01, 64: 0.01}, 65), "entry at 64"),
        (lambda: smid.recover(RATES, BASIS), "needs a tariff"),
        (lambda: smid.recover(smid.paper_tariff(), al.Basis("AM92 Select", 0.04)), "ultimate"),
        (lambda: smid.recover(smid.paper_tariff(), BASIS).premium(30, 70), "says nothing"),
        (lambda: smid.recover(smid.paper_tariff(), BASIS).premium(30, deferment=0.5), "says nothing"),
        (lambda: smid.recover(smid.paper_tariff(), BASIS).premium(18), "from 20 to 64"),
        (lambda: smid.recover(smid.paper_tariff(), BASIS).premium(58, 55), "below the terminal age"),
        (lambda: smid.ClaimAnnuity(0, 1, 2), "write 0.02"),
        (lambda: smid.KnownBasis(recoveries=[(0.5, 1)]), "add up to 1"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(al.ActulibError, match=message):
        call()
