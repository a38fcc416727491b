# %% [markdown]
# # Immigration: thresholds
#
# A reproduction number counts infections, so it cannot be negative. Yet the paper's formula, at the
# paper's own values, is negative, and no step of its algebra is to blame. On this page we derive it,
# find the assumption that fails, and repair it. You will need the primer's sections on
# [the reproduction number](../primer/r0.ipynb) and [stability](../primer/stability.ipynb).
#
# We keep $k_1 = c_1\beta_1$, $k_2 = c_2\beta_2$ and $g = \gamma + (1-\varepsilon)\phi$ from
# [the model](model.ipynb#from-head-counts-to-shares), and add three more letters:
#
# - $q = \theta + \delta_1 + b$, the rate at which $i_1$ is drained or diluted;
# - $d = \delta_2 + b$, the same for $i_2$;
# - $h = q - g$, the paper's own abbreviation: what $i_1$ loses, less what arrivals and births add.

# %%
import matplotlib.pyplot as plt
import numpy as np
import sympy as sp

import hivbook as hb
from hivbook.papers.immigration import figures, initial, model, proportions

hb.use_style()
claims = hb.Claims("immigration")

# %%
s, i_1, i_2, a = shares = proportions.symbols("S I_1 I_2 A")
b, alpha, gamma, theta = model.symbols("b alpha gamma theta")
delta_1, delta_2 = model.symbols("delta_1 delta_2")
k_1, k_2, g, q, d, h, lam = sp.symbols("k_1 k_2 g q d h lambda")
in_full = {
    k_1: model.expression("c_1*beta_1"),
    k_2: model.expression("c_2*beta_2"),
    g: model.expression("gamma + (1 - epsilon)*phi"),
    q: theta + delta_1 + b,
    d: delta_2 + b,
}
in_full[h] = in_full[q] - in_full[g]

# %% [markdown]
# In these letters the system (7) to (10) is short. The term $n = gi_1 - \alpha a$ is what HIV adds
# to the growth rate of the population: arrivals and births, less deaths from AIDS.

# %%
force, n = k_1 * i_1 + k_2 * i_2, g * i_1 - alpha * a
f = sp.Matrix(
    [
        b - force * s - (b + n) * s,
        force * s + g * i_1 - (q + n) * i_1,
        theta * i_1 - (d + n) * i_2,
        delta_1 * i_1 + delta_2 * i_2 - (alpha + b + n) * a,
    ]
)
assert hb.identical(f.subs(in_full), proportions.rhs)

# %% [markdown]
# ## The disease-free state
#
# With nobody infected, the last three equations hold by themselves, and the first is $b - bs = 0$.

# %%
nobody = {i_1: 0, i_2: 0, a: 0}
(s_0,) = sp.solve(f[0].subs(nobody), s)
healthy = {s: s_0, **nobody}
hb.show({"E_0": tuple(healthy.values())})

# %%
claims.holds(
    "disease-free",
    test=hb.identical([1, 0, 0, 0], list(healthy.values()))
    and f.subs(healthy).is_zero_matrix,
    expect="reproduced",
    where="Section 3.1",
    statement="The disease-free state is $(1, 0, 0, 0)$.",
)

# %% [markdown]
# ## The paper's reproduction number
#
# The recipe splits the infected equations into new infections and everything else, and differentiates
# both at $E_0$. The paper counts only sexual transmission as new infection. It calls the two matrices
# $G$ and $U$; we use the usual $F$ and $V$.

# %%
infected = [i_1, i_2, a]
by_sex = sp.Matrix([force * s, 0, 0])
other_moves = by_sex - f[1:, :]
F = by_sex.jacobian(infected).subs(healthy)
V = other_moves.jacobian(infected).subs(healthy).subs(q, h + g)
hb.show({"F": F, "V": V})

# %% [markdown]
# Arrivals and births have gone into the corner of $V$, as a *negative* loss inside $h = q - g$.
# Only the first row of $FV^{-1}$ is not zero, so its eigenvalues are 0, 0 and its top left entry.

# %%
K = F * V.inv()
R_0 = sp.expand(K[0, 0])
hb.show({"FV^{-1}": K, "R_0": R_0})

# %% [markdown]
# This is the paper's formula (15). Throughout the chapter, $R_0$ means this formula. The steps on
# the way to it have a few misprints, none of which reaches the result.

# %%
claims.equal(
    "new-infections",
    printed=force,
    derived=by_sex[0],
    expect="corrected",
    artefact=True,
    where="Section 3.2, vector F",
    statement=r"New infections occur at the rate $c_1\beta_1i_1 + c_2\beta_2i_2$.",
    finding="A factor $s$ is missing. It is 1 at the disease-free state, so nothing that follows changes.",
)
gamma_i = sp.Symbol("gamma_i")
claims.equal(
    "other-moves",
    printed=[
        q * i_1
        - (g - gamma) * i_1 * (1 - i_1)
        - (alpha * a + gamma - gamma_i) * i_1,
        -theta * i_1 + d * i_2 - (alpha * a - g * i_1) * i_2,
        -delta_1 * i_1
        - delta_2 * i_2
        + (alpha + b) * a
        - (alpha * a - g * i_1) * a,
    ],
    derived=other_moves,
    expect="corrected",
    artefact=True,
    where="Section 3.2, vector V",
    statement=r"The first entry of the vector of other movements contains $\gamma_i$.",
    finding=r"It is $\gamma i_1$.",
)
claims.equal(
    "matrices",
    printed=sp.Matrix(
        [
            [k_1, k_2, 0, q - g, 0, 0],
            [0, 0, 0, -theta, d, 0],
            [0, 0, 0, -delta_1, -delta_2, alpha + b],
        ]
    ),
    derived=F.row_join(V).subs(h, q - g),
    expect="reproduced",
    where="Section 3.2, matrices G and U",
    statement="New sexual infections and all other movements linearise to the printed matrices.",
)
claims.equal(
    "next-generation",
    printed=[k_1 * d * k_2 * theta / (h * d), k_2 / d, 0],
    derived=list(K[0, :]),
    expect="corrected",
    artefact=True,
    where="Section 3.2, next-generation matrix",
    statement=r"The first entry of $GU^{-1}$, its eigenvalue $\lambda_3$, has the numerator $c_1\beta_1(\delta_2+b)c_2\beta_2\theta$.",
    finding=r"A plus sign is missing before $c_2$. Equation (15) has it.",
)
claims.equal(
    "r0-formula",
    printed=model.expression(
        "(c_1*beta_1*(delta_2 + b) + c_2*beta_2*theta)"
        "/((theta + delta_1 + b - (1 - epsilon)*phi - gamma)*(delta_2 + b))"
    ),
    derived=R_0.subs(in_full),
    expect="reproduced",
    where="Equation (15)",
    statement="The one eigenvalue of the next-generation matrix that is not zero is formula (15).",
)

# %% [markdown]
# ## A negative reproduction number
#
# The paper never evaluates its formula. We do, at its baseline and at the values of its seven
# figures. Beside it we put the *growth rate* of a small outbreak, which is the largest eigenvalue
# of $F - V$.

# %%
changes = {"Baseline": {}, **figures}
cases = {name: proportions.with_parameters(c) for name, c in changes.items()}


# %%
def value(formula: sp.Expr, case: hb.Model = proportions) -> float:
    return case.evaluate(formula.xreplace(in_full))


def growth_rate(case: hb.Model) -> float:
    slopes = [[value(entry, case) for entry in row] for row in (F - V).tolist()]
    return np.linalg.eigvals(slopes).real.max()


# %%
hb.table(
    ["Case", "$h$", "$R_0$", "Growth per year"],
    [
        [name, value(h, case), value(R_0, case), round(growth_rate(case), 3)]
        for name, case in cases.items()
    ],
)

# %% [markdown]
# At the baseline $R_0 = -3.345$. That is below 1, so by the paper's Theorem 2 a small outbreak
# should fade. Instead it grows at the rate 0.557 a year, doubling every 15 months. The same happens
# in four of the seven figures: wherever $h$ is negative.
#
# The paper does define $R_0$ as the largest *absolute value* of an eigenvalue, one line before it
# drops the bars. Putting them back gives 3.345 at the baseline, on the right side of 1. But that is
# luck: Figure 2(a) would then have $R_0 = 0.896$, and it has the fastest growth of all.
#
# ## Why the recipe fails
#
# The recipe reads $V^{-1}$ as a table of times: how long a new case spends in each group. Here the
# time in $i_1$ is $1/h$, which at the baseline is minus three and a half years.
#
# To see what it is meant to be, follow one person. They count for $1/q$ years in $i_1$, and in that
# time $g/q$ others arrive or are born on their account. The paper does not count those as new
# infections, so their years are added to the first person's. So are the years of those whom *they*
# bring, and so on:
#
# $$\frac1q\left(1 + \frac gq + \frac{g^2}{q^2} + \dots\right) = \frac{1}{q - g}.$$
#
# The right-hand side is $1/h$. But a geometric series has that sum only if its ratio is below 1.

# %%
rows = []
for name in ("3(a)", "Baseline"):
    ratio, stay = value(g / q, cases[name]), value(1 / q, cases[name])
    sums = stay * np.cumsum(ratio ** np.arange(20))
    rows.append([name, ratio, sums[4], sums[19], value(1 / h, cases[name])])

# %%
hb.table(["Case", "$g/q$", "5 terms", "20 terms", "$1/h$"], rows, digits=3)

# %% [markdown]
# At the baseline each person brings 1.44 others, and the series diverges. Calling its sum $1/h$ is
# like saying that $1 + 2 + 4 + \dots = -1$. The true count is infinite: with no sexual transmission
# at all, HIV would still spread.
#
# So the recipe has a condition. *With new infections switched off, the infected groups must empty.*
# In the language of matrices, $V^{-1}$ must have no negative entry. Here that means $h > 0$, which
# the paper does not state and its baseline does not meet.
#
# ## A threshold that always works
#
# The repair is to count as new every case that was not there before, whether it comes by sex, by
# birth or from abroad. That moves $g$ from $V$ to $F$.

# %%
all_new = sp.Matrix([force * s + g * i_1, 0, 0])
F_all = all_new.jacobian(infected).subs(healthy)
V_all = (all_new - f[1:, :]).jacobian(infected).subs(healthy)
R = sp.expand((F_all * V_all.inv())[0, 0])

assert hb.identical(R.subs(in_full), hb.r0(proportions))
hb.show({"F": F_all, "V": V_all, "R": R})

# %% [markdown]
# We call this number $R$. It has a term for each way of adding a case. In $1/q$ years out of care,
# a person accounts for $g/q$ arrivals and births, and $k_1/q$ sexual infections. The share
# $\theta/q$ enter care, and cause $k_2/d$ infections there.

# %%
routes = {
    "Arrivals and births": g / q,
    "Sex, not in care": k_1 / q,
    "Sex, in care": theta / q * k_2 / d,
}
assert hb.identical(sum(routes.values()), R)

# %%
hb.table(
    ["Route", "Term", "At the baseline"],
    [[name, term, f"{value(term):.3f}"] for name, term in routes.items()]
    + [["All", "$R$", f"{value(R):.3f}"]],
)

# %% [markdown]
# How are the two numbers related? A line of algebra gives
#
# $$q\,(R - 1) = h\,(R_0 - 1).$$
#
# When $h > 0$ they are on the same side of 1, and either will do as a threshold. When $h < 0$ they
# are on opposite sides.

# %%
assert hb.identical(q * (R - 1), (h * (R_0 - 1)).subs(h, q - g))

arrivals = np.linspace(0, 1.2, 601)
valid = hb.r0_values(proportions, {"gamma": arrivals})
(pole,) = sp.solve(in_full[h], gamma)
print(f"h = 0 at gamma = {value(pole):.3f}")

# %%
gap = value(pole) - arrivals
gap[abs(gap) < 1e-6] = np.nan
plt.axvspan(value(pole), 1.2, color="0.93", zorder=0)
plt.axhline(1, color="black", linewidth=0.8)
plt.plot(arrivals, valid, color=hb.COLOURS["blue"], label="$R$, always valid")
plt.plot(
    arrivals,
    value(R_0 * h) / gap,
    "--",
    color=hb.COLOURS["vermillion"],
    label="$R_0$, formula (15)",
)
plt.plot(
    [0.9, 0.9], [value(R), value(R_0)], "o", color="black", label="baseline"
)
plt.text(1.17, 8, "$h < 0$", ha="right")
plt.gca().set(
    xlabel=r"arrival rate $\gamma$ (per year)",
    ylabel="reproduction number",
    ylim=(-10, 10),
)
plt.legend(loc="lower left")
hb.figure(
    "Our figure: the two reproduction numbers as arrivals increase. The thin line marks 1.",
    alt="R rises in a straight line from 1.5 to 3.4. The paper's formula starts at the same height, shoots up to infinity at an arrival rate of 0.616, and returns from minus infinity, staying negative. At the baseline the two are 2.9 and minus 3.3.",
)

# %% [markdown]
# The paper reads from its formula that more partners mean a higher $R_0$. That too needs $h > 0$;
# for $R$ it is always true. But at the baseline $R \ge g/q = 1.44$, so no limit on partners can end
# the epidemic.

# %%
partners = model.symbols("c_1 c_2")
slopes = [R_0.subs(in_full).diff(c) for c in partners]
R_rises = [hb.always_positive(R.subs(in_full).diff(c)) for c in partners]

# %%
claims.holds(
    "spectral-radius",
    test=all(value(R_0, case) >= 0 for case in cases.values()),
    expect="refuted",
    changes_conclusion=True,
    where="Equation (15)",
    statement="Formula (15) is the spectral radius of the next-generation matrix, and so the basic reproduction number.",
    finding=rf"At the paper's own values the formula gives ${value(R_0):.3f}$. It needs $\gamma+(1-\varepsilon)\phi < \theta+\delta_1+b$. "
    f"Counting arrivals and births as new cases gives a threshold that is always valid, {value(R):.3f} there.",
)
claims.holds(
    "partners",
    test=all(value(slope) > 0 for slope in slopes),
    correction=all(R_rises),
    expect="corrected",
    where="After (15)",
    statement="$R_0$ rises with the number of partners, so limiting partners keeps it low.",
    finding=f"At the paper's values, formula (15) falls as partners increase. The valid threshold does rise, but it is {value(g / q):.2f} even with no partners.",
)

# %% [markdown]
# ## Is the disease-free state stable?
#
# Let us prove that $R$ is the threshold, by the paper's own route. The Jacobian at $E_0$, in the
# order $s, i_1, i_2, a$, is

# %%
J = f.jacobian(shares).subs(healthy).subs(q, h + g)
hb.show({"J(E_0)": J})

# %% [markdown]
# The first column gives the eigenvalue $-b$. The other three are the roots of a cubic,
# $\lambda^3 + A\lambda^2 + B\lambda + C$. (This $A$ is the paper's name for a coefficient, not a
# head count.)

# %%
A, B, C = hb.characteristic_coefficients(J[1:, 1:])
printed_A = -(k_1 - h - d - (alpha + b))
printed_B = -((k_1 - h) * d + k_2 * theta + k_1 - h - d * (alpha + b))
printed_C = -((k_1 - h) * d * (alpha + b) + k_2 * theta * (alpha + b))

# %%
hb.show(
    {
        "A": A,
        "B": sp.factor(B - C / (alpha + b)) + sp.Symbol("C") / (alpha + b),
        "C": sp.factor(C),
    },
)

# %% [markdown]
# The printed $A$ and $C$ agree with ours. The printed $B$ has lost a pair of brackets.

# %%
claims.equal(
    "jacobian",
    printed=sp.Matrix(
        [
            [-b, -k_1 - g, -k_2, alpha],
            [0, k_1 - h, k_2, 0],
            [0, theta, -d, 0],
            [0, delta_1, delta_2, -(alpha + b)],
        ]
    ),
    derived=J,
    expect="reproduced",
    where="Proof of Theorem 2",
    statement="The Jacobian at the disease-free state is as printed.",
)
claims.equal(
    "polynomial",
    printed=[
        (-b - lam)
        * (
            (k_1 - h - lam) * (d + lam) * (alpha + b + lam)
            + k_2 * theta * (alpha + b + lam)
        ),
        printed_A,
        printed_C,
    ],
    derived=[(J - lam * sp.eye(4)).det("berkowitz"), A, C],
    expect="reproduced",
    where="Proof of Theorem 2",
    statement="The characteristic polynomial at the disease-free state, and the coefficients $A$ and $C$ of its cubic factor, are as printed.",
)
claims.holds(
    "coefficient-B",
    test=hb.identical(printed_B, B),
    correction=hb.identical(
        -((k_1 - h) * d + k_2 * theta + (k_1 - h - d) * (alpha + b)), B
    ),
    expect="corrected",
    artefact=True,
    where="Proof of Theorem 2",
    statement=r"The coefficient $B$ of the cubic contains $c_1\beta_1 - h - (\delta_2+b)(\alpha+b)$.",
    finding=r"The factor $\alpha+b$ multiplies all of $c_1\beta_1 - h - (\delta_2+b)$. "
    f"At the paper's values $B = {value(B):.4f}$, not ${value(printed_B):.4f}$.",
)

# %% [markdown]
# By the Routh–Hurwitz criterion, $E_0$ is stable when $A$, $B$, $C$ and $AB - C$ are all positive.
# Start with $C$, which can be written with either number:
#
# $$\frac{C}{d(\alpha+b)} = q(1 - R) = h(1 - R_0).$$
#
# If $R > 1$ then $C < 0$, the cubic has a positive root, and $E_0$ is unstable. If $R < 1$ then
# $h = k_1 + k_2\theta/d + x$ for some $x > 0$. We put that in, and look at the signs of the terms.

# %%
x = sp.Symbol("x")
below_one = {h: k_1 + k_2 * theta / d + x}
assert hb.identical(R.subs(q, g + below_one[h]), 1 - x / (g + below_one[h]))
assert hb.identical(C / (d * (alpha + b)), h * (1 - R_0))

conditions = [A, B, C, A * B - C]
proved = [hb.always_positive(term.subs(below_one)) for term in conditions]
hb.table(["$A > 0$", "$B > 0$", "$C > 0$", "$AB > C$"], [proved])

# %% [markdown]
# So $E_0$ is stable when $R < 1$ and unstable when $R > 1$, for all parameters. Theorem 2 is true
# once we add the hypothesis $h > 0$.
#
# How did the paper's proof miss it? It starts from $C > 0$ and arrives at $R_0 < 1$. That shows
# that stability implies $R_0 < 1$, which is true. The theorem needs the converse, and going
# backwards means multiplying an inequality by $h$.
#
# One half of the theorem needs no repair, because $R_0 > 1$ can happen only when $h > 0$. To check
# it, solve for $h$ with $R_0 = 1 + x$.

# %%
(h_above,) = sp.solve(R_0 - (1 + x), h)
unstable_above = hb.always_positive(-C.subs(h, h_above))

below = [case for case in cases.values() if value(R_0, case) < 1]
above = [case for case in cases.values() if value(R_0, case) > 1]
below_in_size = [case for case in below if abs(value(R_0, case)) < 1]
after_30 = hb.simulate(proportions, initial, [0, 30])["1 - S"][-1]
print(f"At the baseline, {after_30:.0%} have HIV after 30 years.")

# %%
claims.holds(
    "stable-below-one",
    test=all(growth_rate(case) < 0 for case in below)
    or all(growth_rate(case) < 0 for case in below_in_size),
    expect="refuted",
    changes_conclusion=True,
    where="Theorem 2, abstract and conclusion",
    statement="The disease-free state is locally stable if $R_0 < 1$.",
    finding=f"At the paper's values $R_0 = {value(R_0):.3f}$, yet an outbreak grows at the rate {growth_rate(proportions):.3f} a year, and {after_30:.0%} have HIV after 30 years. "
    f"Taking the absolute value mends that case, but not Figure 2(a), where it is {abs(value(R_0, cases['2(a)'])):.3f}. "
    r"The theorem holds if also $\gamma+(1-\varepsilon)\phi < \theta+\delta_1+b$.",
)
claims.holds(
    "routh-hurwitz",
    test=all(value(term, case) > 0 for term in conditions for case in below),
    correction=all(proved),
    expect="corrected",
    where="Proof of Theorem 2",
    statement="The Routh–Hurwitz conditions at the disease-free state come down to $R_0 < 1$.",
    finding="They come down to $0 < R_0 < 1$. The paper examines only $C > 0$; the other three conditions then hold too.",
)
claims.holds(
    "unstable-above-one",
    test=unstable_above,
    expect="reproduced",
    where="Theorem 2 and abstract",
    statement="The disease-free state is unstable if $R_0 > 1$.",
)
claims.across(
    "persists",
    tests=[
        any(state.endemic and state.stable for state in hb.equilibria(case))
        for case in above
    ],
    expect="reproduced",
    where="After (15)",
    statement="If $R_0 > 1$, the infection is maintained.",
    finding="There is a stable endemic state in each of the paper's figures with $R_0 > 1$.",
)
claims.remark(
    "system-number",
    expect="corrected",
    where="Theorem 2",
    statement="The theorem on the disease-free state is about the system (5) to (8).",
    finding="It is about (7) to (10), as its proof says.",
)

# %% [markdown]
# ## Shares are not people
#
# The paper says that the infection dies out when $R_0 < 1$. Even with $h > 0$, what falls is the
# *share* with HIV, and a share can fall just because the population grows. Near $E_0$, the head
# counts obey the same linear equations as the shares, with $\mu$ in the place of $b$. So they have
# a reproduction number of their own, which is larger than $R$ if $\mu < b$.
#
# Take Figure 3(a), cut both chances of transmission by 40%, and try three values of the missing
# $\mu$.

# %%
safer = {"gamma": 0, "beta_1": 0.024, "beta_2": 0.03}
R_0_safer = value(R_0, model.with_parameters(safer))
R_heads = R.subs(in_full).subs(b, sp.Symbol("mu"))

rows = []
for mu in (0.02, 0.03, 0.04):
    case = model.with_parameters({**safer, "mu": mu})
    run = hb.simulate(case, {"S": 1e6, "I_1": 100}, [0, 100, 200])
    people, share = run["N - S"], run["1 - S/N"]
    factors = share[2] / share[1], people[2] / people[1]
    rows.append([mu, case.evaluate(R_heads), *factors])
print(f"R0 = {R_0_safer:.3f}")

# %%
hb.table(
    [r"$\mu$", "$R$ for heads", "Share with HIV", "Number with HIV"],
    [
        [mu, heads, f"× {share:.2f}", f"× {people:.2f}"]
        for mu, heads, share, people in rows
    ],
    digits=3,
)

# %% [markdown]
# The last two columns compare year 200 with year 100. The share falls by the same factor in each
# case. The number of people with HIV may fall with it, or more than quadruple.

# %%
assert R_0_safer < 1 and all(row[2] < 1 for row in rows)
assert all((row[1] > 1) == (row[3] > 1) for row in rows)

# %%
claims.across(
    "head-counts",
    tests=[row[3] < 1 for row in rows],
    expect="undetermined",
    where="After (15)",
    statement="With $R_0 < 1$ the infection dies out, read as a statement about the number of people with HIV.",
    finding=rf"That depends on $\mu$, which is not given. With $R_0 = {R_0_safer:.3f}$ and $\mu = 0.02$, their share falls while their number grows {rows[0][3]:.1f}-fold in a century.",
)

# %% [markdown]
# All of this concerns small outbreaks. A large one can survive even when $R < 1$, as
# [the bifurcation](bifurcation.ipynb) shows.
