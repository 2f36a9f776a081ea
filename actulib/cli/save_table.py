"""``actulib save-table``: keep a table under a name."""

from math import inf

from actulib.cli.switch import Switch
from actulib.cli.table_options import NO_OPTIONS, TableOptions
from actulib.mortality import readers


def save_table(
    file: str,
    name: str,
    /,
    *,
    overwrite: Switch = False,
    reading: TableOptions = NO_OPTIONS,
) -> None:
    """Keep a table of your own under a name, which then serves wherever AM92 does.

    Parameters
    ----------
    file
        A CSV, TSV, Excel or XTbML file, or soa:ID.
    name
        What to call it. As with AM92, add Select to the name to use its select rates.
    overwrite
        Replace a table that is already saved under this name.
    """
    table = readers.save_table(reading.table(file), name, overwrite=overwrite)
    ultimate = table.ultimate
    ages = f"ages {ultimate.first_age:g} " + ("upwards" if table.is_law else f"to {ultimate.last_age:g}")
    print(f"Saved {ultimate.name!r}: {ages}.")
    if ultimate.extract_end < inf:
        print(f"This is only part of a table: it serves for terms that end by age {ultimate.extract_end:g}.")
    if table.has_select:
        select = table.select
        age = int(select.first_age + min(select.last_select_age, 100)) // 2
        years = range(min(select.select_period, int(min(select.limiting_age - age, 3))))
        rates = [f"q[{age}]{f'+{k}' if k else ''} = {select.q(age, duration=k):.6g}" for k in years]
        print(f"Saved {select.name!r}: select period {select.select_period}.")
        print(f"Check these against your source: {', '.join(rates)}.")
