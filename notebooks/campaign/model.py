# %% [markdown]
# # Campaign: the model
#
# The paper asks what a public awareness campaign can do against HIV in Nigeria, together with
# condoms, treatment, limits on the movement of young people, and a vaccine, should one become
# available. We build its model from [flows](../primer/compartments.ipynb) and prove that the result
# is the printed system. Then we list what the paper leaves open, for there is a good deal.

# %%
import numpy as np
import sympy as sp

import hivbook as hb
from hivbook.papers import campaign

hb.use_style()
claims = hb.Claims("campaign")

# %% [markdown]
# ## Seven kinds of people
#
# Four compartments are free of HIV. They form a ladder, with one more precaution on each rung.
#
# 1. Everyone starts in $S$, unvaccinated, and $b$ people arrive there each year. The campaign, whose
#    strength $c$ is between 0 and 1, brings them to be vaccinated at the rate $\alpha_1 c$.
# 2. The vaccinated, $S_v$, take up condoms at the rate $1 - \varphi$.
# 3. Vaccinated condom users, $S_{vc}$, accept limits on their movement at the rate $q$, or lose the
#    vaccine's protection and return to $S$ at the rate $a_1$.
# 4. Those in $S_{vcr}$ take all three precautions.
#
# The *force of infection* $\lambda$ is the rate at which a person with no protection would be
# infected. Precautions remove a share $e_1$ of it in $S_{vc}$, and a share $e$ in $S_{vcr}$.
#
# Three compartments have HIV. Despite its letter, $S_{ve}$ holds the newly infected, whom the paper
# calls "exposed". They move to $I$ at the rate $\rho_2$, start treatment, $I_t$, at the rate
# $1 - \gamma$, and then die of the infection at the rate $d_2$. Everyone dies of other causes at the
# rate $\mu$.

# %%
states = ["S", "S_v", "S_vc", "S_vcr", "S_ve", "I", "I_t"]
flows = [
    hb.Flow(None, "S", "b"),
    hb.Flow("S", "S_v", "alpha_1*c*S"),
    hb.Flow("S_v", "S_vc", "(1 - varphi)*S_v"),
    hb.Flow("S_vc", "S", "a_1*S_vc"),
    hb.Flow("S_vc", "S_vcr", "q*S_vc"),
    hb.Flow("S_vc", "S_ve", "(1 - e_1)*lambda*S_vc", infection=True),
    hb.Flow("S_vcr", "S_ve", "(1 - e)*lambda*S_vcr", infection=True),
    hb.Flow("S_ve", "I", "rho_2*S_ve"),
    hb.Flow("I", "I_t", "(1 - gamma)*I"),
    hb.Flow("I_t", None, "d_2*I_t"),
    *(hb.Flow(x, None, f"mu*{x}") for x in states),
]

# %% [markdown]
# One piece is missing: how $\lambda$ depends on the number of people with HIV. We start with the
# usual choice, and come to the paper's below. $N$ is the whole population, and $\beta_1$, $\beta_2$
# and $\beta_3$ say how readily each stage transmits.

# %%
model = hb.Model(
    flows,
    infected=["S_ve", "I", "I_t"],
    parameters=campaign.model.parameters,
    definitions={
        "N": " + ".join(states),
        "lambda": "(beta_1*S_ve + beta_2*I + beta_3*I_t)/N",
    },
)
# The other notebooks import this copy.
assert model.rhs == campaign.model.rhs

# %%
hb.diagram(campaign.model, "Figure 1, rebuilt from the equations.")

# %% [markdown]
# Look at where the two thick arrows start. **Nobody can be infected in $S$ or $S_v$.** The only way
# to acquire HIV in this model is to be vaccinated first, and then to take up condoms. Much of the
# chapter follows from that.
#
# ## The equations

# %%
hb.show_equations(model)

# %% [markdown]
# Could the missing arrows be our own slip? We type in the paper's system (2) and compare. The
# paper's description in words, and its later equations, have the same two routes of infection. Yet
# it goes on to count the infections in a population that is all in $S$.

# %%
S, S_v, S_vc, S_vcr, S_ve, I, I_t = x = model.symbols(" ".join(states))
b, alpha_1, c, varphi, a_1, q = model.symbols("b alpha_1 c varphi a_1 q")
e, e_1, rho_2, gamma, d_2, mu = model.symbols("e e_1 rho_2 gamma d_2 mu")
lam, N = model.symbols("lambda N")

printed = [
    b + a_1 * S_vc - alpha_1 * c * S - mu * S,
    alpha_1 * c * S - (1 - varphi) * S_v - mu * S_v,
    (1 - varphi) * S_v - ((1 - e_1) * lam + a_1 + q + mu) * S_vc,
    q * S_vc - (1 - e) * lam * S_vcr - mu * S_vcr,
    (1 - e_1) * lam * S_vc + (1 - e) * lam * S_vcr - (rho_2 + mu) * S_ve,
    rho_2 * S_ve - (1 - gamma) * I - mu * I,
    (1 - gamma) * I - d_2 * I_t - mu * I_t,
]
ours = list(model.equations.values())

# %%
claims.equal(
    "equations",
    printed=printed,
    derived=ours,
    expect="reproduced",
    where="System (2)",
    statement="The seven equations describe the flows set out in Section 2.",
)
claims.holds(
    "susceptibles-at-risk",
    test=printed[0].has(lam),
    expect="refuted",
    changes_conclusion=True,
    where="System (2) and Section 3.1",
    statement="HIV can spread in a wholly susceptible population, with everyone in the class $S$.",
    finding="No infection term acts on $S$. Only vaccinated people who use condoms can be infected.",
)
claims.remark(
    "aids-class",
    expect="corrected",
    where="Table 1",
    statement="$d_2$ is the death rate due to infection in the AIDS class.",
    finding="There is no AIDS class. $d_2$ acts on people on treatment, and the text links it to stopping the drugs. Untreated people never die of HIV in the model.",
)

# %% [markdown]
# ## Two readings of the force of infection
#
# The paper prints
#
# $$
# \lambda = \frac{(n_1\varepsilon_1 E + n_2\varepsilon_2 I + n_3\varepsilon_3 I_t)\,S}{N}.
# $$
#
# It does not define $n_i$ or $\varepsilon_i$. They occur only as products, which we call $\beta_i$.
# No compartment is called $E$; we take it to be the exposed, $S_{ve}$.
#
# The factor $S$ is harder. With it, the formula looks like the *number* of infections a year among
# the unvaccinated. But the equations use it as a rate *per person*, and multiply it by $S_{vc}$. So we
# carry two readings through the chapter:
#
# - **standard**, without the factor $S$, as above;
# - **literal**, with it, as printed.
#
# To see how they differ, double every compartment.

# %%
doubled = {state: 2 * state for state in x}
forces = {name: m.expression("lambda") for name, m in campaign.readings.items()}
factors = {
    name: sp.cancel(force.xreplace(doubled) / force)
    for name, force in forces.items()
}
assert hb.identical(forces["literal"], S * forces["standard"])

# %%
hb.table(["Reading", "A person's risk is multiplied by"], factors.items())

# %% [markdown]
# Under the literal reading, your risk doubles if you live in a country twice as large with the same
# prevalence. In a population of millions, $\beta_i$ must be about $10^{-7}$ to give an epidemic of
# ordinary speed. The standard reading makes more sense, but we cannot know which the authors ran.

# %%
claims.remark(
    "force-of-infection",
    expect="undetermined",
    where="System (2)",
    statement=r"The force of infection is $(n_1\varepsilon_1 E + n_2\varepsilon_2 I + n_3\varepsilon_3 I_t)S/N$.",
    finding="$E$ is not a compartment, and the factor $S$ turns a rate per person into a total. We read $E$ as $S_{ve}$, and test the model both with and without the factor.",
)

# %% [markdown]
# ## The parameters
#
# The paper names no unit of time. We read it as a year, so that $\mu = 0.02$ means 50 years of adult
# life. These are the values that we draw with, under the standard reading. For $c$, $q$, $e$ and $e_1$,
# Table 1 gives only the range from 0 to 1; we take a value from the text where there is one.

# %%
hb.show_parameters(campaign.model)

# %% [markdown]
# Table 1 calls $\varphi$ the vaccine's efficacy. An efficacy usually scales a rate of infection, as $e$
# and $e_1$ do, but $\varphi$ only sets the rate of taking up condoms. There is a kinder reading. Nobody
# is infected in $S_v$, so $1 - \varphi$ is also the rate at which full protection ends. A higher
# $\varphi$ should then lower the [reproduction number](../primer/r0.ipynb) $R_0$, which measures the
# strength of an epidemic: HIV spreads when it is above 1.

# %%
scales_infection = printed[4].has(varphi)
slows_spread = all(
    (np.diff(hb.r0_values(case.model, {"varphi": [0, 0.25, 0.9]})) < 0).all()
    for case in campaign.cases
)

# %%
claims.across(
    "vaccine-efficacy",
    tests=[scales_infection, slows_spread],
    expect="undetermined",
    where="Table 1",
    statement=r"$\varphi$ is the efficacy of the vaccine.",
    finding=r"Not in the usual sense: it is in no infection term, and $1 - \varphi$ is the rate of taking up condoms. But a higher $\varphi$ does lower the reproduction number, and the paper does not say which sense it means.",
)

# %% [markdown]
# ## What we assume
#
# Here is every gap, how we fill it for the pictures, and what else we try.
#
# | Gap in the paper | We draw with | We also test |
# | --- | --- | --- |
# | Factor $S$ in $\lambda$ | without | with |
# | $E$ in $\lambda$ | $S_{ve}$ | no such term |
# | Size of $\beta_2$, standard | 0.5 | 0.05, 5 |
# | Size of $\beta_2$, literal | $10^{-7}$ | $10^{-5}$, 0.1 |
# | $\beta_1$ and $\beta_3$ | equal to $\beta_2$ | smaller |
# | $c$, $q$, $e$, $e_1$ | set A below | sets B to D |
# | Starting values "30,00", "20,00", "5,00" | 30,000, 20,000, 5,000 | a tenth of those |
# | Unit of time | a year | it only labels the axes |
# | Time span | 50 years | 10, 200 |
# | $B$ in the endemic state | $\alpha_1 c$ | nothing else fits |
# | $\psi$ in Figure 4.4 | $q$ | nothing else fits |
# | $C$ in Figure 4.7 | $c$ | nothing else fits |
# | Order of the series solution | a numerical solver | orders 1 to 24 |
#
# The damaged starting values are those of $S_v$, $S_{vc}$ and $S_{vcr}$. The others are legible:
# $S = 100{,}000$, $S_{ve} = 2{,}500$, $I = 800$ and $I_t = 400$. The four sets of background values are:

# %% tags=["hide-input"]
hb.table(
    [
        "Set",
        "$c$",
        "$q$",
        "$e$",
        "$e_1$",
        r"$\beta_1:\beta_2:\beta_3$",
        "$S_v(0)$",
    ],
    [
        [name, *controls.values(), ":".join(map(str, ratios)), start["S_v"]]
        for name, (controls, ratios, start) in campaign.backgrounds.items()
    ],
)

# %% [markdown]
# Two readings, three sizes of $\beta_2$ and four sets make 24 **cases**. Do they cover enough ground?
# Here is the range of $R_0$.

# %%
strengths: dict[tuple[str, float], list[float]] = {}
for case in campaign.cases:
    key = (case.reading, case.beta)
    strengths.setdefault(key, []).append(hb.r0_value(case.model))

# %%
hb.table(
    ["Reading", r"$\beta_2$", "Least $R_0$", "Greatest $R_0$"],
    [[*key, min(values), max(values)] for key, values in strengths.items()],
    digits=3,
)

# %% [markdown]
# They run from an infection that barely spreads to one that takes everyone within reach at once.
# The last row is absurd as epidemiology. We keep it because it is what anyone would get by typing
# an ordinary-looking value into the printed formula.
#
# Our rule is strict. A statement about the figures is *reproduced* only if it holds in every case,
# and *refuted* only if it holds in none. Otherwise it is *undetermined*. A theorem is different: it
# speaks of all values, so it falls if we find a counterexample under each reading. If we can prove
# it once a faulty formula is mended, we call it *corrected*.

# %%
claims.remark(
    "missing-values",
    expect="undetermined",
    where="Table 1 and Section 4",
    statement="The values in Table 1 produce Figures 4.1 to 4.7.",
    finding="No transmission rate is given, $c$, $q$, $e$ and $e_1$ have only ranges, and three starting values are damaged in our copy. We test 24 ways to fill the gaps.",
)

# %% [markdown]
# ## Do the solutions make sense?
#
# The paper's first two theorems say that head counts stay bounded and never turn negative. Neither
# depends on the reading: we need only $\lambda \ge 0$. Add the seven equations, and every flow
# between two boxes cancels.

# %%
growth = sp.expand(sum(ours).subs(S, N - sum(x[1:])))
hb.show({r"\dot N": growth}, model)

# %% [markdown]
# So $\dot N + \mu N \le b$, and $N$ stays below the solution of $\dot N + \mu N = b$ that starts at the
# same place. That solution should be the paper's bound (3), which tends to $b/\mu$, or five million.

# %%
t, N_0 = sp.symbols("t N_0")
bound = b / mu + (N_0 - b / mu) * sp.exp(-mu * t)
solves = sp.expand(bound.diff(t) + mu * bound) == b and bound.subs(t, 0) == N_0
stays_below = hb.always_positive(b - mu * N - growth)

sizes = {
    name: sum(hb.equilibria(m)[-1].state.values())
    for name, m in campaign.readings.items()
}
hb.table(["Reading", "Population where HIV settles"], sizes.items())

# %% [markdown]
# The bound is right. The population reaches it only if HIV dies out.

# %%
claims.holds(
    "boundedness",
    test=solves and stays_below,
    expect="reproduced",
    where="Theorem 1, (3) and (4)",
    statement=r"$N \le b/\mu + (N_0 - b/\mu)e^{-\mu t}$, so a solution that starts with $N \le b/\mu$ stays there.",
)
claims.holds(
    "growth-inequality",
    test=all(
        size * (1 + model.parameters["mu"]) <= model.parameters["b"]
        for size in sizes.values()
    ),
    correction=stays_below,
    expect="corrected",
    artefact=True,
    where="Before (3)",
    statement=r"$N + \mu N \le b$.",
    finding=r"The first term is the derivative: $\dot N + \mu N \le b$.",
)
claims.holds(
    "carrying-capacity",
    test=np.allclose(list(sizes.values()), model.evaluate("b/mu")),
    correction=hb.identical(sp.solve(growth, N), [(b - d_2 * I_t) / mu]),
    expect="corrected",
    where="Section 2.1",
    statement=r"The population approaches the carrying capacity $b/\mu$.",
    finding=r"It settles at $(b - d_2 I_t)/\mu$, which is $b/\mu$ if HIV dies out, and lower if it persists.",
)

# %% [markdown]
# For positivity, write each equation as an inflow minus a rate of leaving times the compartment
# itself. The inflow is never negative. So a compartment can at worst decay exponentially, and an
# exponential never reaches zero.

# %%
leaving = [-slope.diff(state) for slope, state in zip(ours, x)]
inflows = [slope.subs(state, 0) for slope, state in zip(ours, x)]

# Each of these lies between 0 and 1, so we may write it as 1/(1 + a positive number).
fractions = {p: 1 / (1 + sp.Dummy()) for p in (varphi, e, e_1, gamma)}
never_negative = all(hb.always_positive(f.subs(fractions)) for f in inflows)

# %%
hb.table(["State", "Rate of leaving"], zip(x, leaving))

# %% [markdown]
# These are the paper's exponents. But two of them contain $\lambda$, which changes with time, so
# $\lambda t$ should be $\int_0^t \lambda\,ds$. To see that it matters, cut off the inflow to $S_{vcr}$
# and let the infection fade.

# %%
times = np.linspace(0, 100, 101)
shortfall = {}
for name, m in campaign.readings.items():
    run = hb.simulate(
        m.with_parameters({"q": 0, "c": 0}), campaign.initial, times
    )
    floor = run["S_vcr"][0] * np.exp(-run["(1 - e)*lambda + mu"] * times)
    shortfall[name] = 100 * (1 - run["S_vcr"] / floor).max()

# %%
hb.table(
    ["Reading", "$S_{vcr}$ falls below the printed bound by (%)"],
    shortfall.items(),
    digits=2,
)

# %%
claims.holds(
    "positivity",
    test=never_negative,
    expect="reproduced",
    where="Theorem 2",
    statement="Solutions that start non-negative stay so.",
)
claims.equal(
    "decay-bounds",
    printed=[
        alpha_1 * c + mu,
        1 - varphi + mu,
        rho_2 + mu,
        1 - gamma + mu,
        d_2 + mu,
    ],
    derived=[rate for rate in leaving if not rate.has(lam)],
    expect="reproduced",
    where="Equation (5) and after",
    statement="$S$, $S_v$, $S_{ve}$, $I$ and $I_t$ decay no faster than the printed exponentials.",
)
claims.holds(
    "varying-exponent",
    test=any(percent < 0.01 for percent in shortfall.values()),
    correction=hb.identical(
        leaving[2:4], [(1 - e_1) * lam + a_1 + q + mu, (1 - e) * lam + mu]
    ),
    expect="corrected",
    where="After (5)",
    statement=r"$S_{vc}$ and $S_{vcr}$ are bounded below by exponentials with $\lambda t$ in the exponent.",
    finding=r"$\lambda$ varies, so the exponent needs its integral over time. Positivity is unaffected.",
)

# %% [markdown]
# The model is well posed, as the paper says. Next we ask [when HIV can spread in it](thresholds.ipynb).
