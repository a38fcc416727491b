# %% [markdown]
# # Immigration: the model
#
# In this model people are born with HIV and arrive with it, so the population has no fixed size.
# The paper therefore turns its head counts into shares. We build the model from its assumptions,
# make that change of variables by hand, and check each printed equation on the way. The primer
# introduces the method under [head counts and proportions](../primer/proportions.ipynb).

# %%
import sympy as sp

import hivbook as hb
from hivbook.papers import immigration

hb.use_style()
claims = hb.Claims("immigration")

# %% [markdown]
# ## Four kinds of people
#
# Of $N$ people, $S$ are susceptible and $A$ have AIDS. The rest have HIV but not AIDS, and form two
# groups.
#
# - $I_1$ are **not in care**. They do not know that they have HIV, or are not following treatment
#   and advice.
# - $I_2$ are **in care**. They know, and follow both.
#
# The paper calls them "irresponsible" and "responsible infectives". We do not: the first group
# includes newborn babies and people who have never been offered a test. The paper assumes that:
#
# 1. Susceptible people join at the rate $bN$. We read this as birth.
# 2. A person in $I_1$ has $c_1$ partners a year, and passes HIV to a susceptible partner with
#    probability $\beta_1$. In $I_2$ the numbers are $c_2$ and $\beta_2$. People with AIDS have no partners.
# 3. People with HIV arrive from abroad at the rate $\gamma I_1$, and join $I_1$.
# 4. Babies are born with HIV at the rate $\phi I_1$, and the share $1 - \varepsilon$ of them join $I_1$.
#    This is *vertical*, or mother-to-child, transmission. Nobody in care passes HIV to a baby.
# 5. Counselling moves people from $I_1$ to $I_2$ at the rate $\theta$. The two groups develop AIDS at
#    the rates $\delta_1$ and $\delta_2$.
# 6. Everyone dies of other causes at the rate $\mu$, and AIDS adds $\alpha$ to it.
#
# Look again at the third. The number who arrive depends on how many people with HIV are *already
# here*. Much of this chapter follows from that choice.

# %%
flows = [
    hb.Flow(None, "S", "b*N"),
    hb.Flow("S", "I_1", "lambda*S", infection=True),
    hb.Flow(None, "I_1", "gamma*I_1", infection=True),
    hb.Flow(None, "I_1", "(1 - epsilon)*phi*I_1", infection=True),
    hb.Flow("I_1", "I_2", "theta*I_1"),
    hb.Flow("I_1", "A", "delta_1*I_1"),
    hb.Flow("I_2", "A", "delta_2*I_2"),
    hb.Flow("S", None, "mu*S"),
    hb.Flow("I_1", None, "mu*I_1"),
    hb.Flow("I_2", None, "mu*I_2"),
    hb.Flow("A", None, "(alpha + mu)*A"),
]

# %% [markdown]
# Here $\lambda$ is the *force of infection*, the rate at which one susceptible person acquires HIV.
# We mark arrivals and births with HIV as new infections, for a reason that the
# [next page](thresholds.ipynb#why-the-recipe-fails) explains. The marks do not change the equations.

# %%
model = hb.Model(
    flows,
    infected=["I_1", "I_2", "A"],
    parameters=immigration.model.parameters,
    definitions={
        "N": "S + I_1 + I_2 + A",
        "lambda": "(c_1*beta_1*I_1 + c_2*beta_2*I_2)/N",
    },
)
# The other notebooks import this copy.
assert model.flows == immigration.model.flows
assert model.definitions == immigration.model.definitions

# %%
hb.diagram(immigration.model, "Figure 1, rebuilt from the equations.")

# %% [markdown]
# ## The equations for head counts

# %%
hb.show_equations(model)

# %% [markdown]
# We type in the paper's equations (1) to (6), and compare. The last is for the whole population,
# and should be the sum of the other four.

# %%
S, I_1, I_2, A = counts = model.symbols("S I_1 I_2 A")
b, mu, alpha, theta = model.symbols("b mu alpha theta")
c_1, c_2, beta_1, beta_2 = model.symbols("c_1 c_2 beta_1 beta_2")
delta_1, delta_2 = model.symbols("delta_1 delta_2")
gamma, epsilon, phi = model.symbols("gamma epsilon phi")

# %%
total = S + I_1 + I_2 + A
force = (c_1 * beta_1 * I_1 + c_2 * beta_2 * I_2) / total
born = (1 - epsilon) * phi
printed = [
    b * total - force * S - mu * S,
    force * S + gamma * I_1 - (theta + delta_1 + mu) * I_1 + born * I_1,
    theta * I_1 - (delta_2 + mu) * I_2,
    delta_1 * I_1 + delta_2 * I_2 - (alpha + mu) * A,
]
printed_growth = (b - mu) * total + (gamma + born) * I_1 - alpha * A

# %%
claims.equal(
    "equations",
    printed=printed,
    derived=model.rhs,
    expect="reproduced",
    where="Equations (1) to (5)",
    statement="The four equations describe the flows between $S$, $I_1$, $I_2$ and $A$.",
)
claims.equal(
    "population",
    printed=printed_growth,
    derived=sum(model.rhs),
    expect="reproduced",
    where="Equation (6)",
    statement=r"The population changes at the rate $(b-\mu)N$ plus $(\gamma+(1-\varepsilon)\phi)I_1 - \alpha A$.",
)

# %% [markdown]
# ## From head counts to shares
#
# Three abbreviations will serve the whole chapter:
#
# - $k_1 = c_1\beta_1$ and $k_2 = c_2\beta_2$, the infections a year that one person causes through sex
#   when everyone else is susceptible;
# - $g = \gamma + (1-\varepsilon)\phi$, the arrivals and births that each person in $I_1$ adds in a year.
#
# Write $s = S/N$, and likewise $i_1$, $i_2$ and $a$. For any share $x = X/N$, the quotient rule gives
#
# $$\dot x = \frac{\dot X}{N} - x\,\frac{\dot N}{N}.$$
#
# The first term is the old equation, per head. To find it, we divide by $N$ and put $S = sN$, and
# so on. The sum of the four results is $\dot N/N$, the growth rate of the population.

# %%
s, i_1, i_2, a = shares = sp.symbols("s i_1 i_2 a")
N, k_1, k_2, g = sp.symbols("N k_1 k_2 g")
short = {beta_1: k_1 / c_1, beta_2: k_2 / c_2, gamma: g - born}
scaled = {X: x * N for X, x in zip(counts, shares)}

per_head = (model.rhs.subs(total, N).subs(scaled).subs(short) / N).expand()
growth = sum(per_head).subs(s, 1 - i_1 - i_2 - a).expand()


# %% tags=["hide-input"]
def typeset(formula: sp.Expr) -> sp.Expr:
    """Under the model's own names, the shares print after the rates."""
    return formula.subs(dict(zip(shares, counts)))


hb.show({r"\dot N/N": typeset(growth)}, immigration.proportions)

# %% [markdown]
# The second term of the quotient rule is dilution: when the population grows, every share shrinks
# unless its own group keeps up. Subtract it.

# %%
f = (per_head - growth * sp.Matrix(shares)).expand()

# %%
hb.show(
    {rf"\frac{{d{x}}}{{dt}}": typeset(slope) for x, slope in zip(shares, f)},
    immigration.proportions,
)

# %% [markdown]
# Both $N$ and $\mu$ have gone. Deaths that strike everyone alike change no share. In the place of
# $\mu$ stands the birth rate $b$, because susceptible babies dilute the other groups.
#
# Now the paper's equations (7) to (10). It repeats them as (11) to (14) to find the steady states.

# %%
spread = c_1 * beta_1 * s * i_1 + c_2 * beta_2 * s * i_2
crowding = alpha * a - gamma * i_1 - born * i_1
eq_7 = b - b * s - spread - gamma * s * i_1 - born * i_1 * s + alpha * a * s
eq_9 = theta * i_1 - (delta_2 + b) * i_2 + crowding * i_2
eq_10 = delta_1 * i_1 + delta_2 * i_2 - (alpha + b) * a + crowding * a

gains = spread + born * i_1 * (1 - i_1)
gains += (alpha * alpha + gamma - gamma * i_1) * i_1
eq_8 = gains - (theta + delta_1 + b) * i_1
eq_12 = gains - (theta + delta_1 + mu) * i_1

# %%
hb.show(
    {
        r"(8) - \text{ours}": typeset(sp.factor(eq_8.subs(short) - f[1])),
        r"(12) - (8)": typeset(sp.factor(eq_12 - eq_8)),
    },
    immigration.proportions,
)

# %% [markdown]
# Our copy has $\alpha\alpha$ for $\alpha a$, an easy misreading, and equation (12) keeps a $\mu$ that
# should be $b$. The paper's later work uses the right form. The package makes the same change of
# variables by itself, and we check it against ours before relying on it.

# %%
packaged = immigration.proportions.rhs.subs(dict(zip(counts, shares)))
assert hb.identical(packaged.subs(short), f)

# %%
claims.equal(
    "proportions",
    printed=sp.Matrix([eq_7, eq_9, eq_10]).subs(short),
    derived=[f[0], f[2], f[3]],
    expect="reproduced",
    where="Equations (7), (9), (10), (11), (13), (14)",
    statement="The shares $s$, $i_2$ and $a$ obey the printed equations.",
)
claims.holds(
    "proportion-i1",
    test=hb.identical(eq_8.subs(short), f[1]),
    correction=hb.identical(eq_8.subs(alpha**2, alpha * a).subs(short), f[1]),
    expect="corrected",
    artefact=True,
    where="Equation (8)",
    statement=r"The equation for the share $i_1$ has the term $\alpha\alpha i_1$.",
    finding=r"It is $\alpha a i_1$, as Section 3.2 prints it. The rest of the equation is right.",
)
claims.equal(
    "steady-i1",
    printed=eq_12.subs(alpha**2, alpha * a).subs(short),
    derived=f[1],
    expect="corrected",
    where="Equation (12)",
    statement=r"At a steady state, $i_1$ loses $(\theta+\delta_1+\mu)i_1$.",
    finding=r"It loses $(\theta+\delta_1+b)i_1$, as in (8). The shares do not depend on $\mu$.",
)

# %% [markdown]
# ## The parameters
#
# We call the values of the paper's Section 4 the *baseline*. Its runs last 30 years, so rates are
# per year; the other units are our reading. It calls $\beta_1$ and $\beta_2$ contact rates, and only
# their products with $c_1$ and $c_2$ matter.

# %%
hb.show_parameters(immigration.model)

# %% [markdown]
# The paper gives no source for these values, so treat them as an illustration. Two of them will
# matter. Each person not in care is joined by 0.9 more from abroad every year. And people in care
# remain almost as infectious as the others, with $k_2 = 0.15$ against $k_1 = 0.2$: they have fewer
# partners, but $\beta_2$ is *higher* than $\beta_1$. Real treatment
# does far better, as [the primer](../primer/hiv.ipynb) explains.
#
# We assume $\mu$, and need it only where we count heads.

# %%
listed = {
    symbol
    for symbol in map(sp.Symbol, model.parameters)
    if immigration.model.about[symbol.name].origin != "assumed"
}
needed = packaged.expand().free_symbols - set(shares)

# %%
claims.holds(
    "values-suffice",
    test=needed <= listed,
    expect="reproduced",
    where="Section 4",
    statement="The twelve listed values are enough to solve the system in proportions.",
    finding=r"The death rate $\mu$ is not listed, and it cancels.",
)
claims.remark(
    "epsilon",
    expect="undetermined",
    where="Section 2",
    statement=r"$\varepsilon$ is the share of babies who die at birth, and also the share born free of HIV.",
    finding=r"It cannot be both. The equations fit the first reading, as no term $\varepsilon\phi I_1$ enters $S$.",
)

# %% [markdown]
# ## Do the shares stay positive?
#
# Theorem 1 says that they do. A share could turn negative only by passing through zero, so we look
# at each derivative there.

# %%
when_empty = [slope.subs(x, 0) for slope, x in zip(f, shares)]

# %%
hb.show(
    {
        rf"\left.\frac{{d{x}}}{{dt}}\right|_{{{x}=0}}": typeset(slope)
        for x, slope in zip(shares, when_empty)
    },
    immigration.proportions,
)

# %% [markdown]
# None is negative, so the theorem holds. The paper takes another route. For each share it gives a
# rate $r$, states that $\dot x \ge -rx$, and concludes that $x(t) \ge x(0)e^{-rt}$. The *slack* $\dot x + rx$ must
# then never be negative.

# %%
rates = [
    b + k_1 * i_1 + k_2 * i_2 + g * i_1,
    theta + delta_1 + b,
    delta_2 + b,
    alpha + b,
]
slack = [sp.expand(slope + r * x) for slope, r, x in zip(f, rates, shares)]
as_counts = {x: X / total for x, X in zip(shares, counts)}  # they add up to 1
proved = [hb.always_positive(gap.subs(as_counts)) for gap in slack]

# %%
hb.table(
    ["Share", "Slack", "Proved positive"],
    [
        [x, f"${hb.tex(typeset(gap), immigration.proportions)}$", sign]
        for x, gap, sign in zip(shares, slack, proved)
    ],
)


# %% [markdown]
# The second is positive because $i_1 \le 1$. The last two each have a term with a minus sign, the
# dilution by arrivals, which the paper drops. The first is positive, but its $r$ changes with time,
# and the paper integrates it as a constant. One run from a suitable start breaks each of these
# three bounds.


# %%
def share_and_bound(
    row: int, start: list[float], years: float, **changes: float
) -> tuple[float, float]:
    """One share after some years, and the paper's lower bound for it."""
    case = immigration.proportions.with_parameters(changes)
    run = hb.simulate(case, dict(zip(case.states, start)), [0, years])
    r = rates[row].subs({k_1: c_1 * beta_1, k_2: c_2 * beta_2, g: gamma + born})
    r = case.evaluate(r.subs(dict(zip(shares, start))))
    return run[case.states[row]][-1], start[row] * float(sp.exp(-r * years))


# %%
tried = {
    "s(20)": share_and_bound(0, [0.99, 0.01, 0, 0], 20),
    "i_2(1)": share_and_bound(2, [0.05, 0.4, 0.55, 0], 1),
    "a(0.2)": share_and_bound(3, [0.05, 0.45, 0, 0.5], 0.2, phi=1),
}

# %%
hb.table(
    ["Share", "Its value", "Claimed to be at least"],
    [[f"${name}$", *pair] for name, pair in tried.items()],
    digits=3,
)

# %% [markdown]
# The first two runs use the baseline, and the third has $\phi = 1$, as in Figure 2(a). The proof is
# easily mended: add $g$ to the last two rates, and replace the first by its largest value,
# $b + k_1 + k_2 + g$.

# %%
mended = [b + k_1 + k_2 + g, rates[1], rates[2] + g, rates[3] + g]
mended_holds = [
    hb.always_positive((slope + r * x).subs(as_counts))
    for slope, r, x in zip(f, mended, shares)
]

# %%
claims.holds(
    "positivity",
    test=all(map(hb.always_positive, when_empty))
    and hb.identical(sum(f).subs(as_counts), 0),
    expect="reproduced",
    where="Theorem 1",
    statement="Shares that start non-negative and add up to 1 stay so.",
)
claims.holds(
    "bound-s",
    test=tried["s(20)"][0] >= tried["s(20)"][1],
    correction=mended_holds[0],
    expect="corrected",
    where="Proof of Theorem 1",
    statement=r"$s(t) \ge s(0)e^{-\varphi t}$, where $s$ is the susceptible share and the rate $\varphi$ depends on $i_1$ and $i_2$.",
    finding=r"$\varphi$ varies, and must be replaced by its largest value. With its starting value, a run has $s(20) = {:.3f}$ against a bound of {:.3f}.".format(
        *tried["s(20)"]
    ),
)
claims.holds(
    "bound-i1",
    test=proved[1],
    expect="reproduced",
    where="Proof of Theorem 1",
    statement=r"$i_1$ decays no faster than at the rate $\theta+\delta_1+b$.",
)
claims.holds(
    "bound-i2",
    test=tried["i_2(1)"][0] >= tried["i_2(1)"][1],
    correction=mended_holds[2],
    expect="corrected",
    where="Proof of Theorem 1",
    statement=r"$i_2$ decays no faster than at the rate $\delta_2+b$.",
    finding=r"The rate needs $\gamma+(1-\varepsilon)\phi$ added. A run has $i_2(1) = {:.3f}$ against a bound of {:.3f}.".format(
        *tried["i_2(1)"]
    ),
)
claims.holds(
    "bound-a",
    test=tried["a(0.2)"][0] >= tried["a(0.2)"][1],
    correction=mended_holds[3],
    expect="corrected",
    where="Proof of Theorem 1",
    statement=r"The share with AIDS decays no faster than at the rate $\alpha+b$.",
    finding=r"The rate needs $\gamma+(1-\varepsilon)\phi$ added. With $\phi = 1$, a run has $a(0.2) = {:.3f}$ against a bound of {:.3f}.".format(
        *tried["a(0.2)"]
    ),
)

# %% [markdown]
# The system in shares is right, and its solutions make sense. Next we ask
# [when HIV can spread in it](thresholds.ipynb).
