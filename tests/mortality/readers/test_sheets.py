"""AM92, written out in the ways that people write tables, must read back as AM92."""

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import actulib as al
from actulib.mortality.readers import read_table

SELECT = al.table("AM92 Select")
AM92 = SELECT.ultimate
AGES = range(17, 121)
Q = dict(zip(AGES, AM92.rates, strict=True))
L = dict(zip(AGES, AM92.l(np.array(AGES)).tolist(), strict=True))


def q(age, duration):
    return SELECT.select_rates[age - 17][duration] if 17 <= age <= 90 else ""


def l(age, duration):
    return SELECT.l(age, duration) if 17 <= age <= 90 else ""


def lines(header, row, ages=AGES):
    return "\n".join([header, *(row(age) for age in ages)]) + "\n"


def comma(number, form=""):
    return format(number, form).translate(str.maketrans(".,", ",."))


CLEAN = lines("age,qx", lambda x: f"{x},{Q[x]}")


@pytest.fixture
def read(tmp_path):
    def read(text, codec="utf-8", **options):
        (tmp_path / "mine.csv").write_bytes(text.encode(codec))
        return read_table(tmp_path / "mine.csv", **options)

    return read


ULTIMATE = {
    "clean": CLEAN,
    "title and notes": f"Lives, males, at 4%\n\n{CLEAN}\nSource: CMI, 1999\n1,A footnote\nRadix,10000",
    "blank rows": CLEAN.replace("\n", "\r\n,\r\n"),
    "no header": CLEAN.partition("\n")[2],
    "title but no header": "My table\n" + CLEAN.partition("\n")[2],
    "capitals": CLEAN.replace("age,qx", " AGE (x) , Q_X "),
    "words": CLEAN.replace("age,qx", "Age last birthday,Probability of death"),
    "more words": CLEAN.replace("qx", "One-year mortality of assured lives"),
    "German": lines("Alter;Sterbewahrscheinlichkeit", lambda x: f"{x};{comma(Q[x])}"),
    "unknown words": CLEAN.replace("age,qx", "Ikä,Kuolevuus"),
    "reordered": lines("q(x)\tx", lambda x: f"{Q[x]}\t{x}"),
    "oldest first": lines("x,q", lambda x: f"{x},{Q[x]}", AGES[::-1]),
    "index": lines(",age,qx", lambda x: f"{x - 17},{x}.0,{Q[x]:E}"),
    "per cent": lines("Age,q (%)", lambda x: f"{x},{Q[x] * 100:.4f}"),
    "per cent signs": lines("Age;q (%)", lambda x: f"{x};{comma(Q[x] * 100, '.4f')} %"),
    "per mille": lines("Age,1000 qx", lambda x: f'{x},"{Q[x] * 1000:,.3f}"'),
    "per mille in German": lines("Alter;qx ‰", lambda x: f"{x};{comma(Q[x] * 1000, '.3f')}"),
    "unit in the title": lines("Rates per 1,000\nAge,Rate", lambda x: f"{x},{Q[x] * 1000:.3f}"),
    "unit under the heading": lines("Age,qx\n,(per mille)", lambda x: f"{x},{Q[x] * 1000:.3f}"),
    "spaces": lines("  x   qx", lambda x: f"{x:4}   {Q[x]:.6f}"),
    "other columns": lines("x,lx,dx,px,qx,mx,Lx,ex,A_x", lambda x: f"{x},{L[x]},1,.9,{Q[x]},.1,5,3,.2"),
    "header repeated": CLEAN.replace("\n60,", "\n\nage,qx\n60,"),
    "two panels": lines("x,qx,,x,qx", lambda x: f"{x},{Q[x]},,{x + 52},{Q[x + 52]}", range(17, 69)),
    "open last age": CLEAN.replace("120,", "120+,"),
    "padded with ones": CLEAN + "121,1\n122,1\n123,",
}


@pytest.mark.parametrize("name", ULTIMATE)
def test_ultimate_rates(read, name):
    table = read(ULTIMATE[name])
    assert (table.first_age, table.rates, table.name) == (17, AM92.rates, "mine")


@pytest.mark.parametrize("codec", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp1250"])
def test_encodings(read, codec):
    assert read(ULTIMATE["per mille in German"].replace("Alter", "Âge"), codec).rates == AM92.rates


@pytest.mark.parametrize(
    "text",
    [
        'Age,lx\n90,"100,000"\n91,"80,000"\n92,"40,000"',
        "Age;Survivors\n90;100.000\n91;80.000,0\n92;40.000\n93;0",
        "Age\tl\n90\t100 000\n91\t80\u202f000\n92\t40'000",
        "Age,Number surviving per 100000 births\n90,100000\n91,80000\n92,40000",
        "90,100000\n91,80000\n92,40000",
    ],
)
def test_survivors(read, text):
    table = read(text)
    assert (table.rates, table.l(90)) == ((0.2, 0.5, 1), 100_000)


def by_entry(header):
    return lines(header, lambda x: f"{x},{q(x, 0)},{q(x, 1)},{Q[x]}")


def by_attained(header):
    return lines(header, lambda x: f"{x},{q(x, 0)},{q(x - 1, 1)},{Q[x]}")


def onward(header, tail=lambda x: ""):
    return lines(header, lambda x: f"{x},{q(x, 0)},{q(x, 1)},{Q[x + 2]}{tail(x)}", range(17, 119))


SELECTS = {
    "entry symbols": (by_entry("x,q[x],q[x]+1,qx"), None),
    "attained symbols": (by_attained("x,q_{[x]},q_{[x − 1] + 1},q_x"), None),
    "entry words": (by_entry("age,q_select_dur0,q_select_dur1_by_entry_age,q_ultimate"), None),
    "entry durations": (by_entry("Age,Duration 0,Duration 1,Durations 2+"), "entry"),
    "numbered": (by_entry("age,qx_0,qx_1,qx"), "entry"),
    "brackets alone": (by_entry("age,[x],[x]+1,Ultimate"), None),
    "years from 1": (by_entry("Age,Year 1,Year 2,Ult."), "entry"),
    "two header rows": (by_entry("Age,Duration,,\n,0,1,2+"), "entry"),
    "blank corners": (by_attained("Age,Select 0,Select 1,Ultimate"), None),
    "ultimate two years on": (onward("x,q[x],q[x]+1,qx+2"), None),
    "second ages": (onward("Issue age,1,2,Ultimate,Attained age", lambda x: f",{x + 2}"), None),
    "issue ages": (onward("Issue age,1,2,Ultimate"), "entry-throughout"),
    "l by attained age": (lines("x,l[x],l[x-1]+1,lx", lambda x: f"{x},{l(x, 0)},{l(x - 1, 1)},{L[x]}"), None),
    "l by entry age": (
        lines(
            "x,l[x],l[x]+1,lx+2,x+2", lambda x: f"{x},{l(x, 0)},{l(x, 1)},{L[x + 2]},{x + 2}", range(17, 119)
        ),
        None,
    ),
    "two blocks": (
        lines("Row\\Column,1,2", lambda x: f"{x},{q(x, 0)},{q(x, 1)}", range(17, 91))
        + lines("\nTable #,2\nRow\\Column,1", lambda x: f"{x},{Q[x]}"),
        "entry",
    ),
}


@pytest.mark.parametrize("name", SELECTS)
def test_select_rates(read, name):
    text, select_by = SELECTS[name]
    table = read(text, select_by=select_by)
    assert (table.first_age, table.select_period, table.name) == (17, 2, "mine Select")
    np.testing.assert_allclose(table.select_rates, SELECT.select_rates, rtol=1e-10)
    np.testing.assert_allclose(table.rates[-102:], AM92.rates[-102:], rtol=1e-10)
    if select_by:
        with pytest.raises(al.ActulibError, match=f"--select-by {select_by}"):
            read(text)


@given(period=st.integers(1, 12), first=st.integers(0, 70), attained=st.booleans(), seed=st.integers(0, 99))
def test_any_select_period_in_either_layout(tmp_path_factory, period, first, attained, seed):
    random = np.random.default_rng(seed)
    select, ultimate = random.uniform(0.001, 0.02, (20, period)), np.linspace(0.02, 1, 40).tolist()
    rows = [["Age", *(f"Duration {d}" for d in range(period)), "Ultimate"]]
    for k, rate in enumerate(ultimate):
        entries = [k - d * attained for d in range(period)]
        rows.append([first + k, *(select[e, d] if 0 <= e < 20 else "" for d, e in enumerate(entries)), rate])
    path = tmp_path_factory.mktemp("table") / "t.tsv"
    path.write_text("\n".join("\t".join(map(str, row)) for row in rows))
    table = read_table(path, select_by="attained" if attained else "entry", name="Life table")
    assert table == al.LifeTable.from_q(ultimate, first, select=select)


ONS = lines(",Males,,,,Females,\nage,qx,lx,,age,qx,lx", lambda x: f"{x},0.5,{L[x]},,{x},{Q[x]},{L[x]}")


@pytest.mark.parametrize(
    ("text", "message", "options"),
    [
        (lines("Age,q", lambda x: f"{x},{Q[x] * 1000:.3f}"), "row 26 .*--per 1000", {"per": 1000}),
        (lines("Age,q", lambda x: f"{x},{Q[x] * 100:.4f}", range(17, 61)), "row 45 .*per=100", {"per": 100}),
        (lines("In per cent\nAge,q", lambda x: f"{x},{Q[x]}", range(17, 61)), "row 1 .*--per 1", {"per": 1}),
        (lines("Age,Male,Female", lambda x: f"{x},0.5,{Q[x]}"), "'Female'.*--column", {"column": "female"}),
        (ONS, "'Males qx', 'Females qx'", {"column": "Females"}),
        (ONS, "--column", {"column": "F"}),
        (lines("Age,mx", lambda x: f"{x},{Q[x]}"), "--kind q", {"kind": "q"}),
        ("Age,Data\n17,500\n18,499.7\n", "--kind l", {"kind": "l"}),
        ("Age;lx\n17;10,000\n18;9,994\n", "row 2: .*--decimal", {"decimal": "."}),
    ],
)
def test_an_ambiguity_names_the_argument_that_settles_it(read, text, message, options):
    with pytest.raises(al.ActulibError, match=message):
        read(text)
    assert read(text, **options).q(17) == pytest.approx(0.0006, rel=1e-10)


FADING = lines("Age,Male", lambda x: f"{x},{min(0.015, (120 - x) / 2000)}")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace(f"\n40,{Q[40]}", ""), "row 25 .*gap.* age 40"),
        (CLEAN.replace(f"\n18,{Q[18]}", ""), "row 3 .*gap.* age 18"),
        (CLEAN.replace(f"40,{Q[40]}", "40,"), "row 26 .*no figure for age 40"),
        (CLEAN.replace(f"17,{Q[17]}", "17,n/a"), "row 2 .*no figure"),
        (CLEAN.replace("120,1.0", "120,"), "row 105 .*no figure"),
        (CLEAN.replace("120,1.0", "120,one"), "row 105 .*not a number"),
        (CLEAN.replace("120,", "12O,"), "row 105: .*whole number"),
        (CLEAN.replace("\n40,", "\n40,-"), "row 25 .*outside 0 to 1"),
        (CLEAN.replace(f"40,{Q[40]}", "40,1"), "row 25 .*nobody alive"),
        (CLEAN.replace("\n41,", "\n40,"), "row 26: age 40 is already in row 25"),
        (CLEAN.replace(f"40,{Q[40]}", '40,"0,0009"'), "row 25 .*decimal mark"),
        (CLEAN.replace(".", ","), "row 2 has more figures"),
        (CLEAN.replace("qx", "Improvement rate"), "row 2 .*improvement scale"),
        (CLEAN.replace("qx", "px"), "row 2 .*is headed as rates"),
        (FADING, "row 105 .*improvement scale"),
        (lines("Projection Scale B\nAge,Male", lambda x: f"{x},0.01"), "row 1 .*improvement scale"),
        ("Age,lx\n0,100\n1,90\n2,95\n", "row 4 .*rises from 90 to 95"),
        ("Age,lx\n0,100\n1,-1\n", "row 3 .*negative"),
        ("x,l[x],lx\n0,80,100\n1,85,90\n2,70,80\n", "row 3 .*rises from 80 to 90"),
        ("Age,q\n0,0.1\n0.5,0.2\n1,0.3\n", "row 3: .*whole number"),
        (by_entry("x,q[x],q[x]+2,qx"), "each duration once"),
        (by_entry("x,q[x],q[x]+1,qx").replace(f"\n40,{q(40, 0)}", "\n40,"), "row 26 .*age 40"),
        (by_entry("x,q[x],q[x]+1,qx").replace(",", " "), "row 76 lacks a figure"),
        (by_entry("x,0,1,2"), "no ultimate rates"),
        ("Year,q\n1,0.1\n2,0.2\n", "no table was found"),
        ("Age,20,21,22\nq,0.1,0.2,0.3\n", "a row for each age"),
    ],
)
def test_a_fault_is_refused_with_its_row(read, text, message):
    with pytest.raises(al.ActulibError, match=f"^mine.csv: .*{message}"):
        read(text)


def test_select_columns_that_are_not_recognised_are_not_passed_over(read):
    with pytest.raises(al.ActulibError, match="names a select year"):
        read(by_entry("Age,New,Recent,qx"), select_by="entry")


@pytest.mark.parametrize("options", [{"select_by": "issue"}, {"per": 7}, {"column": 2}, {"column": "none"}])
def test_bad_arguments(read, options):
    with pytest.raises(al.ActulibError, match=next(iter(options))):
        read(CLEAN, **options)


def test_a_workbook_with_notes_per_cent_formats_and_a_second_table(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "book.xlsx"
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Males")
    sheet["C3"], sheet["D3"] = "Age", "q (%)"
    for row, age in enumerate(AGES, 4):
        sheet.cell(row, 3, age)
        sheet.cell(row, 4, Q[age]).number_format = "0.0000%"
    book.save(path)
    assert al.table(path).rates == AM92.rates
    book.copy_worksheet(sheet)["D10"] = 2
    book.save(path)
    with pytest.raises(al.ActulibError, match=r"'Males', 'Males Copy' .*--sheet"):
        read_table(path)
    with pytest.raises(al.ActulibError, match="sheet 'Males Copy': row 10"):
        read_table(path, sheet="males copy")


@given(
    st.lists(
        st.lists(
            st.sampled_from(
                [
                    "",
                    "Age",
                    "x+2",
                    "q",
                    "l",
                    "q[x]",
                    "q[x-1]+1",
                    "l[x]",
                    "0",
                    "1",
                    "2",
                    "3",
                    ".5",
                    "1,5",
                    "9%",
                    "ult",
                ]
            ),
            max_size=4,
        ),
        max_size=6,
    )
)
def test_any_grid_gives_a_table_or_a_message(tmp_path_factory, rows):
    path = tmp_path_factory.mktemp("table") / "t.csv"
    path.write_text("\n".join(map(";".join, rows)))
    try:
        outcome = read_table(path).rates[-1] == 1
    except al.ActulibError as error:
        outcome = str(error).startswith("t.csv")
    assert outcome


@pytest.mark.parametrize(
    "header", ["Age,First year,Second year,Thereafter", "Age,1st year,2nd year,3rd year and later"]
)
def test_select_years_may_be_named_by_ordinals(tmp_path, header):
    path = tmp_path / "ordinals.csv"
    path.write_text(lines(header, lambda age: f"{age},{q(age, 0)},{q(age, 1)},{Q[age]}"))
    table = read_table(path, select_by="entry")
    assert (table.rates, table.select_rates) == (SELECT.rates, SELECT.select_rates)
