"""The Arctic formulas as a report prints them. The tests hold each to the function that computes it."""

SYMBOLS = {
    "Delta": ("displacement", "t"),
    "N": ("shaft power", "kW"),
    "N_0": ("the class's nominal power", "kW"),
    **dict.fromkeys(("a_A", "a_B", "a_C", "a_D"), ("class factor of the pressure", "")),
    **dict.fromkeys(("C_A", "C_B", "C_C"), ("class factor of the height", "")),
    "C_4": ("factor of the side's angle", ""),
    "a_k": ("an Icebreaker's region factor", ""),
    "a_kl": ("factor of the region below the icebelt", ""),
    **dict.fromkeys(("v_A", "v_B"), ("shape factor of the pressure, the maximum of the stations", "")),
    **dict.fromkeys(("u_A", "u_B"), ("shape factor of the height, the maximum of the stations", "")),
    **dict.fromkeys(("beta_A", "beta_B"), ("frame angle where that maximum is", "°")),
    "k_Delta": ("size factor", ""),
    "k_p": ("an Icebreaker's power factor", ""),
    **dict.fromkeys(("p_A", "p_B", "p_C", "p_D"), ("pressure in the icebelt", "kPa")),
    **dict.fromkeys(("b_A", "b_B", "b_C", "b_D", "b"), ("load height", "m")),
    "p": ("ice pressure", "kPa"),
    "l_p": ("load length", "m"),
    "a": ("frame spacing", "m"),
    "l": ("the frames' span", "m"),
    "l_s": ("the frames' unsupported length", "m"),
    "a_1": ("the stringers' span, or the deep frames' spacing", "m"),
    "l_w": ("the deep frames' span", "m"),
    "c": ("loaded length of the plate", "m"),
    "c_p": ("factor for additional frames (212.1)", ""),
    "sigma_y": ("yield stress", "MPa"),
    "sigma_p": ("yield stress of the shell", "MPa"),
    "t_s": ("addition on the shell", "mm"),
    "t_c": ("addition on webs and flanges", "mm"),
    "t_0": ("required shell, net", "mm"),
    "t_p": ("shell as built", "mm"),
    "t": ("thickness as built", "mm"),
    "t_w": ("web as built", "mm"),
    "t_f": ("face plate as built", "mm"),
    "d_w": ("web height", "cm"),
    "d_f": ("the frames' web height", "cm"),
    "j": ("fixed supports of two adjacent frames", ""),
    "E": ("factor of the strengthened part of the span (209.1)", ""),
    "k_k": ("0.9 with end brackets, else 1; of a stem, Table 3.35", ""),
    "k_4": ("0.9 with a stringer in the span, else 1", ""),
    "k_s": ("load length factor of a stringer (210.1)", ""),
    "k_wf": ("load length factor of a deep frame (211.1)", ""),
    "Q": ("a stringer's share of the load (210.1, 211.1)", ""),
    "k_m": ("factor of the number of stringers (Table 3.31)", ""),
    "n": ("frames that it carries", ""),
    "m": ("stringers that it carries", ""),
    "q": ("line load on a frame", "kN/m"),
    "r_Z": ("required over actual modulus", ""),
    "r_A": ("required over actual web area", ""),
    "c_1": ("shorter side of a panel", "mm; of a plate structure, m"),
    "c_2": ("longer side of a panel", "mm; of a plate structure, m"),
    "k_1": ("class factor of plate structures (Table 3.34)", ""),
    "c_sp": ("stiffener spacing", "m"),
    "l_st": ("stiffener span", "m"),
    "f_st": ("stiffener area", "cm2"),
    "a_2": ("a frame's cut-out, along the shell", "m"),
    **dict.fromkeys(("l_1", "l_2"), ("distance to the next deck or stringer", "m")),
    "Z_f": ("the frames' modulus as built", "cm3"),
    "a_b": ("spacing of the stem's brackets", "m"),
    "k": ("class factor", ""),
    "L": ("length", "m"),
    "material_class": ("material class", ""),
    "temperature": ("design temperature", "°C"),
}

SIZE = "k_Delta = min((Delta / 1000)^(1/3), 3.5)"
BOW = "p_A = 2500 * a_A * v_A * (Delta / 1000)^(1/6); b_A = C_A * k_Delta * u_A"
MIDSHIP = "p_C = 1200 * a_C * (Delta / 1000)^(1/6); b_C = C_C * C_4 * k_Delta"
INTERMEDIATE = (
    f"{BOW}; {MIDSHIP}; p_B = 2500 * a_B * v_B * (Delta / 1000)^(1/6); "
    "b_B = max(min(C_B * k_Delta * u_B, 1.25 * p_A * b_A / p_B), p_C * b_C / p_B)"
)
STERN_BY_BOW = f"{BOW}; p_D = 0.75 * p_A; b_D = b_A"
STERN_BY_MIDSHIP = f"{MIDSHIP}; p_D = a_D * p_C; b_D = 0.8 * b_C"
LENGTHS = {
    "A": "l_p = max(11.3 * sqrt(b_A * sin(beta_A)), 3.5 * sqrt(k_Delta))",
    "B": "l_p = max(11.3 * sqrt(b_B * sin(beta_B)), 3 * sqrt(k_Delta))",
    "C": "l_p = max(6 * b_C, 3 * sqrt(k_Delta))",
    "D": "l_p = max(6 * b_D, 3 * sqrt(k_Delta))",
}
ICEBREAKER = f"{BOW}; {LENGTHS['A']}; k_p = max(N / N_0, 1)^0.4; p = a_kl * a_k * k_p * p_A"

PLATE = "t_net = 15.8 * a / (1 + 0.5 * a / c) * sqrt(p / sigma_y); t_req = t_net + t_s"
_WEAR = "0.1 * d_w * t_c"
_HEIGHT = "b_f = min(b, l)"
FRAME = (
    f"{_HEIGHT}; k_f = 1 / (1 + 0.15 * j); Y = 1 - 0.5 * b_f / l; "
    "Z = k_f * E * 1.15 * 250 / sigma_y * p * b_f * a * l * Y * k_k",
    f"{_HEIGHT}; z = (a / l)^2 / (2 * b_f / l); k_3 = max(1 / (1 + z + sqrt(2 * z) * (b_f / l)^2.5), 0.7); "
    f"A = 8.7 * p * a * b_f / sigma_y * k_3 * k_4 + {_WEAR}",
)
STRINGER = (
    "Z = 0.63 * 1.15 * 125 / sigma_y * k_s * p * a_1^2 * b * Q",
    f"A = 8.7 * k_s * p * a * b / sigma_y * Q * n + {_WEAR}",
)
DEEP_FRAME = (
    "G = n * Q; Z = 0.63 * 1.15 * 250 / sigma_y * k_wf * p * a * b * l_w * (1 - 0.5 * b / l_w + k_m * G)",
    f"G = n * Q; A = 8.7 * p * a * b * k_wf / sigma_y * (1 + m * G) + {_WEAR}",
)


def _carried_height(height_over_spacing: float) -> str:
    return f"b_1 = (1 - 0.3 * a / b) * {'b * (1 - 0.25 * b / a)' if height_over_spacing < 2 else 'a'}"


def longitudinal(height_over_spacing: float) -> tuple[str, str]:
    b_1 = _carried_height(height_over_spacing)
    return (
        f"{b_1}; Z = 0.63 * 1.15 * 125 / sigma_y * p * b_1 * l * (l - 0.5 * a) * c_p^2",
        f"{b_1}; k_l = max(1 / (1 + 0.76 * a / l), 0.8); "
        f"A = 8.7 / sigma_y * p * b_1 * l * c_p * k_l + {_WEAR}",
    )


def transverse_web(height_over_spacing: float) -> tuple[str, str]:
    """A deep frame that carries longitudinals."""
    spread = f"{_carried_height(height_over_spacing)}; e = b / a + 1; beta = b_1 * e / b; R = 2 - 1.1 * beta"
    return (
        f"{spread}; k_g = max(min(0.5 * (e * R / (0.33 * beta) - 1), 0.5 * (n - 0.25 * (e + 1))), 0); "
        "Z = 0.63 * 1.15 * 500 / sigma_y * p * a * b * k_wf * a_1 * (1 + k_g) * (R - k_g * 0.33 * beta / e)",
        f"{spread}; A = 8.7 / sigma_y * p * b * k_wf * a_1 * R + {_WEAR}",
    )


def frame_web(transverse: bool) -> str:
    slender = f"{0.0114 if transverse else 0.013} * d_w * sqrt(sigma_y)"
    return f"t_req = max(max(1.4 * r_Z, 1) * q / sigma_y, {slender}) + t_c"


FRAME_FLANGE = (
    "alpha = max((t_w / t_p)^2 + 0.01 * d_w * t_p / (a * t_w), 1); "
    "beta = max((2 - alpha) * l_s / (alpha * d_w), 0.055); "
    "b_req = max(0.0145 * sigma_y * r_Z * sqrt(t_f * t_w) * (d_w / t_w - 0.98), 2.5 * t_f, "
    "69.6 * t_w * sqrt(d_w / t_f * (beta^2 - 0.0029)))"
)
FLANGELESS_HEIGHT = "h_max = 10 * 23.4 * (t_w - t_c) / sqrt(sigma_y)"
INTERCOSTAL_HEIGHT = "h_req = 0.8 * 10 * d_w"
PRIMARY_HEIGHT = "h_req = 2 * 10 * d_f"
FLANGE_THICKNESS = "t_req = t_w"
_BUCKLING = "t_b = 0.00263 * c_1 * sqrt(r_A * sigma_y / (5.34 + 4 * (c_1 / c_2)^2))"
STRINGER_WEB = f"{_BUCKLING}; t_req = t_b + t_c"
DEEP_FRAME_WEB = f"{_BUCKLING}; t_req = max(max(1 / (1.25 / r_Z - 0.75), 1) * p * a / sigma_y, t_b) + t_c"


def primary_flange(a_1: float, a_2: float, a_3: float) -> str:
    return f"b_req = max({a_1:g} * sigma_y * r_Z * sqrt(t_f * t_w) * (d_w / t_w - {a_2:g}), {a_3:g} * t_f)"
