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


# %% [markdown]
# We need two ways to run the model: once, for a picture, and in all sixteen cases, for a test.


# %%
def run(**changes: float) -> hb.Solution:
    changed = model.with_parameters(changes)
    return hb.simulate(changed, initial, years[years <= 150])


def every_case(**varied: list[float]) -> list[hb.Solution]:
    return [
        hb.sweep(model.with_parameters({"v": v}), start, years, varied)
        for v in assumed_v
        for start in starts
    ]


# %% [markdown]
# Each case has a row for each value of the varied parameter, and a column for each time. Two
# shapes recur in the paper's descriptions. A peak must stand 1% above both ends to count.


# %%
def ends_higher(rows: np.ndarray) -> bool:
    """Whether each row ends above the one before."""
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
#
# Now we test the three statements in all sixteen cases. For the last we need the equilibrium levels.


# %%
def steady_aids(v: float, alpha: float) -> float:
    changed = model.with_parameters({"v": v, "alpha": alpha})
    return hb.equilibria(changed)[-1].state["A"]


levels = {v: [steady_aids(v, alpha) for alpha in alphas] for v in assumed_v}
cases = every_case(alpha=alphas)

# %%
outcomes = {
    r"Higher $\alpha$, fewer with AIDS": [ends_higher(-r["A"]) for r in cases],
    "$A$ rises, then falls": [rises_then_falls(r["A"][1]) for r in cases],
    "$A$ tends to equilibrium": [
        np.allclose(r["A"][:, -1], levels[r.model.parameters["v"]], rtol=0.01)
        for r in cases
    ],
}

# %%
claims.across(
    "aids-falls",
    tests=outcomes[r"Higher $\alpha$, fewer with AIDS"],
    expect="reproduced",
    where="Figure 7.1",
    statement=r"As $\alpha$ rises, the number of people with AIDS falls.",
    finding="It settles lower, because people with AIDS die sooner.",
)
claims.across(
    "aids-peak",
    tests=outcomes["$A$ rises, then falls"],
    expect="undetermined",
    where="Figure 7.1",
    statement=r"With $\alpha = 0.1$, the number of people with AIDS rises and then decays.",
    finding="It does in nearly every case that we tried. The exception depends on $v$ and the starting values, which the paper does not give.",
)
claims.across(
    "levels-off",
    tests=outcomes["$A$ tends to equilibrium"],
    expect="reproduced",
    where="Figure 7.1",
    statement="The number of people with AIDS tends to its equilibrium level.",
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
    hb.plot(partners, ["S", "I", "T"], ax)
    ax.legend(ncols=3, loc="upper right")
    ax.set(
        title=f"Figure {number}: $c = {c}$, $R_0 = {hb.r0_value(partners.model):.3g}$",
        ylim=(0, 18),
    )
    ax.label_outer()
hb.figure(
    "Figures 7.2 to 7.4, rebuilt from the captions and text: susceptible ($S$), untreated ($I$) and treated ($T$) people with 1, 3 and 9 partners a year.",
    alt="Three panels. With one partner the susceptible curve rises briefly and sinks to about 10 over fifty years. With three and nine partners it collapses within ten years, and the untreated curve peaks early and settles near 8 and 9.",
)

# %% [markdown]
# Going from one partner to three changes a lot, and from three to nine much less. Once nearly every
# newcomer is infected, more contacts have nobody left to reach.
#
# The early rise of $S$ in our Figure 7.2 has nothing to do with HIV. Our population starts below its
# natural size of 27.75, so it grows until the epidemic catches up.

# %%
cases = every_case(c=[1, 3, 9])
outcomes |= {
    "$S$ rises, then falls": [rises_then_falls(r["S"][0]) for r in cases],
    "More partners, fewer in $S$": [ends_higher(-r["S"]) for r in cases],
    "More partners, more in $I$ and $T$": [
        ends_higher(r["I"]) and ends_higher(r["T"]) for r in cases
    ],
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
    finding="They grow because there are more contacts. Nobody in the model has immunity to lose. If damage to the immune system is meant, its rates are the same in all three figures.",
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
    hb.plot(run(w=w), ["S", "I"], ax)
    ax.legend(ncols=2, loc="upper right")
    ax.set(title=title, ylim=(0, 18))
    ax.label_outer()
hb.figure(
    "Figures 7.5 and 7.6, rebuilt from the captions and text: susceptible ($S$) and untreated ($I$) people at two contact rates.",
    alt="Two panels. At the lower contact rate the susceptible curve stays above the untreated one. At the higher rate they cross after about thirteen years.",
)

# %% [markdown]
# This is the previous experiment over again, because $w$ and $c$ enter the model only through their product.

# %%
outcomes["Higher $w$, fewer in $S$, more in $I$"] = [
    ends_higher(-r["S"]) and ends_higher(r["I"])
    for r in every_case(w=[0.5, 0.9, 2])
]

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
# That is the paper's question, yet no figure that it describes varies the treatment rate $\sigma_2$. You can.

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
# ### New infections
#
# The paper concludes that treatment lowers incidence, the number of new infections a year. At the
# [endemic state](thresholds.ipynb#the-endemic-state), new infections balance departures from $I$, so
# the incidence is $kI^*$. As on that page, $\beta = w\delta c$, $k = u + \sigma_1 + \sigma_2$, and $D$ counts
# the people with HIV for each one in $I$. Then
#
# $$kI^* = \frac{pq\,(\beta - k)}{\beta - k + uD}.$$

# %%
p, q, u, v, alpha = model.symbols("p q u v alpha")
sigma_1, sigma_2 = model.symbols("sigma_1 sigma_2")
beta, x = sp.symbols("beta x")

k = u + sigma_1 + sigma_2
T_per_I = sigma_2 / (u + v)
D = 1 + T_per_I + (sigma_1 + v * T_per_I) / (alpha + u)
incidence = p * q * (beta - k) / (beta - k + u * D)

# %% [markdown]
# We test the sign of its derivative for all parameters with $R_0 = 1 + x > 1$. The table checks the
# formula against the infections counted at a numerical equilibrium.

# %%
slope = incidence.diff(sigma_2).subs(beta, k * (1 + x))
incidence_falls = hb.always_positive(-slope)
print("More treatment always lowers incidence:", incidence_falls)

# %% tags=["hide-input"]
rows = []
for rate in [0, 0.02, 0.06, 0.1]:
    treated = model.with_parameters({"sigma_2": rate})
    state = hb.equilibria(treated)[-1].state
    formula = incidence.subs(beta, model.expression("w*delta*c"))
    counted = treated.evaluate("w*delta*c*S*I/N", state)
    assert np.isclose(treated.evaluate(formula), counted)
    rows.append([rate, treated.evaluate(formula), counted])
hb.table([r"$\sigma_2$", "Incidence, by formula", "Counted"], rows, digits=3)

# %% [markdown]
# It falls, and reaches zero at $\sigma_2 = 0.13$, where $R_0 = 1$.
#
# ### Length of life
#
# The paper also speculates that early treatment slows the progression to AIDS and prolongs life. A newly
# infected person spends $1/k$ years in $I$, and $D/k$ years in $I$, $T$ and $A$ together. Their chance
# of ever developing AIDS is $(\sigma_1 + vT^*/I^*)/k$. How do these respond to $\sigma_2$?

# %%
life = D / k
chance_of_aids = (sigma_1 + v * T_per_I) / k
gain = sp.factor(life.diff(sigma_2))
risk = sp.factor(chance_of_aids.diff(sigma_2))

# %% tags=["hide-input"]
short = {k: sp.Symbol("k")}
hb.show(
    {
        r"\frac{\partial\,\text{life}}{\partial\sigma_2}": gain.subs(short),
        r"\frac{\partial\,\text{chance}}{\partial\sigma_2}": risk.subs(short),
    }
)

# %% [markdown]
# Both turn on the sign of $\sigma_1 - v$. Treatment prolongs life in this model exactly when treated
# people progress more slowly than untreated ones. The authors surely meant that, but it is an
# assumption about $v$, which they do not give, and not a result. Our placeholder of 0.1 is on the other
# side, so do not take it for an estimate.

# %%
treatment_rates = np.linspace(0, 0.6, 61)
values = {y: model.parameters[y.name] for y in (u, alpha, sigma_1)}
for progression, line in zip([0.01, 0.04, 0.1], ["-", "--", ":"]):
    curve = sp.lambdify(sigma_2, life.subs(values | {v: progression}))
    lives = curve(treatment_rates)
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
    expect="undetermined",
    where="Abstract",
    statement="The figures show the effect of treatment.",
    artefact=True,
    finding=r"Three plot the treated population, and the text links $\alpha$ to drugs. But every caption that gives the treatment rate gives 0.02, and our copy has no pictures.",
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
# The last two verdicts are about the model, not about medicine: antiretroviral therapy does prolong
# life, as [the primer](../primer/hiv.ipynb) explains. The model can only hand back what is put in.
#
# ## What depends on our assumptions?
#
# For each statement about the figures, the table counts the cases in which it holds, and says whether
# changing $v$ alone, or the starting point alone, ever changes the answer.

# %% tags=["hide-input"]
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
