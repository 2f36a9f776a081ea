SET_UP = """
import actulib as al
costs = [al.Initial(250, of_premium=0.75), al.Renewal(30, of_premium=0.05), al.Claim(300), al.PerPayment(15)]
basis = al.Basis("AM92 Select", interest=0.06, expenses=costs, bonus=al.CompoundBonus(0.0192308))
couple = al.Basis(("PMA92C20", "PFA92C20"), interest=0.04, expenses=costs)
endowment = al.Policy.endowment(45, 25, 75_000, frequency=12, timing="immediate")
annuity = al.Policy.annuity(40, 12_400, defer=20, frequency=4, guarantee=5, premiums=al.Premiums(12, 20))
"""
CELLS = [
    "al.explain(al.equation(endowment, basis), basis)",
    "al.explain(annuity, basis)",
    "al.explain(al.Policy.term_assurance(al.LastSurvivor(65, 62), 15, 200_000, timing='immediate'), couple)",
    "al.explain(al.notation.retrospective(endowment, basis, 10, 250), basis)",
    "al.equation(endowment, basis)",
    "al.notation.loss_variable(endowment, basis)",
    "al.notation.as_sum('EAbar:x:<n>')",
]
NOTEBOOK_WIDTH = 800  # pixels left for an output on a laptop's screen with the file browser open


def test_worked_solutions_are_typeset_and_fit_the_page(lab):
    lab.open([SET_UP, *CELLS]).run_all().wait()
    assert lab.errors() == []
    assert lab.maths_errors() == []
    for index in range(1, len(CELLS) + 1):
        formulas = lab.cells.nth(index).locator(".jp-OutputArea mjx-math")
        widths = formulas.evaluate_all("all => all.map(formula => formula.getBoundingClientRect().width)")
        assert 0 < max(widths) < NOTEBOOK_WIDTH, CELLS[index - 1]
