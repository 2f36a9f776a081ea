import pytest

import actulib as al
from actulib.cli import main

AM92 = ["--table", "AM92", "--interest", "4%"]
SELECT = al.Basis("AM92 Select", interest=0.04)


@pytest.fixture
def run(capsys):
    def lines(*arguments):
        assert main(list(map(str, arguments))) == 0
        return capsys.readouterr().out.splitlines()

    return lines


def test_calc_echoes_its_reading_and_ends_with_ten_figures(run):
    lines = run("calc", "150,000 x A[35]:30", *AM92)
    assert lines[0] == "Read as: 150000*EA:[35]:<30>"
    assert "read as a term" in lines[1]
    assert lines[-1] == f"{150_000 * al.endowment(SELECT, 35, 30):.10g}"


def test_calc_on_two_tables_says_which_life_is_which(run):
    tables = ["--table", "PMA92C20", "--table", "PFA92C20", "--interest", "0.04"]
    lines = run("calc", "adue:67 + adue:64 - adue:67:64", *tables)
    assert lines[0] == "Read as: adue:67(x) + adue:64(y) - adue:67:64"
    assert round(float(lines[-1]), 4) == 16.5242


def test_calc_takes_values_a_method_and_negative_numbers(run):
    assert run("calc", "-v^n", "--interest", "-50%", "--let", "n=3")[-1] == "-8"
    exact = al.annuity(SELECT.replace(method="udd"), 60, frequency=12)
    assert run("calc", "adue(12):[60]", *AM92, "--method", "udd")[-1] == f"{exact:.10g}"


def test_calc_explains_and_still_ends_with_the_value(run):
    lines = run("calc", "1000*TA:[45]:<20>", *AM92, "--explain")
    assert any("0.46982" in line or "0.27583" in line for line in lines)
    assert lines[-1] == f"{1000 * al.assurance(SELECT, 45, 20):.10g}"


def test_table_prints_the_published_row(run):
    rows = [line.split() for line in run("table", "AM92 Select", "--interest", "4%", "--ages", "45")]
    assert {"9801.3123", "0.27583", "1677.42", "11.386"} <= {cell for row in rows for cell in row}
    joint = run("table", "PMA92C20", "--joint", "PFA92C20", "--interest", "4%", "--ages", "60-60")
    assert any("14.756" in line for line in joint)


@pytest.mark.parametrize("flags", [[], ["--interest", "4%"]])
def test_the_csv_reads_back_as_the_same_table(run, tmp_path, flags):
    file = tmp_path / "page.csv"
    run("table", "AM92 Select", *flags, "--csv", file)
    text = "adue:[45] + A:[90]"
    assert run("calc", text, "--table", file, "--interest", "4%")[-1] == run("calc", text, *AM92)[-1]
    written = file.read_bytes()
    assert main(["table", "ELT15 Males", "--csv", str(file)]) == 2
    assert file.read_bytes() == written


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (["calc", "adue:45:20", *AM92], "adue:45:>>20"),
        (["calc", "adue:45", "--interest", "4%"], "--table"),
        (["calc", "adue:45", "--table", "AM92"], "--interest"),
        (["calc", "adue:45", "--table", "AM92", "--interest", "4"], "Did you mean 4%"),
        (["calc", "x", "--let", "x"], "x=45"),
        (["calc", "v", "--interest", "four"], "such as 4%"),
        (["calc", "x", "--let", "x=1", "--let", "x=2"], "twice"),
        (["calc", "q45", "--table", "AM92", "Select"], "Put quotes"),
        (["table", "AM92", "Select", "--csv"], "Put quotes"),
        (["table", "AM92", "--csv", ".", "--overwrite"], "such as table.csv"),
        (["table", "AM92", "--csv", "page.xlsx"], "such as table.csv"),
        (["table", "AM29"], "Did you mean"),
        (["table", "AM92", "Select"], "in quotes"),
        (["table", "AM92", "--ages", "1-5"], "17 to 120"),
    ],
)
def test_a_mistake_is_one_line(capsys, arguments, reason):
    assert main(arguments) == 2
    output = capsys.readouterr()
    [line] = output.err.splitlines()
    assert reason in line
    assert not output.out
