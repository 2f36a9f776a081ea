from hypothesis import strategies as st

import actulib as al

MORTALITY = [
    al.table("AM92"),
    al.table("AM92 Select"),
    al.table("A1924-29 Select"),
    al.table("ELT15 Males"),
    al.table("PFA92C20").scaled(q=3),
    al.table("AM92 Select").scaled(force=2).spliced(65, "PMA92C20"),
    al.table("A1949-52").plus_force(0.01).rated(4),
    al.table("Standard Select"),
    al.ConstantForce(0.12),
    al.DeMoivre(104.5),
    al.G82(),
    al.ForceFunction(lambda age: 0.001 * age),
]
mortalities = st.sampled_from(MORTALITY)
methods = st.sampled_from([None, "exam", "udd", "constant-force"])
interests = st.sampled_from([-0.02, 0, 1e-9, 0.04, 0.075, 0.5])
bases = st.builds(al.Basis, st.tuples(mortalities, mortalities), interests, method=methods)
ages = st.integers(20, 80)
durations = st.sampled_from([0, 0, 1, 3, 0.25, 1.6])
lives = st.builds(al.Life, ages, durations)
statuses = st.one_of(
    st.builds(al.Life, ages, durations, table=st.integers(0, 1)),
    st.builds(al.Joint, lives, lives),
    st.builds(al.LastSurvivor, lives, lives),
)
payments = st.sampled_from(
    [{"timing": timing, "frequency": m} for timing in ("advance", "arrears") for m in (1, 4, 12)]
    + [{"timing": "continuous"}]
)
claims = st.sampled_from(["year-end", "immediate"])
amounts = st.sampled_from(
    [
        al.Level(250),
        al.Linear(100, 7),
        al.Linear(50, 3, "continuous"),
        al.Compound(80, 0.03),
        al.Compound(80, -0.02, "continuous"),
        al.Schedule([5, 0, 20, 10], then=3),
        al.Compound(10, 0.02) + al.Linear(5, 1, "continuous"),
    ]
)
