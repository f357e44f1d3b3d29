"""The formulas for engine output as a report prints them. The tests hold each to its function."""

SYMBOLS = {
    "L": ("length", "m"),
    "B": ("breadth", "m"),
    "T": ("draught", "m"),
    "Delta": ("displacement", "t"),
    "L_BOW": ("length of the bow", "m"),
    "L_PAR": ("length of the parallel body", "m"),
    "A_wf": ("waterline area of the bow", "m2"),
    "alpha": ("waterline angle at B/4", "°"),
    "phi_1": ("rake of the stem", "°"),
    "phi_2": ("rake of the bow at B/4", "°"),
    "H_M": ("brash ice in mid-channel", "m"),
    "H_F": ("brash ice that the bow displaces", "m"),
    "r": ("slenderness", ""),
    "psi": ("flare angle", "°"),
    "C_mu": ("friction factor", ""),
    "C_psi": ("flare factor", ""),
    **dict.fromkeys(("C_1", "C_2"), ("resistance of the consolidated layer", "N")),
    "R_test": ("resistance from model tests", "kN"),
    "R_CH": ("resistance in the channel", "N"),
    "K_e": ("propeller factor", ""),
    "D_P": ("propeller diameter", "m"),
    "f_1": ("0.9 for a controllable pitch, else 1", ""),
    "f_4": ("output for each tonne", "kW/t"),
    "P_0": ("base output", "kW"),
    "P": ("output", "kW"),
    "P_min": ("the class's minimum output", "kW"),
    "h_0": ("level ice thickness", "m"),
}

OUTPUT = "P = K_e * (R_CH / 1000)^1.5 / D_P"
TESTED = "R_CH = 1000 * R_test"
BY_DISPLACEMENT = (
    "f_2 = min(phi_1 / 200 + 0.675, 1.1); f_3 = max(1.2 * B / Delta^(1/3), 1); "
    "P = max(f_1 * f_2, 0.85) * f_3 * (f_4 * Delta + P_0)"
)
_CHANNEL = "H_F = 0.26 + sqrt(H_M * B); r = min(max((L * T / B^2)^3, 5), 20)"
_BREAKING = "(1530 + 170 * B) + 400 * (1 + 1.2 * T / B) * B^2 / sqrt(L)"


def resistance(consolidated: bool) -> str:
    """Of a new ship. An IA Super's channel has a `consolidated` top."""
    top = (
        "C_1 = 23 * B * L_PAR / (2 * T / B + 1) "
        "+ (1 + 0.021 * phi_1) * (45.8 * B + 14.7 * L_BOW + 29 * B * L_BOW); "
        f"C_2 = (1 + 0.063 * phi_1) * {_BREAKING}; R_CH = C_1 + C_2 + "
    )
    return (
        f"{_CHANNEL}; psi = atan(tan(phi_2) / sin(alpha)); "
        "C_mu = max(0.15 * cos(phi_2) + sin(psi) * sin(alpha), 0.45); C_psi = max(0.047 * psi - 2.115, 0); "
        f"{top if consolidated else 'R_CH = '}845 * C_mu * (H_F + H_M)^2 * (B + C_psi * H_F) "
        "+ 42 * L_PAR * H_F^2 + 825 * r * A_wf / L"
    )


def existing_resistance(bulb: bool | None) -> str:
    """Of an existing IA, for which `bulb` is None, or IA Super."""
    top = (
        "C_1 = 10.3 * B * L / (2 * T / B + 1) "
        f"+ {2.89 if bulb else 1.84} * (45.8 * B + 2.94 * L + 5.8 * B * L); "
        f"C_2 = {6.67 if bulb else 3.52} * {_BREAKING}; R_CH = C_1 + C_2 + "
    )
    return (
        f"{_CHANNEL}; {'R_CH = ' if bulb is None else top}460 * (H_F + H_M)^2 * (B + 0.658 * H_F) "
        "+ 18.7 * L * H_F^2 + 825 * r * B / 4"
    )
