"""The Baltic formulas as a report prints them. The tests hold each to the function that computes it."""

SYMBOLS = {
    "Delta": ("displacement", "t"),
    "P": ("engine output", "kW"),
    "k": ("size and output", ""),
    "a": ("slope of the size factor", ""),
    "b": ("base of the size factor", ""),
    "c_d": ("size factor", ""),
    "c_p": ("region factor", ""),
    "l_a": ("load length", "m"),
    "c_a": ("load length factor", ""),
    "p": ("ice pressure", "MPa"),
    "h": ("load height", "m"),
    "h_0": ("level ice thickness", "m"),
    "s": ("spacing", "m"),
    "l": ("span", "m"),
    "sigma_y": ("yield stress", "MPa"),
    "t_c": ("abrasion allowance", "mm"),
    "t_p": ("plate as built", "mm"),
    "t_net": ("required plate, net, in the member's steel", "mm"),
    "m_0": ("boundary factor of a transverse frame", ""),
    "m": ("boundary factor", ""),
    "h_w": ("web height", "mm"),
    "C": ("282 for a flat bar, else 805", ""),
    "q_min": ("minimum line load", "MN/m"),
    "h_s": ("distance from the ice belt", "m"),
    "l_s": ("distance to the next stringer", "m"),
    "r_Q": ("shear force over load", ""),
    "alpha": ("shear factor, by flange over web area", ""),
    "gamma": ("bending factor, by flange over web area", ""),
    "A_a": ("web and flange as built", "cm2"),
}

PRESSURE = "c_a = min(max(sqrt(0.6 / l_a), 0.35), 1); p = c_d * c_p * c_a * 5.6"
LOAD = f"k = sqrt(Delta * P) / 1000; c_d = min((a * k + b) / 1000, 1); {PRESSURE}"

_F_1 = "f_1 = min(1.3 - 4.2 / (h / s + 1.8)^2, 1)"
_LONGITUDINAL_PLATE = "t = 667 * s * sqrt(p / (f_2 * sigma_y)) + t_c"
STEM_PLATE = f"{PRESSURE}; {_F_1}; t = 667 * s * sqrt(f_1 * p / sigma_y) + t_c"


def plate(transverse: bool, height_over_spacing: float) -> str:
    if transverse:
        return f"{PRESSURE}; {_F_1}; t = 667 * s * sqrt(f_1 * 0.75 * p / sigma_y) + t_c"
    f_2 = "0.6 + 0.4 / (h / s)" if height_over_spacing < 1 else "1.4 - 0.4 * h / s"
    return f"{PRESSURE}; f_2 = {f_2}; {_LONGITUDINAL_PLATE}"


FRAME_MODULUS = f"{PRESSURE}; m_t = 7 * m_0 / (7 - 5 * h / l); Z = p * s * h * l / (m_t * sigma_y) * 10^6"
FRAME_AREA = f"{PRESSURE}; A = sqrt(3) * 1.2 * p * h * s / (2 * sigma_y) * 10^4"
_F_4 = f"{PRESSURE}; f_4 = 1 - 0.2 * h / s"
LONGITUDINAL_MODULUS = f"{_F_4}; Z = f_4 * p * h * l^2 / (m * sigma_y) * 10^6"
LONGITUDINAL_AREA = f"{_F_4}; A = sqrt(3) * f_4 * 2.16 * p * h * l / (2 * sigma_y) * 10^4"
WEB = "t_w = max(h_w * sqrt(sigma_y) / C, t_net / 2, 9)"
SUPPORT = "t = t_p / 2"

_LINE_LOAD = f"{PRESSURE}; q = max(p * h, q_min)"


def stringer(is_outside: bool) -> tuple[str, str]:
    """Its modulus and shear area."""
    load = f"{_LINE_LOAD}; f = {'0.8 * (1 - h_s / l_s)' if is_outside else '0.9'}"
    return (
        f"{load}; Z = f * 1.8 * q * l^2 / (m * sigma_y) * 10^6",
        f"{load}; A = sqrt(3) * f * 1.8 * 1.2 * q * l / (2 * sigma_y) * 10^4",
    )


WEB_FRAME_AREA = f"{_LINE_LOAD}; F = 1.8 * q * s; A = sqrt(3) * alpha * 1.1 * r_Q * F / sigma_y * 10^4"
WEB_FRAME_MODULUS = f"{WEB_FRAME_AREA}; Z = 0.193 * F * l / sigma_y / sqrt(1 - (gamma * A / A_a)^2) * 10^6"

FORWARD_DRAUGHT = "T_f = min(2 + 0.00025 * Delta, 4) * h_0"
