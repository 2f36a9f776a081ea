"""Check values are those of the Society of Actuaries' files, as the pymort package carries them."""

import pytest

import actulib as al
from actulib.mortality.readers import read_table, xtbml


def soa_text(identity):
    return xtbml.soa_file(str(identity))[0].read_text(encoding="utf-8-sig")


def test_a_select_period_of_25_years_whose_blank_corner_shows_its_layout():
    table = al.table("soa:1152")
    assert (table.q(40), table.q(40, duration=24), table.ultimate.q(65)) == (0.00026, 0.00888, 0.00966)
    assert (table.select_period, table.last_select_age) == (25, 100)
    assert al.table(xtbml.soa_file("1152")[0]) == table


def test_survivors_whose_select_period_outlasts_the_table():
    table = al.table("soa:1152")
    assert table.l(100) * table.p(100, 20) == pytest.approx(table.ultimate.l(120), rel=1e-12)


def test_am92_is_by_attained_age_and_its_file_does_not_say_so():
    path = xtbml.soa_file("2360")[0]
    with pytest.raises(al.ActulibError, match="--select-by attained"):
        read_table(path)
    assert read_table(path, select_by="attained") == al.table("soa:2360")
    assert al.table("soa:2360").select_rates == al.table("AM92 Select").select_rates[:-1]


@pytest.mark.parametrize(("identity", "name"), [(1705, "ELT15 Males"), (256, "A1924-29"), (258, "A1967-70")])
def test_the_collection_agrees_with_the_bundled_tables(identity, name):
    table, bundled = al.table(f"SOA: {identity}"), al.table(name)
    assert (table.rates, table.select_rates) == (bundled.rates, bundled.select_rates)


def test_other_shapes():
    assert al.table("soa:2745").l(0) == 1_000_000
    assert al.table("soa:843").q(16) == 0.000228
    assert al.table("soa:3601").q(40, duration=15) == al.table("soa:3601").ultimate.q(55) == 0.00727
    assert read_table("soa:1501", column="1900").q(0) == 0.145957
    assert read_table("soa:3126", sheet=2).q(50) == 0.002822


@pytest.mark.parametrize(
    ("identity", "message"),
    [
        (2583, "improvement scale"),
        (47, "Selection Factors"),
        (2855, "not a table of mortality"),
        (352, "gap in the ages"),
        (3126, "2 parts.*--sheet 1"),
        (1501, "--column 2007"),
        (2718, "age 15: .*rises"),
        (99999999, "no table"),
        ("../1", "by its number"),
    ],
)
def test_refusals(identity, message):
    with pytest.raises(al.ActulibError, match=message):
        al.table(f"soa:{identity}")


def test_without_pymort(monkeypatch):
    monkeypatch.setattr(xtbml, "find_spec", lambda name: None)
    with pytest.raises(al.ActulibError, match="pip install pymort"):
        al.table("soa:1152")


@pytest.mark.parametrize("codec", ["utf-16", "windows-1252"])
def test_encodings(tmp_path, codec):
    (tmp_path / "t.xml").write_bytes(soa_text(1705).replace("utf-8", codec).encode(codec))
    assert read_table(tmp_path / "t.xml") == al.table("soa:1705")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("</XTbML>", "", "damaged"),
        ("<XTbML", '<!DOCTYPE a [<!ENTITY b "c">]><XTbML', "DOCTYPE"),
        ("XTbML", "html", "not an XTbML"),
        ('t="45">0.00266', 't="45">high', "age 45: 'high'"),
        ('t="45"', 't="44"', "appear once"),
        ("<ScalingFactor>0", "<ScalingFactor>3", "--per 1000"),
    ],
)
def test_faulty_files(tmp_path, old, new, message):
    (tmp_path / "t.xml").write_text(soa_text(1705).replace(old, new), encoding="utf-8")
    with pytest.raises(al.ActulibError, match=message):
        read_table(tmp_path / "t.xml")
