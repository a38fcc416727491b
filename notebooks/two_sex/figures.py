# %% [markdown]
# # Two sexes: figures
#
# The paper runs three experiments on the general model: with no ART, with weak ART and with strong
# ART. Our copy has no pictures, so each figure is rebuilt from its caption and the text. The curves
# turn out much as described. The more interesting question is *why*, and there we change one thing at a time.

# %%
from collections.abc import Mapping

import numpy as np
import sympy as sp

import hivbook as hb
from hivbook.papers.two_sex import experiments, initial, proportions

hb.use_style()
claims = hb.Claims("two_sex")

models = {n: proportions.with_parameters(v) for n, v in experiments.items()}
years = np.linspace(0, 48, 481)
runs = {n: hb.simulate(model, initial, years) for n, model in models.items()}

# %% [markdown]
# All three have $b = 0.5$, $\alpha_0 = 0.2$ and $T = 10$, and give men and women the same values. They run
# for 48 years from $i_m = i_f = 0.35$ and $r_m = 0$. The value of $r_f(0)$ is missing all three times, and
# we take it to be 0. The last row below is ours: the [threshold](thresholds.ipynb#the-threshold-of-the-general-model)
# already tells us how each will end.

# %% tags=["hide-input"]
labels = {
    "c_m": "Partners, $c$",
    "beta_m": r"Transmission, $\beta$",
    "c_m_star": "Partners on ART, $c^*$",
    "beta_m_star": r"Transmission on ART, $\beta^*$",
    "k": "Efficacy, $k$",
    "sigma_m": r"Treatment rate, $\sigma$",
}
r0 = {n: hb.r0_value(model) for n, model in models.items()}
hb.table(
    ["Experiment", *experiments],
    [
        [label, *(values[name] for values in experiments.values())]
        for name, label in labels.items()
    ]
    + [["$R_0$", *r0.values()]],
)


# %% [markdown]
# ## The paper's method
#
# The paper solves its equations by the fourth-order Runge–Kutta method. Each step of length $h$ samples
# the slope four times, and moves along a weighted mean.


# %%
def runge_kutta(model: hb.Model, h: float) -> np.ndarray:
    """A row for each whole year, and a column for each state."""
    rhs = model.rhs.subs(dict(model.parameters))
    slope = sp.lambdify([sp.symbols(model.states)], list(rhs))
    path = [np.array([initial[state] for state in model.states])]
    for _ in range(round(48 / h)):
        y = path[-1]
        k1 = np.array(slope(y))
        k2 = np.array(slope(y + h / 2 * k1))
        k3 = np.array(slope(y + h / 2 * k2))
        k4 = np.array(slope(y + h * k3))
        path.append(y + h / 6 * (k1 + 2 * k2 + 2 * k3 + k4))
    return np.array(path[:: round(1 / h)])


# %% [markdown]
# It does not give its step, so we try four. We measure each against our usual solver, which
# [chooses its own steps](../primer/numerics.ipynb), and report the largest error in any share.

# %%
steps = [1, 0.5, 0.25, 0.125]
paths, errors = {}, {}
for n, run in runs.items():
    yearly = np.transpose([run[state][::10] for state in run])
    for h in steps:
        paths[n, h] = runge_kutta(run.model, h)
        errors[n, h] = abs(paths[n, h] - yearly).max()
assert all(12 < errors[n, 0.25] / errors[n, 0.125] < 24 for n in runs)

# %%
hb.table(
    ["$h$ (years)", *runs],
    [[str(h), *(errors[n, h] for n in runs)] for h in steps],
    digits=1,
)

# %% [markdown]
# Halving the step divides the error by about $2^4 = 16$, or more, as a fourth-order method should. Even
# with one step a year the error is under 0.01, so the missing step does not matter. In the figures, lines
# come from the adaptive solver and circles from Runge–Kutta with $h = 0.5$.

# %%
claims.across(
    "runge-kutta",
    tests=[error < 0.01 for error in errors.values()],
    expect="reproduced",
    where="Section 4",
    statement="The fourth-order Runge–Kutta method solves the three experiments over 48 years.",
    finding="The step is not given. With steps from an eighth of a year to a year, every share is within 0.01 of an adaptive solver's.",
)


# %% tags=["hide-input"]
def draw(experiment: str, top: float, legend: str) -> None:
    run = runs[experiment]
    ax = hb.plot(run, ["I_m", "I_f"], y_label="share of each sex")
    ax.lines[0].set(linewidth=5, alpha=0.35, label="$i_m$, untreated men")
    ax.lines[1].set(linewidth=1.8, label="$i_f$, untreated women")
    column = run.model.states.index("I_m")
    ax.plot(
        range(0, 49, 2),
        paths[experiment, 0.5][::2, column],
        "o",
        color="black",
        fillstyle="none",
        markersize=5,
        clip_on=False,
        label="Runge–Kutta",
    )
    if run["R_m"].any():
        ax.plot(
            years,
            run["I_m + R_m"],
            ":",
            color=hb.COLOURS["grey"],
            label="$i_m + r_m$ (our addition)",
        )
    ax.set(
        title=f"Experiment {experiment}: $R_0 = {r0[experiment]:.4g}$",
        ylim=(0, top),
    )
    ax.legend(loc=legend)


# %% [markdown]
# ## Figure 2: no ART
#
# The paper says that prevalence is high, and that the curves for men and women coincide.

# %%
draw("One", top=0.7, legend="lower right")
hb.figure(
    "Figure 2, rebuilt from the caption and text: the shares of men and women with HIV, without counselling or ART.",
    alt="The curves for men and women lie on top of each other. They rise from 0.35 to 0.58 within about six years and stay there. The Runge–Kutta points lie on the curves.",
)


# %% [markdown]
# They must coincide. Swapping the sexes changes neither the equations nor the start, and the solution is
# unique. So we may put $i_m = i_f = i$ in (15), which leaves one logistic equation, with $p = c\beta$ and
# $b_0 = b + \alpha_0$:
#
# $$\frac{di}{dt} = (p - b_0)\,i - (p - \alpha_0)\,i^2.$$
#
# It settles at $(p - b_0)/(p - \alpha_0)$.


# %%
def gap(run: hb.Solution) -> np.ndarray:
    return abs(run["I_m"] - run["I_f"])


plateau = models["One"].evaluate(
    "(c_m*beta_f - b - alpha_0)/(c_m*beta_f - alpha_0)"
)
print(f"Formula: {plateau:.4f}. After 48 years: {runs['One']['I_m'][-1]:.4f}.")

# %%
claims.holds(
    "high-prevalence",
    test=plateau > 0.5 and np.isclose(runs["One"]["I_m"][-1], plateau),
    expect="reproduced",
    where="Figure 2",
    statement="Without counselling and ART, prevalence is high.",
    finding=f"It settles at {plateau:.0%} of each sex, with $R_0 = {r0['One']:.3g}$.",
)
claims.holds(
    "curves-coincide",
    test=gap(runs["One"]).max() < 1e-9,
    expect="reproduced",
    where="Figure 2",
    statement="Without ART, the curves for men and women coincide.",
)

# %% [markdown]
# ## Figure 3: weak ART
#
# The paper says that prevalence falls in both sexes, but that HIV is not eradicated.

# %%
draw("Two", top=0.55, legend="upper right")
hb.figure(
    "Figure 3, rebuilt from the caption and text: the untreated shares under weak counselling and ART.",
    alt="The coinciding curves for untreated men and women fall from 0.35 and level off at 0.16. A dotted curve that includes people on ART levels off higher, at 0.24.",
)

# %%
endemic = hb.equilibria(models["Two"])[-1]
i_end, r_end = endemic.state["I_m"], endemic.state["R_m"]
print(f"Untreated {i_end:.1%}, on ART {r_end:.1%}, in all {i_end + r_end:.1%}.")

# %% [markdown]
# Both statements hold. But the paper plots only $i$, and people on ART still have HIV. Counting them, the
# fall is little more than half as large, and a quarter of the population has HIV in the end.

# %%
claims.holds(
    "prevalence-falls",
    test=all(
        (np.diff(runs["Two"][state][::10]) < 0).all()
        for state in ("I_m", "I_f")
    ),
    expect="reproduced",
    where="Figure 3",
    statement="With weak counselling and ART, prevalence falls in both sexes.",
    finding=f"The untreated share falls from 35% to {i_end:.1%}. Another {r_end:.1%}, which the paper does not plot, have HIV and are on ART.",
)
claims.holds(
    "not-eradicated",
    test=r0["Two"] > 1
    and endemic.stable
    and abs(runs["Two"]["I_m"][-1] - i_end) < 1e-3,
    expect="reproduced",
    where="Figure 3",
    statement="Weak counselling and ART do not eradicate HIV.",
    finding=f"$R_0 = {r0['Two']:.3f}$, and the shares approach a stable endemic state.",
)


# %% [markdown]
# The paper blames two things. One is a low efficacy of ART. That is $k$ in Table 1, but under Experiment
# Three the phrase covers $k$ and $\sigma$ together, so we try both meanings. The other is an increase in
# partners and transmission, though it does not say over what. To test a cause, take it away: we borrow
# values from the other experiments.


# %%
def changed(experiment: str, changes: Mapping[str, float]) -> hb.Model:
    return models[experiment].with_parameters(changes)


def contacts_of(experiment: str) -> dict[str, float]:
    values = experiments[experiment].items()
    return {name: v for name, v in values if name.startswith(("c_", "beta_"))}


trials = {
    "None": {},
    "$k = 1$": {"k": 1},
    r"$k = 1$, $\sigma = 0.8$": {"k": 1, "sigma_m": 0.8, "sigma_f": 0.8},
    "Contacts of Experiment One": contacts_of("One"),
    "Contacts of Experiment Three": contacts_of("Three"),
}
r0_two = {name: hb.r0_value(changed("Two", c)) for name, c in trials.items()}

# %%
hb.table(
    ["Change to Experiment Two", "$R_0$"],
    r0_two.items(),
)

# %% [markdown]
# The contacts explain the difference from Experiment Three, but are no increase on Experiment One. Raising
# $k$ and $\sigma$ together helps, though not enough to end the epidemic. The
# surprise is in the second row: better drugs alone *raise* $R_0$. In this model $k$ only keeps people on ART
# alive, and so gives them longer to transmit. Any formula in which $k$ lowers $\alpha$ would do the
# same, not only our reading: we check that $R_0$ rises whenever $\alpha$ falls.

# %%
alpha_0, alpha, k, T = proportions.symbols("alpha_0 alpha k T")
R_squared = (hb.r0(proportions) ** 2).subs(k, sp.log(alpha_0 / alpha) / T)

survival_raises = hb.always_positive(-R_squared.diff(alpha))
contacts_raise = all(
    hb.always_positive(R_squared.diff(sp.Symbol(name)))
    for name in contacts_of("Two")
)
print("A lower death rate on ART always raises R0:", survival_raises)
print("More partners or transmission always raise R0:", contacts_raise)

# %% [markdown]
# This is a limit of the model, and says nothing against good drugs. Real ART that suppresses the virus also
# [stops its sexual transmission](../primer/hiv.ipynb). The model keeps that benefit in a separate parameter, $\beta^*$.

# %% tags=["hide-input"]
as_run, with_k, with_both = list(r0_two.values())[:3]
claims.across(
    "low-efficacy",
    tests=[with_k < as_run, with_both < as_run],
    expect="undetermined",
    where="Experiment Two",
    statement="HIV persists in Experiment Two partly because the efficacy of ART is low.",
    finding=rf"The paper uses the word in two ways. Raising the efficacy $k$ alone from 0.1 to 1 raises $R_0$ from {as_run:.2f} to {with_k:.2f}, as people who can still transmit live longer. Raising the treatment rate to 0.8 as well lowers it to {with_both:.2f}.",
)
claims.across(
    "more-contacts",
    tests=[r0_two[f"Contacts of Experiment {n}"] < 1 for n in ("One", "Three")],
    expect="undetermined",
    where="Experiment Two",
    statement="HIV persists in Experiment Two partly because of an increase in partners and transmission rates.",
    finding=r"No baseline is named. It is true against Experiment Three. Against Experiment One, $c$ has fallen from 4 to 3 and $\beta$ is unchanged; only the starred rates have risen, and HIV persists with Experiment One's rates too.",
)

# %% [markdown]
# ## Figure 4: strong ART
#
# The paper says that prevalence falls fast, that HIV is eradicated in finite time, and that the two curves
# differ slightly in the first five years.

# %%
draw("Three", top=0.4, legend="upper right")
hb.figure(
    "Figure 4, rebuilt from the caption and text: the untreated shares under strong counselling and ART.",
    alt="The coinciding curves for untreated men and women plunge from 0.35 to almost zero in five years. A dotted curve that includes people on ART gets there in about ten.",
)

# %% [markdown]
# The fall is there, but the difference is not: this experiment is as symmetric as the first. Something in
# the authors' run must have told the sexes apart. One candidate is the value that is missing, $r_f(0)$.

# %%
gaps = {}
for r_f in (0, 0.1, 0.35):
    start = initial | {"R_f": r_f, "S_f": 0.65 - r_f}
    gaps[r_f] = gap(hb.simulate(models["Three"], start, years))

# %%
hb.table(
    ["$r_f(0)$", "Largest gap", "Largest after year 5"],
    [
        [r_f, f"{g.max():.4f}", f"{g[years >= 5].max():.4f}"]
        for r_f, g in gaps.items()
    ],
)

# %% [markdown]
# With some women on ART at the start, a slight gap opens and closes within five years, just as described.
# That makes it a possible explanation, and no more.
#
# As for finite time: leaving out the gains in (11) shows that $di_m/dt \ge -(b_0 + \sigma_m)\,i_m$. So $i_m$
# stays above a decaying exponential, and never reaches zero. In a real population the last infection
# does end on some day, but equations for shares cannot say when.

# %%
I_m = sp.Symbol("I_m")
losses = proportions.expression("(b + alpha_0 + sigma_m)*I_m")
gains = proportions.equations["I_m"] + losses
never_zero = hb.always_positive(gains)
print("What is left out is always positive:", never_zero)


# %%
def years_to_one_percent(run: hb.Solution, share: str) -> float:
    return run.times[run[share] < 0.01][0]


fast = years_to_one_percent(runs["Three"], "I_m")
print(f"Yet the untreated share is below 1% after {fast:.1f} years.")

# %%
claims.holds(
    "fast-fall",
    test=fast < 5 and r0["Three"] < 1,
    expect="reproduced",
    where="Figure 4",
    statement="With strong counselling and ART, prevalence falls fast.",
    finding=f"The untreated share is below 1% after {fast:.1f} years, with $R_0 = {r0['Three']:.1f}$.",
)
claims.across(
    "early-gap",
    tests=[g.max() > 1e-3 > g[years >= 5].max() for g in gaps.values()],
    expect="undetermined",
    artefact=True,
    where="Figure 4",
    statement="The curves for men and women differ slightly in the first five years.",
    finding=f"With $r_f(0) = 0$ they are identical, by symmetry. That value is missing from our copy, and $r_f(0) = 0.35$ would give a brief gap of {gaps[0.35].max():.3f}.",
)
claims.holds(
    "finite-time",
    test=not never_zero,
    correction=runs["Three"]["I_m + R_m"][-1] < 1e-6,
    expect="corrected",
    where="Experiment Three",
    statement="With strong counselling and ART, HIV is eradicated completely in finite time.",
    finding="True for practical purposes: within the 48 years, fewer than one person in a million has HIV. Strictly, the shares decay exponentially and never reach zero.",
)


# %% [markdown]
# ## Experiment Three without ART
#
# The paper credits the fall to fewer partners on ART ($c^* = 1$) and to a high efficacy of ART ($k = 1$
# and $\sigma = 0.8$). But look back at the first table. Experiment Three also cuts $\beta$, the
# chance that an *untreated* person transmits, from 0.35 to 0.15. Which change did the work? We undo them
# in turn, and run the control that the paper lacks: no ART at all.


# %%
def both(name: str, value: float) -> dict[str, float]:
    """The same value for each sex; the name has {} in place of m or f."""
    return {name.format(sex): value for sex in "mf"}


no_art, old_beta = both("sigma_{}", 0), both("beta_{}", 0.35)
undone = {
    "None": {},
    "$c^* = 2$": both("c_{}_star", 2),
    "$k = 0.1$": {"k": 0.1},
    "No ART": no_art,
    r"$\beta = 0.35$": old_beta,
    r"No ART, $\beta = 0.35$": no_art | old_beta,
}

# %% [markdown]
# We time each run twice. The table counts everyone with HIV. The verdicts below count the untreated, as the
# paper's figure does.

# %%
controls = {
    name: hb.simulate(changed("Three", changes), initial, years)
    for name, changes in undone.items()
}
r0_three = {name: hb.r0_value(run.model) for name, run in controls.items()}
delay = {
    name: years_to_one_percent(controls[name], "I_m")
    for name in ("$c^* = 2$", "$k = 0.1$", "No ART")
}

# %%
hb.table(
    ["Change", "$R_0$", "Years until under 1% have HIV"],
    [
        [
            name,
            r0_three[name],
            years_to_one_percent(run, "I_m + R_m")
            if r0_three[name] < 1
            else "never",
        ]
        for name, run in controls.items()
    ],
    digits=3,
)

# %% tags=["hide-input"]
shown = {
    "Experiment Three": controls["None"],
    "no ART": controls["No ART"],
    r"$\beta = 0.35$": controls[r"$\beta = 0.35$"],
    r"no ART, $\beta = 0.35$": controls[r"No ART, $\beta = 0.35$"],
}
ax = hb.plot_runs(shown, "I_m + R_m", y_label="share with HIV, $i + r$")
ax.set(xlim=(0, 24), xticks=range(0, 25, 4))
ax.legend(loc="center right")
hb.figure(
    r"Our figure: Experiment Three with and without ART, at its own $\beta = 0.15$ and at the 0.35 of the other experiments.",
    alt="Four curves start at 0.35. Three fall to zero: Experiment Three first, then the run with the higher transmission, then the run with no ART. Only the run with both no ART and the higher transmission persists, at 0.41.",
)

# %% [markdown]
# HIV dies out with no ART at all, so Experiment Three cannot show that ART eradicates it. The authors may
# have meant the lower $\beta$ as the work of counselling, but they do not say so. Of the
# three values that they name, only the treatment rate speeds the fall. The partner rate $c^*$ is multiplied
# by $\beta^* = 0$, and a higher $k$ keeps people with HIV alive, so their share falls more slowly.
#
# Yet the last two rows of the table show that the authors' belief is right. With $\beta$ left at 0.35, HIV persists without
# ART and dies out with it. The same treatment even overcomes the four partners a year of Experiment One.

# %%
strong_art = experiments["Three"] | both("c_{}", 4) | old_beta
fair_test = hb.simulate(changed("One", strong_art), initial, [0, 400])
r0_fair = hb.r0_value(fair_test.model)
print(
    f"Strong ART takes R0 in Experiment One from {r0['One']:.3g} to {r0_fair:.3f}."
)

# %%
claims.across(
    "art-did-it",
    tests=[
        controls[name]["I_m"][-1] > 1e-3
        for name in ("No ART", r"No ART, $\beta = 0.35$")
    ],
    expect="undetermined",
    where="Experiment Three",
    statement="The eradication in Experiment Three is the work of counselling and ART.",
    finding=rf"Only if counselling is what cuts the transmission of untreated people, $\beta$, from 0.35 to 0.15, and the paper does not say so. That cut is enough alone: with no ART at all, $R_0 = {r0_three['No ART']:.3f}$ and the infected shares tend to zero.",
)
claims.holds(
    "fewer-partners",
    test=delay["$c^* = 2$"] > fast,
    expect="refuted",
    where="Experiment Three",
    statement="Prevalence falls fast in Experiment Three partly because people on ART have fewer partners.",
    finding=rf"In this experiment they infect nobody ($\beta^* = 0$), so their partners do not matter. With twice as many, the untreated share still reaches 1% after {delay['$c^* = 2$']:.1f} years.",
)
claims.holds(
    "treatment-speeds",
    test=delay["No ART"] > fast + 0.5,
    expect="reproduced",
    where="Experiment Three",
    statement=r"Prevalence falls fast in Experiment Three partly because ART is strong, with $k = 1$ and $\sigma = 0.8$.",
    finding=f"The untreated share is below 1% after {fast:.1f} years with ART, and {delay['No ART']:.1f} without. The treatment rate does the work: with $k = 0.1$ it takes {delay['$k = 0.1$']:.1f} years.",
)
claims.holds(
    "art-can-eradicate",
    test=r0_fair < 1 < r0["One"] and fair_test["I_m + R_m"][-1] < 1e-6,
    expect="reproduced",
    where="Conclusion",
    statement="Effective counselling and ART can eradicate HIV.",
    finding=f"In the model they can. Experiment Three's treatment, applied to Experiment One's epidemic, takes $R_0$ from {r0['One']:.3g} to {r0_fair:.3f}.",
)
claims.holds(
    "what-matters",
    test=contacts_raise
    and survival_raises
    and all(
        models["Two"].evaluate(R_squared.diff(sigma)) < 0
        for sigma in proportions.symbols("sigma_m sigma_f")
    ),
    expect="reproduced",
    where="Abstract",
    statement="Control depends on the transmission rates, on how well counselling and ART work, and on the treatment rate of each sex.",
    finding="All of them enter $R_0$. Counselling and ART lower it through the starred rates and the treatment rates, not through the efficacy $k$.",
)

# %% [markdown]
# ## Run your own experiment
#
# Each button sets all the values of one figure. The sliders then change one thing at a time.

# %%
explorer = hb.Explorer(
    proportions,
    initial,
    until=48,
    sliders=[
        hb.Slider("sigma_m", 0, 2),
        hb.Slider("sigma_f", 0, 2),
        hb.Slider(
            ["beta_m", "beta_f"], 0, 0.6, "chance of transmission, untreated"
        ),
        hb.Slider(
            ["beta_m_star", "beta_f_star"],
            0,
            0.35,
            "chance of transmission on ART",
        ),
        hb.Slider("k", 0, 1),
    ],
    presets={
        "Figure 2": experiments["One"],
        "Figure 3": experiments["Two"],
        "Figure 4": experiments["Three"],
        "Figure 4 without ART": experiments["Three"] | no_art,
    },
    show=["I_m", "I_f", "R_m", "R_f"],
    y_label="share of each sex",
    title="The three experiments",
    try_this="Choose Figure 3 and raise the efficacy: which way does the reproduction number move? Then choose “Figure 4 without ART”, and find the chance of transmission at which HIV returns.",
)
explorer

# %% tags=["skip-execution", "remove-cell", "nbval-ignore-output"]
hb.widgets(explorer)

# %% [markdown]
# ## What can the model support?
#
# It supports a statement of principle: treatment that stops transmission, started soon enough, can end a
# heterosexual epidemic. It cannot say how soon is enough in any real place. Its values are hypothetical,
# its birth rate is far too high, and everyone of one sex behaves alike. Nor does anything make the partnerships
# that men have add up to those that women have. The [exercises](exercises.ipynb)
# repair the birth rate, and let people stop their treatment.
