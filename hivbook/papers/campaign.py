"""An awareness campaign with vaccination, condoms, restricted movement and treatment."""

from ..model import About, Flow, Model

citation = (
    "Atindiga, S. T., Mbah, G. C. E., Adewoye, R. A., Kwaghbula, N. G. and Kper, B. T. A "
    "mathematical model to study the impact of public health awareness campaign, vaccination, "
    "condom, restriction of free movement and treatment of transmission of HIV/AIDS in Nigeria. "
    "Our copy gives no journal or year."
)


def _with_force_of_infection(force: str, beta: float) -> Model:
    return Model(
        flows=[
            Flow(None, "S", "b"),
            Flow("S", "S_v", "alpha_1*c*S"),
            Flow("S_v", "S_vc", "(1 - varphi)*S_v"),
            Flow("S_vc", "S", "a_1*S_vc"),
            Flow("S_vc", "S_vcr", "q*S_vc"),
            Flow("S_vc", "S_ve", "(1 - e_1)*lambda*S_vc", infection=True),
            Flow("S_vcr", "S_ve", "(1 - e)*lambda*S_vcr", infection=True),
            Flow("S_ve", "I", "rho_2*S_ve"),
            Flow("I", "I_t", "(1 - gamma)*I"),
            Flow("I_t", None, "d_2*I_t"),
            *(Flow(x, None, f"mu*{x}") for x in ["S", "S_v", "S_vc", "S_vcr", "S_ve", "I", "I_t"]),
        ],
        infected=["S_ve", "I", "I_t"],
        definitions={"N": "S + S_v + S_vc + S_vcr + S_ve + I + I_t", "lambda": force},
        parameters={
            "b": 100_000,
            "alpha_1": 0.01,
            "varphi": 0.25,
            "c": 0.4,
            "a_1": 0.01,
            "q": 0.25,
            "e": 0.4,
            "e_1": 0.2,
            "rho_2": 0.025,
            "gamma": 0.9,
            "d_2": 0.18,
            "mu": 0.02,
            "beta_1": beta,
            "beta_2": beta,
            "beta_3": beta,
        },
        about={
            "S_ve": About("exposed", colour="orange"),
            "I_t": About("on treatment", colour="green"),
        },
        positions={
            "S": (0, 0),
            "S_v": (0, 1),
            "S_vc": (1, 1),
            "S_vcr": (2, 1),
            "S_ve": (2, 0),
            "I": (2, -1),
            "I_t": (1, -1),
        },
    )


#: The standard force of infection.
model = _with_force_of_infection("(beta_1*S_ve + beta_2*I + beta_3*I_t)/N", beta=0.5)

#: The force of infection as printed, with its extra factor S.
literal = _with_force_of_infection("(beta_1*S_ve + beta_2*I + beta_3*I_t)*S/N", beta=1e-7)

#: The second to fourth values are readings: each has lost a digit in our copy.
initial = {
    "S": 100_000.0,
    "S_v": 30_000.0,
    "S_vc": 20_000.0,
    "S_vcr": 5_000.0,
    "S_ve": 2_500.0,
    "I": 800.0,
    "I_t": 400.0,
}
