# %% [markdown]
# # Campaign: thresholds
#
# When does HIV spread in [this model](model.ipynb), and where does it settle? Seven equations look
# forbidding, but they form a chain, and a chain can be solved one link at a time. You will need the
# primer's sections on [the reproduction number](../primer/r0.ipynb) and [stability](../primer/stability.ipynb).
#
# We write $R_e$ for the paper's formula for the reproduction number, and $R_0$ for the one that we
# derive. We carry [both readings](model.ipynb#two-readings-of-the-force-of-infection) of the force of
# infection $\lambda$ at once, with a factor $\sigma$ that is 1 in the standard reading and $S$ in the
# literal one:
#
# $$
# \lambda = \sigma\,\frac{\beta_1 S_{ve} + \beta_2 I + \beta_3 I_t}{N}.
# $$

# %%
import matplotlib.pyplot as plt
import numpy as np
import sympy as sp

import hivbook as hb
from hivbook.papers.campaign import cases, initial, model, readings

hb.use_style()
claims = hb.Claims("campaign")

S, S_v, S_vc, S_vcr, S_ve, I, I_t = x = model.symbols(" ".join(model.states))
b, alpha_1, c, varphi, a_1, q = model.symbols("b alpha_1 c varphi a_1 q")
e, e_1, rho_2, gamma, d_2, mu = model.symbols("e e_1 rho_2 gamma d_2 mu")
beta_1, beta_2, beta_3 = betas = model.symbols("beta_1 beta_2 beta_3")
lam, N = model.symbols("lambda N")

f = sp.Matrix(list(model.equations.values()))
sigma = {"standard": sp.S.One, "literal": S}

# %% [markdown]
# ## The disease-free state
#
# The paper puts everyone in $S$. (It lists six entries for seven states; we add a zero.) At a steady
# state every derivative is zero, so let us look at the first two.

# %%
printed_free = dict.fromkeys(x, 0) | {S: b / mu}
drift = f.subs(printed_free)
hb.show({r"\dot S": drift[0], r"\dot S_v": drift[1]})

# %% [markdown]
# With $c = 0.4$, that is 20,000 people a year on their way to be vaccinated. The campaign does not
# stop because HIV is absent, so the true disease-free state has people on every rung of the ladder.
#
# To find it, follow one newcomer. When several exits compete, the chance of taking one is its rate
# over the sum of the rates. So the chance of getting from $S$ to $S_{vc}$ alive is
#
# $$
# p = \frac{\alpha_1 c}{\alpha_1 c + \mu}\cdot\frac{1 - \varphi}{1 - \varphi + \mu}.
# $$
#
# People leave $S_{vc}$ at the rate $a_1 + q + \mu$, but of those who return to $S$, the share $p$ comes
# back. The rate of leaving for good is $m = a_1(1 - p) + q + \mu$. A steady compartment holds its
# inflow divided by its rate of leaving, which gives $S_{vc}$ and then the other three. We keep $\lambda$
# in the formulas, because we shall need it later.

# %%
p, m = sp.symbols("p m")
reach = alpha_1 * c / (alpha_1 * c + mu) * (1 - varphi) / (1 - varphi + mu)
in_full = {p: reach, m: a_1 * (1 - reach) + q + mu}

ladder = {S_vc: p * b / (m + (1 - e_1) * lam)}
ladder[S_vcr] = q * ladder[S_vc] / (mu + (1 - e) * lam)
ladder[S] = (b + a_1 * ladder[S_vc]) / (alpha_1 * c + mu)
ladder[S_v] = alpha_1 * c * ladder[S] / (1 - varphi + mu)
assert hb.identical(f[:4, :].xreplace(ladder).xreplace(in_full), [0] * 4)

# %% [markdown]
# Setting $\lambda = 0$ gives the disease-free state, the same under both readings. A raised 0 marks
# its values.

# %%
free = {s: sp.S(ladder.get(s, 0)).subs(lam, 0) for s in x}
hb.show({f"{hb.tex(s)}^0": free[s] for s in ladder})

# %%
healthy = {s: free[s].xreplace(in_full) for s in x}
for reading in readings.values():
    assert hb.identical(
        list(healthy.values()), list(hb.disease_free_state(reading).values())
    )

# %%
hb.table(
    ["State", "Printed", "Derived"],
    [
        [
            s,
            *(
                round(model.evaluate(sp.S(z[s])))
                for z in (printed_free, healthy)
            ),
        ]
        for s in x[:4]
    ],
)

# %% [markdown]
# The total is $b/\mu$ in both columns. But in the printed state the two compartments that can be
# infected are empty, so HIV could not spread there at all.

# %%
claims.equal(
    "disease-free",
    printed=list(printed_free.values()),
    derived=list(healthy.values()),
    expect="corrected",
    where="Equation (6)",
    statement=r"In the disease-free state, all $b/\mu$ people are in $S$.",
    finding=f"That is a steady state only without vaccination. At $c = 0.4$, {model.evaluate(1 - healthy[S] * mu / b):.0%} of people are in the three vaccinated classes.",
)

# %% [markdown]
# ## The reproduction number
#
# New infections occur at the rate $\lambda W$, where
#
# $$
# W = (1 - e_1)S_{vc} + (1 - e)S_{vcr}
# $$
#
# counts the people at risk, each weighted by how much risk is left. We split the equations for $S_{ve}$,
# $I$ and $I_t$ into new infections and other moves, and differentiate each part.

# %%
infected = [S_ve, I, I_t]
at_risk = (1 - e_1) * S_vc + (1 - e) * S_vcr
force = (beta_1 * S_ve + beta_2 * I + beta_3 * I_t) / N

W, factor = sp.symbols("W sigma")
F = sp.Matrix([factor * force * W, 0, 0]).jacobian(infected)
V = -f[4:, :].subs(lam, 0).jacobian(infected)
hb.show({"F": F, "V": V})

# %% [markdown]
# In $F$, the quantities $\sigma$, $W$ and $N$ take their disease-free values. (Their own derivatives are
# multiplied by infected states, and vanish there.) Only the first row is not zero, as every infection
# starts in $S_{ve}$. So we need only the first column of $V^{-1}$: the years that a newly infected person
# can expect to spend in each stage.

# %%
years = V.LUsolve(sp.Matrix([1, 0, 0]))
Q_full = sum(beta * stay for beta, stay in zip(betas, years))

# %%
hb.table(
    ["Stage", "Years spent in it", "Value"],
    [[s, stay, model.evaluate(stay)] for s, stay in zip(infected, years)],
    digits=3,
)

# %% [markdown]
# Multiply each stay by its $\beta_i$ and add. The sum, $Q$, is the number of people whom one person
# would infect if nobody were protected. $R_0$, the top left entry of $FV^{-1}$, scales it by the share of
# the population at risk:
#
# $$
# R_0 = Q\,\frac{\sigma^0 W^0}{N^0}.
# $$

# %%
weighted = {
    name: (sigma[name] * at_risk).xreplace(healthy) for name in readings
}
R_0 = {name: Q_full * weighted[name] / (b / mu) for name in readings}
agrees = hb.identical((F * years)[0], Q_full * factor * W / N)

# %% [markdown]
# As a check, $F - V$ must be the infected corner of the model's own Jacobian when nobody is infected.

# %%
jacobian = {name: hb.jacobian(reading) for name, reading in readings.items()}
nobody = dict.fromkeys(infected, 0)
true_F = {
    name: F.xreplace({factor: sigma[name], W: at_risk, N: sum(x[:4])})
    for name in readings
}
fits = all(
    hb.identical(true_F[name] - V, jacobian[name][4:, 4:].xreplace(nobody))
    for name in readings
)
assert fits and agrees

# %% [markdown]
# The paper's $V$ is ours. Its $F$ has $K = (1 - e_1) + (1 - e)$ in place of $W$, as if each of the two
# classes were the whole population, and it still contains the states by which it was differentiated.
# Its result is:

# %%
K = (1 - e_1) + (1 - e)
R_e = (K * (beta_1 + rho_2 * (beta_2 + beta_3))) / (
    (rho_2 + mu) * (1 + (-1 + gamma - mu) * (1 + (d_2 + mu)))
)

# %% [markdown]
# $$
# R_e = \frac{K\,[\beta_1 + \rho_2(\beta_2 + \beta_3)]}{(\rho_2 + \mu)\,D},
# $$
#
# where $D = 1 - (1 - \gamma + \mu)(1 + d_2 + \mu)$. If we strike the stray states and $N$ from the
# printed $F$, the paper's own matrices give $KQ$, which is close to $R_e$ here but not equal to it.
# Neither is close to $R_0$.

# %%
hb.table(
    ["Reading", r"$\beta_i$", "$R_e$", "$KQ$", "$R_0$"],
    [
        [name, *map(reading.evaluate, [beta_2, R_e, K * Q_full, R_0[name]])]
        for name, reading in readings.items()
    ],
    digits=3,
)

# %% [markdown]
# Two checks would have caught this without any algebra. A reproduction number cannot be negative,
# yet $D$ changes sign. And a number that measures a campaign should contain $c$.

# %%
(turning,) = sp.solve(sp.denom(R_e) / (rho_2 + mu), gamma, simplify=False)
absent = [s for s in (c, alpha_1, varphi, q) if not R_e.has(s)]
print(
    f"R_e is negative for treatment rates above {1 - model.evaluate(turning):.2f}."
)
print("R_e does not contain", ", ".join(map(str, absent)) + ".")

# %%
printed_F = sp.Matrix(
    [[K * beta * s / N for beta, s in zip(betas, infected)], [0] * 3, [0] * 3]
)

# %%
claims.holds(
    "F",
    test=any(
        hb.identical(
            printed_F.subs(N, b / mu).xreplace(healthy), ours.xreplace(healthy)
        )
        for ours in true_F.values()
    ),
    correction=fits,
    expect="corrected",
    where="Section 3.1, matrix F",
    statement=r"The entries of $F$ are $(2 - e_1 - e)\,n_i\varepsilon_i$ times $E/N$, $I/N$ and $I_t/N$.",
    finding=r"Those vanish when nobody is infected. The entries are $n_i\varepsilon_i[(1 - e_1)S_{vc}^0 + (1 - e)S_{vcr}^0]/N^0$, times $S^0$ if $\lambda$ is read literally.",
)
claims.equal(
    "V",
    printed=sp.Matrix(
        [
            [rho_2 + mu, 0, 0],
            [-rho_2, (1 - gamma) + mu, 0],
            [0, -(1 - gamma), d_2 + mu],
        ]
    ),
    derived=V,
    expect="reproduced",
    where="Section 3.1, matrix V",
    statement="The matrix $V$ of moves between infected stages is as printed.",
)
claims.holds(
    "r0",
    test=any(hb.identical(R_e, ours) for ours in [*R_0.values(), K * Q_full]),
    correction=fits and agrees,
    expect="corrected",
    changes_conclusion=True,
    where="Section 3.1",
    statement="The printed $R_e$ is the spectral radius of $FV^{-1}$.",
    finding=f"It follows neither from the model nor from the printed matrices, and it can be negative. At our standard values it is {model.evaluate(R_e):.1f}, and the true number is {model.evaluate(R_0['standard']):.2f}.",
)
claims.holds(
    "r0-controls",
    test=not absent,
    expect="refuted",
    where="Section 3.1",
    statement="$R_e$ measures spread in the presence of the campaign, vaccination and restricted movement.",
    finding=r"It contains none of $c$, $\alpha_1$, $\varphi$ and $q$. The true reproduction number depends on all four.",
)
assert all(ours.has(s) for ours in R_0.values() for s in absent)

# %% [markdown]
# ## Is the disease-free state stable?
#
# The abstract says that it is shown to be stable when $R_e < 1$, but our copy has no such proof. Let us
# supply one for $R_0$. With nobody infected, a change on the ladder creates no infections, so the
# Jacobian splits into two blocks: the ladder, and $F - V$.
#
# We apply the Routh–Hurwitz test to each. To use the hypothesis, write $R_0 = 1/(1 + z)$ with $z > 0$. If
# a determinant then expands into terms of one sign, it is positive for all parameters. To keep the
# expansion short, we write $k_1$, $k_2$ and $k_3$ for the rates of leaving on the diagonal of $V$.

# %%
z, tau, uptake = sp.symbols("z tau u")
positive = {gamma: 1 - tau, varphi: 1 - uptake}  # both are rates

ladder_block = f[:4, :].subs(lam, 0).jacobian(x[:4]).subs(positive)
k = dict(zip(V.diagonal(), sp.symbols("k_1:4")))
below_one = F.subs(W, N / (factor * Q_full.xreplace(k) * (1 + z)))
infected_block = (below_one - V.xreplace(k)).subs(positive)
stable_below_one = all(
    hb.always_positive(determinant)
    for block in (ladder_block, infected_block)
    for determinant in hb.routh_hurwitz(block)
)
assert stable_below_one
print("Stable whenever R0 < 1:", stable_below_one)

# %% [markdown]
# So the statement is true of $R_0$. Is it true of $R_e$? Here is a counterexample under each reading.
# The standard one needs faster treatment than Table 1's, to make $R_e$ negative. The last column is the
# largest real part of an eigenvalue at the disease-free state: the growth rate of a small outbreak.

# %%
too_low = {
    "standard": model.with_parameters({"gamma": 0.1}),
    "literal": readings["literal"],
}
steady = {name: hb.equilibria(example) for name, example in too_low.items()}

# %%
hb.table(
    ["Reading", r"$1 - \gamma$", "$R_e$", "$R_0$", "Growth per year"],
    [
        [
            name,
            *map(example.evaluate, [1 - gamma, R_e, R_0[name]]),
            steady[name][0].eigenvalues[0].real,
        ]
        for name, example in too_low.items()
    ],
    digits=3,
)

# %%
claims.holds(
    "local-stability",
    test=any(
        example.evaluate(R_e) >= 1 or steady[name][0].stable
        for name, example in too_low.items()
    ),
    correction=stable_below_one,
    expect="corrected",
    where="Abstract",
    statement="The disease-free state is locally stable when the reproduction number is below 1.",
    finding="That is true of the corrected disease-free state and reproduction number, and we prove it. With the printed $R_e$ below 1, HIV can still invade.",
)

# %% [markdown]
# ## The endemic state
#
# Suppose that $\lambda$ has settled at some value above zero. We already know the ladder in terms of it.
# Each infected stage then holds the $\lambda W$ new infections a year, times the years spent in it.

# %%
endemic = {s: ladder[s] for s in x[:4]}
endemic |= {
    s: lam * at_risk.xreplace(ladder) * stay for s, stay in zip(infected, years)
}
assert hb.identical(f[4:, :].xreplace(endemic), [0] * 3)

# %% [markdown]
# The paper gets this far too. Its formulas look different, so we type them in, reading its undefined
# $B$ as $\alpha_1 c$.

# %%
A_0, A, A_1 = alpha_1 * c + mu, 1 - varphi + mu, (1 - e_1) * lam + a_1 + q + mu
A_2, A_3, A_4 = (1 - e) * lam + mu, (1 - e) * lam, rho_2 + mu
A_5, A_6, B, B_0 = 1 - gamma, d_2 + mu, alpha_1 * c, 1 - varphi
B_1, B_2 = (1 - e_1) * lam, 1 - gamma + mu
below, both = A * A_0 * A_1 - B * B_0 * a_1, q * A_3 + A_2 * B_1

printed_endemic = [
    (S, A * A_1 * b / below),
    (S_vc, A_1 * B * b / below),
    (S_ve, B * b * B_0 / below),
    (S_vcr, B * b * q * B_0 / (A_2 * below)),
    (S_ve, both * B * b * B_0 / (A_2 * below * A_4)),
    (I, B * b * B_0 * rho_2 * both / (A_2 * A_4 * B_2 * below)),
    (I_t, B * b * A_5 * B_0 * rho_2 * both / (A_2 * A_4 * A_6 * B_2 * below)),
]

# %%
claims.equal(
    "endemic-formulas",
    printed=[formula for _, formula in printed_endemic],
    derived=[endemic[s].xreplace(in_full) for s in x],
    expect="reproduced",
    where="Section 3.1",
    statement=r"The seven printed formulas, taken in order, give the endemic state in terms of $\lambda$.",
    finding=r"They do, with the undefined $B$ read as $\alpha_1 c$. The paper says that they are in terms of $R_e$, but it leaves $\lambda$ unsolved.",
)
claims.equal(
    "endemic-labels",
    printed=[label for label, _ in printed_endemic],
    derived=list(endemic),
    expect="corrected",
    artefact=True,
    where="Section 3.1",
    statement="The second and third formulas of the endemic state are $s_{vc}^*$ and $s_{ve}^*$.",
    finding="They are $s_v^*$ and $s_{vc}^*$.",
)

# %% [markdown]
# ### One equation for the force of infection
#
# The formulas are right, but the job is half done, because $\lambda$ itself depends on the state. The
# infected people must produce exactly the force that produced them. Put the three stages into the
# definition of $\lambda$, and we get $\lambda = \sigma Q\lambda W/N$. So $N = \sigma QW$.
#
# Births must also balance deaths. Let $\delta$ be the chance that an infection ends in death from HIV:
# $d_2$ times the years spent in $I_t$. Then $b = \mu N + \delta\lambda W$. Eliminating $N$ leaves
#
# $$
# g(\lambda) = \frac{W}{b}\,(\mu\sigma Q + \delta\lambda) = 1.
# $$

# %%
Q, delta = sp.symbols("Q delta")
in_full |= {Q: Q_full, delta: d_2 * years[2]}
g = {
    name: (at_risk / b * (mu * sigma[name] * Q + delta * lam)).xreplace(ladder)
    for name in readings
}
starts = [g[name].subs(lam, 0).xreplace(in_full) for name in readings]
ends = [sp.together(g[name].subs(lam, 1 / z)).subs(z, 0) for name in readings]
must_cross = hb.identical(starts + ends, [*R_0.values(), p * delta, p * delta])
assert must_cross

# %% [markdown]
# So $g$ starts at $R_0$, and tends to $p\delta$ as $\lambda$ grows. That is a product of two chances, and
# below 1. If $R_0 > 1$, then $g$ must cross 1 on the way, and an endemic state exists.

# %% tags=["hide-input"]
forces = np.linspace(0, 0.1, 200)
for strength, line in zip([1, 0.4, 0.1], ["-", "--", ":"]):
    example = model.with_parameters({"c": strength})
    values = {
        s: example.evaluate(in_full.get(s, s))
        for s in g["standard"].free_symbols - {lam}
    }
    curve = sp.lambdify(lam, g["standard"].xreplace(values))
    plt.plot(
        forces,
        curve(forces),
        line,
        color=hb.COLOURS["vermillion"],
        label=f"$c = {strength}$",
    )
plt.axhline(1, color="black", linewidth=1)
plt.gca().set(
    xlabel=r"force of infection $\lambda$ (per year)",
    ylabel=r"$g(\lambda)$ (no unit)",
    ylim=(0, 3),
)
plt.legend()
hb.figure(
    r"Our figure: $g(\lambda)$ under the standard reading, at three strengths of the campaign. Each curve starts at $R_0$, and an endemic state lies where it crosses 1.",
    alt="Three falling curves start at 2.8, 1.4 and 0.4. The first two cross the level 1, near 0.07 and 0.015. The third, for the weakest campaign, stays below it.",
)

# %% [markdown]
# Notice which curve is on top: the strongest campaign has the worst epidemic. We
# [return to that](repair.ipynb).
#
# Clearing the denominators turns $g = 1$ into a polynomial equation: a quadratic under the standard
# reading, and a cubic under the literal one. Here are the quadratic's first and last coefficients.

# %%
polynomials = {
    name: sp.Poly(sp.numer(sp.together(1 - g[name])), lam) for name in readings
}
first, _, last = polynomials["standard"].all_coeffs()
assert hb.identical(first, (1 - e) * (1 - e_1) * (1 - p * delta))
assert hb.identical(last, m * mu * (1 - g["standard"].subs(lam, 0)))

# %% [markdown]
# $$
# \begin{aligned}
# \text{of } \lambda^2&: \quad (1 - e)(1 - e_1)(1 - p\delta), \\
# \text{of } 1&: \quad m\mu(1 - R_0).
# \end{aligned}
# $$
#
# When $R_0 > 1$ they have opposite signs, so exactly one root is positive. For the cubic, and for
# $R_0 < 1$, we count the roots numerically. Each positive root gives a whole endemic state.

# %%
values_of = [sp.Symbol(name) for name in model.parameters]
coefficients = {
    name: sp.lambdify([*values_of, *in_full], poly.all_coeffs(), "math")
    for name, poly in polynomials.items()
}
state_at = sp.lambdify([lam, *values_of, *in_full], [*endemic.values()], "math")
shorthands = sp.lambdify(values_of, [*in_full.values()], "math")


def endemic_states(reading: str, example: hb.Model) -> list[np.ndarray]:
    values = list(example.parameters.values())
    values += shorthands(*values)  # p, m, Q and delta
    roots = np.roots(coefficients[reading](*values))
    forces = [root.real for root in roots if root.imag == 0 and root.real > 0]
    return [np.array(state_at(root, *values)) for root in forces]


# %% [markdown]
# We check the result against a root finder that knows none of this algebra.

# %%
solved = {name: endemic_states(name, readings[name])[0] for name in readings}
for name, reading in readings.items():
    searched = hb.equilibria(reading)[-1].state
    assert np.allclose(solved[name], list(searched.values()), rtol=1e-7)

# %%
hb.table(
    ["State", "Standard", "Literal"],
    zip(x, *(map(round, state) for state in solved.values())),
)

# %% [markdown]
# Now count the endemic states in each of [our 24 cases](model.ipynb#what-we-assume), and look at the
# eigenvalues of each.

# %%
jacobians = {
    name: sp.lambdify([*x, *values_of], J.tolist(), "math", cse=True)
    for name, J in jacobian.items()
}
census = []
for case in cases:
    found = endemic_states(case.reading, case.model)
    matrices = [
        jacobians[case.reading](*s, *case.model.parameters.values())
        for s in found
    ]
    stable = sum(int(np.linalg.eigvals(J).real.max() < 0) for J in matrices)
    spreads = case.model.evaluate(R_0[case.reading]) > 1
    census.append((spreads, len(found), stable))

# %%
hb.table(
    ["$R_0 > 1$", "Endemic states", "Of them stable", "Cases"],
    [[*kind, census.count(kind)] for kind in sorted(set(census))],
)

# %%
claims.across(
    "two-equilibria",
    tests=[count == int(spreads) for spreads, count, _ in census],
    expect="reproduced",
    where="Section 3",
    statement="Besides the disease-free state, the model has one endemic state when HIV can spread.",
    finding="It has one when the corrected reproduction number is above 1, and otherwise none, in every case at the rates of Table 1.",
)

# %% [markdown]
# Far from Table 1 there can be two, as [an exercise](exercises.ipynb#exercise-6-two-endemic-states) shows.
#
# ## Is the endemic state globally stable?
#
# Theorem 3 says that when $R_e > 1$, every solution tends to the endemic state, and that otherwise this
# state is unstable. But $R_e$ does not know about $c$. Switch the campaign off, as Table 1 allows. Then
# $p = 0$, so $g$ is zero and never reaches 1.

# %%
no_campaign = {"c": 0, "beta_1": 0.1, "beta_2": 0.1, "beta_3": 0.1}
too_high = {
    name: r.with_parameters(no_campaign) for name, r in readings.items()
}
left = {
    name: hb.simulate(example, initial, [0, 500])["S_ve + I + I_t"][-1]
    for name, example in too_high.items()
}
counts = {name: len(endemic_states(name, too_high[name])) for name in readings}

# %%
hb.table(
    ["Reading", "$R_e$", "$R_0$", "Endemic states", "With HIV in year 500"],
    [
        [
            name,
            example.evaluate(R_e),
            example.evaluate(R_0[name]),
            counts[name],
            round(left[name]),
        ]
        for name, example in too_high.items()
    ],
    digits=3,
)

# %% [markdown]
# The other half of the theorem fails too. Our two earlier examples had $R_e < 1$, and each has a
# stable endemic state.

# %%
claims.holds(
    "endemic-exists",
    test=any(
        too_high[name].evaluate(R_e) <= 1 or counts[name] > 0
        for name in readings
    ),
    correction=must_cross,
    expect="corrected",
    where="End of Section 3.1",
    statement="The endemic state exists when $R_e > 1$.",
    finding=f"It exists when the corrected reproduction number is above 1, and we prove it. With no campaign and each transmission rate at 0.1, the printed $R_e$ is {too_high['standard'].evaluate(R_e):.2f} but there is none.",
)
claims.across(
    "global-stability",
    tests=[
        too_high[name].evaluate(R_e) <= 1 or left[name] > 1 for name in readings
    ],
    expect="refuted",
    changes_conclusion=True,
    where="Theorem 3 and abstract",
    statement="If the printed $R_e$ is above 1, the endemic state is globally stable.",
    finding=r"Under both readings of $\lambda$, HIV can die out with $R_e > 1$. Whether the theorem holds for the corrected reproduction number remains open.",
)
claims.across(
    "unstable-otherwise",
    tests=[
        too_low[name].evaluate(R_e) > 1
        or not any(s.endemic and s.stable for s in steady[name])
        for name in readings
    ],
    expect="refuted",
    where="Theorem 3",
    statement="If the printed $R_e$ is at most 1, the endemic state is unstable.",
    finding=r"Under each reading of $\lambda$ there are values with $R_e < 1$ and a stable endemic state.",
)

# %% [markdown]
# ### Would the proof work with the right threshold?
#
# The paper uses a *Lyapunov function*: a kind of height that is zero at the endemic state and positive
# elsewhere. If the height falls along every solution, all solutions must end at the bottom. The paper
# calls it $V$; we call it $L$, as $V$ is taken. It adds one term for each compartment $x$, whose endemic
# value is $x^*$:
#
# $$
# L = \sum_x \left(x - x^* - x^*\ln\frac{x}{x^*}\right).
# $$
#
# Everything turns on the sign of $\dot L$, so let us differentiate a term.

# %%
y, y_star = sp.symbols("x x_star", positive=True)
term = y - y_star - y_star * sp.log(y / y_star)
weight = sp.together(term.diff(y))
hb.show(
    {
        r"\frac{\partial L}{\partial x}": weight,
        r"\frac{\partial^2 L}{\partial x^2}": term.diff(y, 2),
    }
)

# %% [markdown]
# The slope is zero at $x^*$ and the curve bends upwards, so $L$ is indeed a bowl. But the paper's (8) has
# $(x + x^*)/x$ for the slope. In (10) it also replaces each $x$ by $x + x^*$ inside the equations. It then
# calls the positive terms $X$ and the negative terms $Y$, and says that $\dot L < 0$ *if* $X < Y$. We build
# these expressions from that pattern.

# %%
star = {s: sp.Symbol(f"{s}_star") for s in x}
shifted = {s: s + star[s] for s in x}
inflow = [slope.subs(s, 0) for s, slope in zip(x, f)]
leaving = [-slope.diff(s) for s, slope in zip(x, f)]

printed_9 = sum(shifted[s] / s * slope for s, slope in zip(x, f))
X = sum(shifted[s] / s * rate.xreplace(shifted) for s, rate in zip(x, inflow))
Y = -sum(shifted[s] ** 2 / s * rate for s, rate in zip(x, leaving))

positive |= {e: 1 / (1 + z), e_1: 1 / (1 + sp.Symbol("z_1"))}
X_above_Y = all(
    hb.always_positive(t.subs(positive)) for t in X.args + (-Y).args
)
print("Every term of X is positive, and every term of Y negative:", X_above_Y)

# %% [markdown]
# So the condition $X < Y$ is never met. That is partly a slip of sign, since $Y$ was surely meant to be
# the size of the negative terms. But then "$X < Y$" only says "$\dot L < 0$" again. It is the thing to
# be proved, and the paper assumes it.
#
# Is it true, with the right derivative? Take the endemic state, and cut $S_{ve}$ to a tenth, $I$ to an
# eighth and $I_t$ to a fifth. The population is smaller than before, so this point is in the paper's region.

# %%
cut = np.array([1, 1, 1, 1, 1 / 10, 1 / 8, 1 / 5])
slopes = {
    name: sp.lambdify([*x, *values_of], list(reading.rhs), "math")
    for name, reading in readings.items()
}

climbs = []
for case in cases[::4]:  # background A
    for bottom in endemic_states(case.reading, case.model):
        point = cut * bottom
        velocity = slopes[case.reading](*point, *case.model.parameters.values())
        climbs.append(
            [case.reading, case.beta, (1 - bottom / point) @ velocity]
        )

# %%
hb.table(
    ["Reading", r"$\beta_i$", r"$\dot L$ (people per year)"],
    climbs,
    digits=3,
)

# %% [markdown]
# The height rises every time. A simulation from that point confirms it without any derivative.

# %%
bottom = solved["standard"]
run = hb.simulate(
    model, dict(zip(model.states, cut * bottom)), np.linspace(0, 40, 201)
)
height = sum(
    run[s] - low - low * np.log(run[s] / low)
    for s, low in zip(model.states, bottom)
)
assert height[1] > height[0] > height[-1]

# %%
plt.plot(run.times, height - height[0], color=hb.COLOURS["purple"])
plt.axhline(0, color="black", linewidth=1)
plt.gca().set(xlabel="time (years)", ylabel="change in $L$ (people)")
hb.figure(
    "Our figure: the paper's Lyapunov function along one solution, under the standard reading. A true Lyapunov function would never rise.",
    alt="A curve climbs from zero for about twelve years, then turns, and falls below its starting level after 26.",
)

# %%
claims.holds(
    "lyapunov-bowl",
    test=term.subs(y, y_star) == 0
    and weight.subs(y, y_star) == 0
    and term.diff(y, 2).is_positive,
    expect="reproduced",
    where="Equation (7)",
    statement="The function (7) is a candidate Lyapunov function: zero at the endemic state, and positive elsewhere.",
)
claims.equal(
    "lyapunov-derivative",
    printed=(y + y_star) / y,
    derived=weight,
    expect="corrected",
    where="Equations (8), (9)",
    statement="In the derivative of the Lyapunov function, each equation is multiplied by $(x + x^*)/x$.",
    finding="The factor is $(x - x^*)/x$.",
)
claims.holds(
    "lyapunov-expansion",
    test=any(hb.identical(printed_9, X + sign * Y) for sign in (1, -1)),
    expect="refuted",
    where="Equations (10) to (13)",
    statement="The derivative (9) of the Lyapunov function expands to $X - Y$, its positive and negative terms.",
    finding=r"It gives neither $X - Y$ nor $X + Y$, because each state $x$ has become $x + x^*$ on the way. We first mended what may be damage to our copy: a dropped $\lambda$ in (10), a repeated line in (12) and the end of (13).",
)
claims.holds(
    "lyapunov-condition",
    test=not X_above_Y,
    expect="refuted",
    where="After (13)",
    statement="Global stability follows from the condition $X < Y$ on the two parts of the Lyapunov function's derivative.",
    finding="As printed, $X > 0 > Y$ everywhere, so it is never met. With the sign of $Y$ mended, the condition assumes what was to be proved.",
)
claims.across(
    "lyapunov-decreases",
    tests=[rate <= 0 for *_, rate in climbs],
    expect="refuted",
    changes_conclusion=True,
    where="Proof of Theorem 3",
    statement="The function (7) is a Lyapunov function, so it never rises along a solution.",
    finding=r"Correctly differentiated, it increases at some states in the feasible region, under both readings of $\lambda$. It cannot prove global stability.",
)
claims.remark(
    "references",
    expect="corrected",
    where="Sections 3.1 and 3.2",
    statement="The next-generation method is in reference [21], and LaSalle's principle in [22].",
    finding="In the paper's list they are [20] and [21].",
)

# %% [markdown]
# A failed proof does not make the endemic state unstable. It was locally stable in every case that we
# tried, and it may well be globally stable when $R_0 > 1$. We have neither a proof nor a counterexample.
# Next we [rebuild the figures](figures.ipynb).
