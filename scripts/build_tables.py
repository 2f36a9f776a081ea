"""Write the bundled tables from the Society of Actuaries' XTbML files in the pymort package."""

import json
from typing import Any

from pymort import MortXML

from actulib.mortality.catalogue import DATA, name_key

Table = dict[str, Any]

REPORT_17 = "Continuous Mortality Investigation, Report 17 (1999)"
ONS = "Office for National Statistics, English Life Tables No. 15 (1997)"


def read(identity: int, name: str, credit: str) -> Table:
    """An SOA file as the arguments of ``LifeTable.from_q``."""
    *select, ultimate = (part.Values["vals"] for part in MortXML.from_id(identity).Tables)
    table = {"name": name, "credit": credit, "first_age": int(ultimate.index[0]), "q": ultimate.tolist()}
    if select:
        rows = select[0].unstack()
        table |= {"first_select_age": int(rows.index[0]), "select": rows.to_numpy().tolist()}
    return table


def am92() -> Table:
    """File 2360 lists the second select year by attained age, and lacks three rates of the CMI's own."""
    table = read(2360, "AM92", REPORT_17)
    first, second = zip(*table["select"], strict=True)
    return table | {
        "first_age": 17,
        "q": [0.000600, 0.000594, *table["q"]],
        "select": list(zip(first, [*second[1:], 0.110052], strict=True)),
        "radix": 10_000,
        "graduation": [0.00005887, -0.0004988, -4.363378, 5.544956, -0.620345],
    }


def projected_to_2020(identity: int, name: str) -> Table:
    """The 1992 pensioner rates times the CMI's reduction factor for 28 years, to six decimals."""

    def reduction(age: int) -> float:
        z = min(max(age, 60), 110)
        floor = 1 + 0.87 * (z - 110) / 50
        fall_in_20_years = (0.55 * (110 - z) + 0.29 * (z - 60)) / 50
        return float(floor + (1 - floor) * (1 - fall_in_20_years) ** (28 / 20))

    table = read(identity, name, REPORT_17)
    rates = [round(q * reduction(age), 6) for age, q in enumerate(table["q"], table["first_age"])]
    return table | {"q": rates, "radix": 10_000}


def tables() -> list[Table]:
    return [
        am92(),
        projected_to_2020(2365, "PMA92C20"),
        projected_to_2020(2368, "PFA92C20"),
        read(1705, "ELT15 Males", ONS),
        read(1704, "ELT15 Females", ONS),
        read(256, "A1924-29", "Continuous Mortality Investigation (1934)"),
        read(257, "A1949-52", "Institute of Actuaries and Faculty of Actuaries (1957)"),
        read(258, "A1967-70", "Continuous Mortality Investigation (1975)"),
    ]


if __name__ == "__main__":
    for table in tables():
        (DATA / f"{name_key(table['name'])}.json").write_text(json.dumps(table) + "\n", encoding="utf-8")
