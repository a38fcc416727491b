# %% [markdown]
# # What the models teach, and what they cannot
#
# A result that survives five different sets of assumptions deserves more trust than one that needs
# a particular set. All five models have treatment in them, so we ask what they agree on. Then we
# hold them up against a real epidemic.

# %%
import matplotlib.pyplot as plt
import numpy as np

import hivbook as hb
from hivbook.papers import campaign, condoms, immigration, treatment, two_sex

hb.use_style()

models = {
    "Treatment": treatment.model,
    "Two sexes": two_sex.proportions,
    "Campaign": campaign.model,
    "Immigration": immigration.proportions,
    "Condoms": condoms.proportions,
}


# %% [markdown]
# ## What they agree on about treatment
#
# Each paper has its own letter for the rate $r$ at which people with HIV start treatment. We give
# them one dial. In the two-sex model it moves both sexes together, and they stay alike. In the immigration model it
# stands for entering care. In the condoms model it is for adults who do not have AIDS, and is the
# paper's $\tau_x$ times the efficacy of the drugs, 0.85.


# %%
def dial(name: str, r: float | np.ndarray) -> dict:
    """The parameters that set a model's treatment rate to r."""
    efficacy = condoms.model.parameters["epsilon_d"]
    return {
        "Treatment": {"sigma_2": r},
        "Two sexes": {"sigma_m": r, "sigma_f": r},
        "Campaign": {"gamma": 1 - r},
        "Immigration": {"theta": r},
        "Condoms": {"tau_x": r / efficacy},
    }[name]


rates = np.linspace(0, 0.8, 81)
R = {name: hb.r0_values(m, dial(name, rates)) for name, m in models.items()}
assert all((np.diff(curve) < 0).all() for curve in R.values())

# %%
colours = ["green", "blue", "orange", "vermillion", "purple"]
dashes = ["-", "--", ":", "-.", (0, (8, 2))]
_, ax = plt.subplots(figsize=(5.6, 4))
for name, colour, line in zip(models, colours, dashes):
    ax.plot(
        rates, R[name], color=hb.COLOURS[colour], linestyle=line, label=name
    )
ax.axhline(1, color="black", linewidth=0.8)
ax.set(
    xlabel="treatment rate $r$ (per year)",
    ylabel="reproduction number",
    ylim=(0, 3.5),
)
ax.figure.legend(loc="outside upper center", ncols=3, columnspacing=1)
hb.figure(
    "Our figure: the five reproduction numbers under one treatment rate, with all other values as in the chapters.",
    alt="Five falling curves that flatten out. The treatment and condoms curves cross 1 at rates below 0.2. The two-sex curve is just above 1 at the right edge. The campaign curve levels off near 1.2 and the immigration curve near 2.7.",
)

# %% [markdown]
# All five fall, and all five flatten. They are in fact the same curve. An untreated person either
# starts treatment, at the rate $r$, or leaves the untreated class some other way, at a rate $k$.
# The chance that treatment comes first is $r/(k + r)$. So
#
# $$R_0 = \frac{k}{k + r}\,R_{\text{never}} + \frac{r}{k + r}\,R_{\text{at once}},$$
#
# an average of the reproduction numbers when nobody is treated and when everybody is treated at
# once. We read $k$ and $R_{\text{at once}}$ from each model's flows, and test the formula against
# the curves. In a model of shares, the birth rate $b$ takes the place of the death rate.

# %%
healthy = hb.disease_free_state(campaign.model)
at_risk = f"((1 - e_1)*{healthy['S_vc']} + (1 - e)*{healthy['S_vcr']})/(b/mu)"
per_case = "(beta_1 + rho_2*beta_3/(d_2 + mu))/(rho_2 + mu)"
k_and_at_once = {
    "Treatment": ("u + sigma_1", "0"),
    "Two sexes": ("b + alpha_0", "c_m_star*beta_f_star/(b + alpha)"),
    "Campaign": ("mu", f"{at_risk}*{per_case}"),
    "Immigration": ("b + delta_1", "c_2*beta_2/(b + delta_2)"),
    "Condoms": ("b + sigma_F", "p*c*eta*sigma_S/(b + sigma_S)/b"),
}

rows = []
for name, model in models.items():
    k, at_once = map(model.evaluate, k_and_at_once[name])
    never = R[name][0]
    assert np.allclose(R[name], (k * never + rates * at_once) / (k + rates))
    needed = k * (never - 1) / (1 - at_once) if at_once < 1 else "none"
    rows.append([name, never, at_once, needed])

# %%
hb.table(
    ["Model", "Never treated", "Treated at once", "Rate for $R_0 = 1$"],
    rows,
    digits=3,
)

# %% [markdown]
# Three lessons follow from the formula, and so hold in all five.
#
# 1. **The first steps do the most.** The weight $r/(k + r)$ rises steeply at first, and then levels off.
# 2. **Treatment lowers $R_0$ exactly when a treated person leads to fewer new cases in all**, counting
#    the years of life that treatment adds.
# 3. **Treatment can bring $R_0$ down to 1 only if $R_{\text{at once}} < 1$.** That is so in three of
#    the models. In the immigration model, people in care stay almost as infectious. In the campaign
#    model, at our assumed values, too much transmission happens before treatment can begin.
#
# The second lesson is a real condition. In the immigration model, care helps only because people in
# care attract no arrivals. Switch arrivals off, as the paper's Figure 3(a) does,
# and care raises $R_0$. Make people in care uninfectious, and it lowers it again.

# %%
no_arrivals = immigration.proportions.with_parameters({"gamma": 0})
leaky = hb.r0_values(no_arrivals, {"theta": rates})
suppressed = hb.r0_values(no_arrivals, {"theta": rates, "beta_2": 0})
assert (np.diff(leaky) > 0).all() and (np.diff(suppressed) < 0).all()
print(f"Still infectious: R0 goes from {leaky[0]:.2f} to {leaky[-1]:.2f}.")
print(f"Not infectious: from {suppressed[0]:.2f} to {suppressed[-1]:.2f}.")

# %% [markdown]
# So the models agree on the shape of the answer, and disagree on its size. Setting $R_0 = 1$ gives
#
# $$r = k\,\frac{R_{\text{never}} - 1}{1 - R_{\text{at once}}},$$
#
# which runs from 0.09 a year to beyond any rate. It is high in the two-sex model mainly because the
# birth rate there makes $k$ large. Whether any rate will do depends on how much transmission
# is assumed to remain. That assumption goes into a model and cannot come out of it. The evidence that
# [effective treatment prevents transmission](../primer/hiv.ipynb) is medical.
#
# ## A reality check
#
# Where does each epidemic settle, at the values of its chapter?

# %%
settled = {name: hb.equilibria(model)[-1] for name, model in models.items()}
assert all(state.stable and state.endemic for state in settled.values())
percent = {name: 100 * state.prevalence for name, state in settled.items()}
assert [name for name in models if percent[name] < 20] == ["Campaign"]

# %%
hb.table(
    ["Model", "$R_0$", "Settled prevalence"],
    [
        [name, f"{hb.r0_value(model):.2f}", f"{percent[name]:.1f}%"]
        for name, model in models.items()
    ],
)

# %% [markdown]
# Four of the five settle at tens of percent. (We use the treatment paper's Figure 7.2, the two-sex
# paper's Experiment Two, and the condoms paper with no controls. All three also give values at which
# HIV dies out.)
#
# The campaign model settles far lower, but that is no success.
# Its paper gives no transmission rate, so the 0.5 a year behind this figure is our assumption, and
# other guesses give other answers. Its prevalence is also held down by a fault:
# [unvaccinated people cannot be infected in it](../campaign/model.ipynb).

# %%
guesses = {}
for beta in (0.25, 0.5, 5):
    changes = dict.fromkeys(["beta_1", "beta_2", "beta_3"], beta)
    state = hb.equilibria(campaign.model.with_parameters(changes))[-1]
    guesses[beta] = state.prevalence
    print(f"Transmission {beta} a year: prevalence {state.prevalence:.1%}")
assert guesses[0.25] == 0 and guesses[5] > 3 * guesses[0.5]

# %% [markdown]
# Now for a real epidemic. Nigeria is in the title of the campaign paper, and in the introductions of
# two others. Here is its HIV prevalence at ages 15 to 49, from two copies of the same series.
#
# | Copy | Years | Prevalence |
# | --- | --- | --- |
# | July 2026 | 1990 | 1.0% |
# | July 2026 | 1998 to 2004, the peak | 2.2% |
# | July 2026 | 2024 | 1.2% |
# | August 2018 | 2001 to 2003, the peak | 4.1% |
#
# *Source: World Bank, World Development Indicators, series SH.DYN.AIDS.ZS. Licence:
# [CC BY 4.0](https://creativecommons.org/licenses/by/4.0/). We quote these four figures from two copies
# of the series, and have not downloaded it again to check them. The live series may differ.*

# %%
in_1990, peak, in_2024, peak_2018_copy = 1.0, 2.2, 1.2, 4.1
four = np.array([percent[name] for name in models if name != "Campaign"])
for copy, highest in ((2026, peak), (2018, peak_2018_copy)):
    low, high = four.min() / highest, four.max() / highest
    print(f"Four models: {low:.0f} to {high:.0f} times the {copy} copy's peak.")
assert four.min() > 10 * peak

# %%
_, (left, right) = plt.subplots(
    1, 2, figsize=(5.6, 4), sharey=True, width_ratios=[2.1, 1]
)
left.plot([1990, 2024], [in_1990, in_2024], "o", color="black")
left.plot([1998, 2004], [peak, peak], color="black", linewidth=5)
left.plot(
    [2001, 2003], [peak_2018_copy] * 2, color=hb.COLOURS["grey"], linewidth=5
)
left.text(2002, 1.17 * peak_2018_copy, "peak, 2018 copy", ha="center", size=11)
left.text(2001, 1.17 * peak, "peak, 2026 copy", ha="center", size=11)
left.set(
    title="Nigeria, ages 15 to 49",
    xlabel="year",
    ylabel="prevalence (%, log scale)",
    xlim=(1987, 2027),
    ylim=(0.7, 130),
    yscale="log",
)
ticks = [1, 2, 5, 10, 20, 50, 100]
left.set_yticks(ticks, ticks)
for name, colour in zip(models, colours):
    right.plot(0.1, percent[name], "D", color=hb.COLOURS[colour])
    right.text(0.2, percent[name], name, va="center", size=11)
right.set(title="Models, settled", xlim=(0, 1), xticks=[])
right.grid(visible=False)
hb.figure(
    "Our figure: the World Bank's figures beside the models' settled prevalences. The two dots are from the 2026 copy. We show only the years in the table, and draw nothing between them.",
    alt="On the left, Nigeria's prevalence is 1.0% in 1990, peaks at 2.2%, or 4.1% in the older copy, and is 1.2% in 2024. On the right, four models lie far higher, between 24% and 92%, and the campaign model lies at 2.9%.",
)

# %% [markdown]
# The comparison is rough. The models do not count ages 15 to 49, and a settled state is not a
# forecast for any year. None of the papers claims to have fitted its model to such figures: the treatment
# paper calls its values assumed, and the two-sex paper hypothetical. But four models settle at over ten times
# the newer peak, and advice that is worked out for one epidemic need not suit the other.
#
# ### Can we just turn transmission down?
#
# Choosing parameters to match data is called **calibration**. Try the simplest kind on the treatment
# model, which [settles at a prevalence](../treatment/thresholds.ipynb) of $P = 1 - 1/R_0$. To match a
# given $P$ we need $R_0 = 1/(1 - P)$. Then we ask a minister's question: how much must the treatment
# rate rise to end the epidemic?

# %%
model = treatment.model
targets = {
    "the paper's values": percent["Treatment"],
    "peak, 2018 copy": peak_2018_copy,
    "peak, 2026 copy": peak,
}
tuned, rise = {}, {}
for label, target in targets.items():
    partners = model.parameters["c"] / (1 - target / 100) / hb.r0_value(model)
    tuned[label] = model.with_parameters({"c": partners})
    assert np.isclose(100 * hb.equilibria(tuned[label])[-1].prevalence, target)
    enough = hb.critical_value(tuned[label], "sigma_2")
    rise[label] = enough / model.parameters["sigma_2"] - 1

# %%
hb.table(
    ["Matched to", "$R_0$", "Rise in treatment rate"],
    [
        [label, f"{hb.r0_value(tuned[label]):.3f}", f"{rise[label]:.0%}"]
        for label in targets
    ],
)

# %% [markdown]
# The answer falls from 550% to 10%. The revision of the data alone nearly halves it. And the match
# is fragile, as $R_0$ must sit just above 1. You can feel that in the condoms model.

# %%
explorer = hb.Explorer(
    condoms.proportions,
    {state: people / 10_000 for state, people in condoms.initial.items()},
    until=200,
    sliders=[
        hb.Slider("p", 0.004, 0.012, step=0.0001),
        hb.Slider("tau_c", 0, 1),
        hb.Slider("tau_x", 0, 0.25),
    ],
    presets={"The paper's values": {}, "2% in year 200": {"p": 0.0057}},
    show={
        "model, all ages": "100*(I_U + I_F + T_U + T_F + A_U + A_F)",
        "Nigeria's peak, 2026 copy": str(peak),
    },
    y_label="prevalence (%)",
    r_name="R_c",
    title="Match the peak",
    try_this="Lower the chance of infection until the curve ends near 2%. How long does it now take to double, and has it settled? Nigeria went from 1.0% to 2.2% in eight years.",
)
explorer

# %% tags=["skip-execution", "remove-cell", "nbval-ignore-output"]
hb.widgets(explorer)

# %% [markdown]
# Once tuned, it takes two centuries to double, and is still rising. Matching the level spoils the speed, because an
# epidemic with $R_0$ so near 1 hardly grows. The same goes for our first attempt. Start
# the tuned treatment model at the 1.0% of 1990, with all of those people untreated and infectious.

# %%
size = model.evaluate("p*q/u")
start = {"S": size * (1 - in_1990 / 100), "I": size * in_1990 / 100}
run = hb.simulate(tuned["peak, 2026 copy"], start, [1990, 1998, 2024])
_, model_1998, model_2024 = run["100*(I + T + A)/N"]
print(f"1998: model {model_1998:.1f}%, World Bank {peak}%")
print(f"2024: model {model_2024:.1f}%, World Bank {in_2024}%")
assert model_1998 < peak and model_2024 > max(model_1998, in_2024)

# %% [markdown]
# The model is too slow on the way up, and still rising when the real figure has fallen. One number
# was not enough to mend it. All five models hold their rates fixed for decades, and give everyone
# in a compartment the same risk.
#
# That last assumption can change the advice. Imagine that only 4% of people are at risk,
# and that they mix among themselves at the paper's own values. Then about 55% of 4% have HIV, or 2.2%
# again. The prevalence is the same as in our tuned model, yet the treatment rate must rise by
# 550%, not 10%. A low prevalence does not show that an epidemic is easy to end.
#
# ## What this means for policy
#
# - **An uncalibrated model can explain, but it cannot set a target.** That treatment can push $R_0$
#   only so low,
#   and what sets that floor, is worth knowing. A figure such as "57.5% condom use" belongs to a model's
#   parameters, and not to any country.
# - **Data are estimates too.** Between two copies of one series, the peak fell from 4.1% to 2.2%.
#   The past did not change, so the estimate did. The treatment paper quotes a third figure, 6.9% of adults
#   in 2003, from [a thesis of 2005](../../book/bibliography.md#other-works-that-the-papers-cite). A model fitted closely to the older copy would have
#   been fitted to a figure that its publisher has since revised. Record the date of your data, and see
#   whether your advice survives a revision of that size.
# - **A fit is only the start.** Different models can match one number and give different advice.
#   Test a model on figures that it was not tuned to, and report
#   [what the answer depends on](sensitivity.ipynb).
#
# These models are small enough to be understood completely, and that is their value. You now have
# the tools to [check the next one yourself](../../book/audit.md).
