# %% [markdown]
# # Treatment: figures
#
# The paper's six figures vary three parameters: the death rate with AIDS, the number of partners
# and the contact rate. Our copy has no pictures, so each is rebuilt from its caption and the text.
# We had to assume $v = 0.1$ and the starting values $S = 15$, $I = 1$.
#
# A verdict must not rest on our guesses. So we test each statement sixteen times, with four values
# of $v$ and four starting points.

# %%
from collections.abc import Callable

import matplotlib.pyplot as plt
import numpy as np
import sympy as sp

import hivbook as hb
from hivbook.papers.treatment import initial, model

hb.use_style()
claims = hb.Claims("treatment")

years = np.linspace(0, 400, 801)
assumed_v = [0.01, 0.04, 0.1, 0.5]
starts = [initial, {"S": 5, "I": 1}, {"S": 27, "I": 0.5}, {"S": 1000, "I": 100}]


def in_every_case(
    test: Callable[[hb.Solution], bool], **varied: list[float]
) -> list[bool]:
    """Sweep the varied parameter under each assumption, and test each sweep."""
    models = [model.with_parameters({"v": v}) for v in assumed_v]
    return [
        test(hb.sweep(m, start, years, varied))
        for m in models
        for start in starts
    ]


def run(**changes: float) -> hb.Solution:
    return hb.simulate(
        model.with_parameters(changes), initial, years[years <= 150]
    )


# %% [markdown]
# Each sweep has a row for each value of the varied parameter, and a column for each time. Two
# shapes recur in the paper's descriptions.


# %%
def ends_higher(rows: np.ndarray) -> bool:
    return all(np.diff(rows[:, -1]) > 0)


def rises_then_falls(curve: np.ndarray) -> bool:
    return curve.max() > 1.01 * max(curve[0], curve[-1])


# %% [markdown]
# ## Figure 7.1: deaths from AIDS
#
# The paper says that a higher death rate $\alpha$ leaves fewer people with AIDS, that the curve for
# $\alpha = 0.1$ rises and then decays, and that the curves level off. It names only that one value.
# We add the table's 0.02, and 0.5.

# %%
alphas = [0.02, 0.1, 0.5]
hb.plot_runs(
    {rf"$\alpha = {alpha}$": run(alpha=alpha) for alpha in alphas},
    "A",
    y_label="people with AIDS, $A$",
)
hb.figure(
    "Figure 7.1, rebuilt from the caption and text: people with AIDS at three death rates.",
    alt="Three curves rise for about fifty years and level off, near 6.3, 2.8 and 0.7 people. The higher the death rate, the lower the curve.",
)


# %% [markdown]
# All three features are there, though the decay is slight. Do not read the lowest curve as good
# news: it has the fewest people with AIDS because they die soonest.


# %%
def settles(runs: hb.Solution) -> bool:
    steady = [
        hb.equilibria(runs.model.with_parameters({"alpha": a}))[-1].state["A"]
        for a in alphas
    ]
    return np.allclose(runs["A"][:, -1], steady, rtol=0.01)


outcomes = {
    r"Higher $\alpha$, fewer with AIDS": in_every_case(
        lambda r: ends_higher(-r["A"]), alpha=alphas
    ),
    "$A$ rises, then falls": in_every_case(
        lambda r: rises_then_falls(r["A"][0]), alpha=[0.1]
    ),
    "$A$ tends to equilibrium": in_every_case(settles, alpha=alphas),
}

# %%
claims.across(
    "aids-falls",
    tests=outcomes[r"Higher $\alpha$, fewer with AIDS"],
    expect="reproduced",
    where="Figure 7.1",
    statement=r"As $\alpha$ rises, the number of people with AIDS falls.",
)
claims.across(
    "aids-peak",
    tests=outcomes["$A$ rises, then falls"],
    expect="undetermined",
    where="Figure 7.1",
    statement=r"With $\alpha = 0.1$, that number rises and then decays.",
    finding="It does from most starting points that we tried, but not from all. The paper gives none.",
)
claims.across(
    "levels-off",
    tests=outcomes["$A$ tends to equilibrium"],
    expect="reproduced",
    where="Figure 7.1",
    statement="The curves tend to their equilibrium levels.",
)
claims.remark(
    "drugs-and-alpha",
    expect="undetermined",
    where="Figure 7.1",
    statement=r"The death rate $\alpha$ can be controlled by giving drugs or advice to people with AIDS.",
    finding=r"The model cannot say. It takes $\alpha$ as given, and nobody in $A$ is treated.",
)

# %% [markdown]
# ## Figures 7.2 to 7.4: the number of partners
#
# The paper says that the susceptible population first grows and then falls, that with more partners
# it falls drastically, and that the infected and treated populations grow.

# %%
_, axes = plt.subplots(3, figsize=(5.6, 7.2), sharex=True, sharey=True)
for ax, number, c in zip(axes, ["7.2", "7.3", "7.4"], [1, 3, 9]):
    partners = run(c=c)
    hb.plot(partners, ["S", "I", "T"], ax).legend(ncols=3, loc="upper right")
    ax.set(
        title=f"Figure {number}: $c = {c}$, $R_0 = {hb.r0_value(partners.model):.3g}$",
        ylim=(0, 18),
    )
    ax.label_outer()
hb.figure(
    "Figures 7.2 to 7.4, rebuilt from the captions and text: susceptible ($S$), untreated ($I$) and treated ($T$) people with 1, 3 and 9 partners a year.",
    alt="Three panels. With one partner the susceptible curve rises briefly and sinks to 8 over fifty years. With three and nine partners it collapses within ten years, and the untreated curve peaks early and settles near 8 and 9.",
)

# %% [markdown]
# Going from one partner to three changes a lot, and from three to nine much less. Once nearly every
# newcomer is infected, more contacts have nobody left to reach.
#
# The early rise of $S$ in Figure 7.2 has nothing to do with HIV. Our population starts below its
# natural size of 27.75, so it grows until the epidemic catches up.

# %%
outcomes |= {
    "$S$ rises, then falls": in_every_case(
        lambda r: rises_then_falls(r["S"][0]), c=[1]
    ),
    "More partners, fewer in $S$": in_every_case(
        lambda r: ends_higher(-r["S"]), c=[1, 3, 9]
    ),
    "More partners, more in $I$ and $T$": in_every_case(
        lambda r: ends_higher(r["I"]) and ends_higher(r["T"]), c=[1, 3, 9]
    ),
}
fewest_partners = hb.critical_value(model, "c")
print(f"R0 falls to 1 at c = {fewest_partners:.2f} partners a year.")

# %%
claims.across(
    "susceptible-peak",
    tests=outcomes["$S$ rises, then falls"],
    expect="undetermined",
    where="Figure 7.2",
    statement="The susceptible population rises and later falls.",
    finding="That depends on the starting values, which the paper does not give.",
)
claims.across(
    "partners-susceptible",
    tests=outcomes["More partners, fewer in $S$"],
    expect="reproduced",
    where="Figures 7.2 to 7.4",
    statement="With more partners, the susceptible population settles lower.",
)
claims.across(
    "partners-infected",
    tests=outcomes["More partners, more in $I$ and $T$"],
    expect="reproduced",
    where="Figures 7.2 to 7.4",
    statement="With more partners, the infected and treated populations are larger.",
)
claims.holds(
    "immunity",
    test=any(flow.target == "S" and flow.source for flow in model.flows),
    expect="refuted",
    where="Figure 7.3",
    statement="The infected and treated populations grow because immunity is lost.",
    finding="Nobody in the model is immune, and no flow leads back to $S$. They grow because there are more contacts.",
)
claims.holds(
    "fewer-partners",
    test=all(
        hb.always_positive(hb.r0(model).diff(x))
        for x in model.symbols("c w delta")
    ),
    expect="reproduced",
    where="After Figure 7.2",
    statement="Fewer partners and less unsafe sex reduce the spread.",
    finding=f"$R_0$ rises with each of $c$, $w$ and $\\delta$. It is below 1 for $c < {fewest_partners:.2f}$.",
)

# %% [markdown]
# ## Figures 7.5 and 7.6: the contact rate
#
# Figure 7.5 has $w = 0.5$. The caption of Figure 7.6 is cut off in our copy, so we assume $w = 0.9$.
# The paper says that a higher $w$ means fewer susceptible people and more infected.

# %%
_, axes = plt.subplots(2, figsize=(5.6, 5), sharex=True, sharey=True)
for ax, title, w in zip(
    axes,
    ["Figure 7.5: $w = 0.5$", "Figure 7.6: $w = 0.9$ (assumed)"],
    [0.5, 0.9],
):
    hb.plot(run(w=w), ["S", "I"], ax).legend(ncols=2, loc="upper right")
    ax.set(title=title, ylim=(0, 18))
    ax.label_outer()
hb.figure(
    "Figures 7.5 and 7.6, rebuilt from the captions and text: susceptible ($S$) and untreated ($I$) people at two contact rates.",
    alt="Two panels. At the lower contact rate the susceptible curve stays above the untreated one. At the higher rate they cross after about ten years.",
)

# %% [markdown]
# This is the last experiment over again, because $w$ and $c$ enter the model only through their product.

# %%
outcomes["Higher $w$, fewer in $S$, more in $I$"] = in_every_case(
    lambda r: ends_higher(-r["S"]) and ends_higher(r["I"]), w=[0.5, 0.6, 0.9, 2]
)

# %%
claims.across(
    "contact-rate",
    tests=outcomes["Higher $w$, fewer in $S$, more in $I$"],
    expect="reproduced",
    where="Figures 7.5, 7.6",
    statement="As $w$ rises, fewer people are susceptible and more are infected.",
)

# %% [markdown]
# ## What does treatment do?
#
# That is the paper's question, yet no figure varies the treatment rate $\sigma_2$. You can.

# %%
explorer = hb.Explorer(
    model,
    initial,
    until=150,
    sliders=[
        hb.Slider("sigma_2", 0, 0.6),
        hb.Slider("c", 0, 10, "partners a year"),
        hb.Slider("w", 0, 1),
        hb.Slider("alpha", 0, 0.5),
    ],
    presets={
        "Figure 7.1": {"alpha": 0.1},
        "Figures 7.2, 7.5": {},
        "Figure 7.3": {"c": 3},
        "Figure 7.4": {"c": 9},
        "Figure 7.6": {"w": 0.9},
        "Table 7.1": {"sigma_2": 0.6},
    },
    title="Treatment against transmission",
    try_this="Raise the treatment rate until the epidemic fails. Then choose Figure 7.4: is the table's rate of 0.6 still enough?",
)
explorer

# %% tags=["skip-execution", "remove-cell", "nbval-ignore-output"]
hb.widgets(explorer)

# %% [markdown]
# The paper concludes that treatment lowers incidence, the number of new infections a year. At the
# [endemic state](thresholds.ipynb#the-endemic-state), new infections balance departures from $I$, so
# the incidence is $kI^*$. We test the sign of its derivative for all parameters with $R_0 > 1$.

# %%
p, q, u, v, alpha, sigma_1, sigma_2 = model.symbols(
    "p q u v alpha sigma_1 sigma_2"
)
beta, x = sp.symbols("beta x")
k = u + sigma_1 + sigma_2
t_T = sigma_2 / (u + v)
D = 1 + t_T + (sigma_1 + v * t_T) / (alpha + u)

incidence = p * q * (beta - k) / (beta - k + u * D)
incidence_falls = hb.always_positive(
    -incidence.diff(sigma_2).subs(beta, k * (1 + x))
)

rates = [0, 0.02, 0.06, 0.1]
at_rate = [
    incidence.subs({beta: model.expression("w*delta*c"), sigma_2: rate})
    for rate in rates
]

# %%
hb.table(
    [r"$\sigma_2$", "New infections a year"],
    zip(rates, map(model.evaluate, at_rate)),
    digits=3,
)

# %% [markdown]
# It falls, and reaches zero at $\sigma_2 = 0.13$, where $R_0 = 1$.
#
# The paper also suggests that treatment slows the progression to AIDS and prolongs life. A newly
# infected person spends $1/k$ years in $I$, and $D/k$ years in $I$, $T$ and $A$ together. Their chance
# of ever developing AIDS is $(\sigma_1 + vT^*/I^*)/k$. How do these respond to $\sigma_2$?

# %%
life, chance_of_aids = D / k, (sigma_1 + v * t_T) / k
gain, risk = (
    sp.factor(quantity.diff(sigma_2)) for quantity in (life, chance_of_aids)
)
short = {k: sp.Symbol("k")}

# %%
hb.show(
    {
        r"\frac{\partial\,\text{life}}{\partial\sigma_2}": gain.subs(short),
        r"\frac{\partial\,\text{chance}}{\partial\sigma_2}": risk.subs(short),
    }
)

# %% [markdown]
# Both turn on the sign of $\sigma_1 - v$. Treatment prolongs life in this model exactly when treated
# people progress more slowly than untreated ones. The authors surely meant that, but it is an
# assumption about $v$, which they do not give, and not a result.

# %%
treatment_rates = np.linspace(0, 0.6, 61)
for progression, line in zip([0.01, 0.04, 0.1], ["-", "--", ":"]):
    lives = [
        model.evaluate(life.subs({v: progression, sigma_2: rate}))
        for rate in treatment_rates
    ]
    plt.plot(
        treatment_rates,
        lives,
        line,
        color=hb.COLOURS["green"],
        label=f"$v = {progression}$",
    )
plt.gca().set(
    xlabel=r"treatment rate $\sigma_2$ (per year)",
    ylabel="life after infection (years)",
)
plt.legend(loc=(0.62, 0.46))
hb.figure(
    r"Our figure: life expectancy after infection, when treated people progress more slowly than untreated ones ($\sigma_1 = 0.04$), as fast, or faster.",
    alt="Three curves start at 25.7 years. One climbs to 29.6, one stays level and one sinks to 23.4.",
)

# %%
claims.remark(
    "figures-show-treatment",
    expect="refuted",
    where="Abstract",
    statement="The figures show the effect of treatment.",
    artefact=True,
    finding=r"Every caption that gives $\sigma_2$ gives 0.02. The text says that the figures vary $\alpha$, $c$ and $w$.",
)
claims.holds(
    "incidence",
    test=incidence_falls,
    expect="reproduced",
    where="Conclusion",
    statement="A higher treatment rate lowers incidence.",
    finding="True at the endemic state for all parameters. The model assumes that treated people infect nobody.",
)
claims.across(
    "slows-aids",
    tests=[model.evaluate(risk.subs(v, value)) < 0 for value in assumed_v],
    expect="undetermined",
    where="Conclusion",
    statement="Early treatment may slow the progression to AIDS.",
    finding=r"It lowers the chance of AIDS exactly when $v < \sigma_1$, and $v$ is not given.",
)
claims.across(
    "prolongs-life",
    tests=[model.evaluate(gain.subs(v, value)) > 0 for value in assumed_v],
    expect="undetermined",
    where="Conclusion",
    statement="Early treatment may prolong life.",
    finding=r"In this model it does exactly when $v < \sigma_1$, and $v$ is not given.",
)

# %% [markdown]
# This is a statement about the model, not about medicine: antiretroviral therapy does prolong
# life, as [the primer](../primer/hiv.ipynb) explains. The model can only hand back what is put in.
#
# ## What depends on our assumptions?
#
# For each statement about the figures, the table counts the cases in which it holds, and says whether
# changing $v$ alone, or the starting point alone, ever changes the answer.

# %%
rows = []
for statement, results in outcomes.items():
    grid = np.reshape(results, (len(assumed_v), len(starts)))
    rows.append(
        [
            statement,
            f"{grid.sum()} of {grid.size}",
            (grid != grid[:1]).any(),
            (grid != grid[:, :1]).any(),
        ]
    )
hb.table(["Statement", "Holds in", "Depends on $v$", "Depends on start"], rows)

# %% [markdown]
# What the paper says about the long run holds in every case. What it says about the shape of a
# curve on the way there depends on values that it does not give. The
# [thresholds](thresholds.ipynb) were derived in symbols, so they depend on none of our choices.
