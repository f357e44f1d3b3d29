"""The Polar Class formulas as a report prints them. The tests hold each to the function that computes it."""

SYMBOLS = {
    "Delta": ("displacement", "t"),
    "D": ("displacement, with its minimum", "kt"),
    "DF": ("displacement factor", ""),
    "CF_C": ("class factor for crushing", ""),
    "CF_F": ("class factor for flexure", ""),
    "CF_D": ("class factor for the patch", ""),
    "CF_DIS": ("class factor for displacement", "kt"),
    "CF_CV": ("class factor for crushing, vertical side", ""),
    "CF_QV": ("class factor for line load, vertical side", ""),
    "CF_PV": ("class factor for pressure, vertical side", ""),
    "x": ("distance from the stem over the length", ""),
    "alpha": ("waterline angle", "°"),
    "beta": ("normal frame angle", "°"),
    "fa": ("shape coefficient", ""),
    "AR": ("aspect ratio", ""),
    "F": ("force", "MN"),
    "Q": ("line load", "MN/m"),
    "P": ("pressure", "MPa"),
    "w": ("patch width", "m"),
    "b": ("patch height", "m"),
    "P_avg": ("average pressure", "MPa"),
    "AF": ("hull area factor", ""),
    "PPF": ("peak pressure factor", ""),
    "p": ("pressure on the frames", "MPa"),
    "s": ("spacing", "m"),
    "l": ("span", "m"),
    "S_w": ("web frame spacing", "m"),
    "r_T": ("weight of the transverse formulas in oblique framing", ""),
    "sigma_y": ("yield stress", "MPa"),
    "sigma_p": ("yield stress of the plate", "MPa"),
    "t_s": ("addition on the shell", "mm"),
    "t_c": ("addition on webs and flanges", "mm"),
    "t_pn": ("plate as built, net", "mm"),
    "t_wn": ("web as built, net", "mm"),
    "t": ("thickness as built", "mm"),
    "A_w": ("shear area as built, net", "cm2"),
    "A_fn": ("flange as built, net", "cm2"),
    "j": ("fixed ends", ""),
    "k_z": ("local over full plastic modulus; 0 with end brackets", ""),
    "h_w": ("web height", "mm"),
    "h_f": ("depth of the frames that cross it", "mm"),
    "h_p": ("web height of the parallel primary members", "mm"),
    "C": ("282 for a flat bar, else 805", ""),
    "c_1": ("clear web height", "mm"),
    "c_2": ("web stiffener spacing", "mm"),
    "b_out": ("flange outstand", "mm"),
    "material_class": ("material class", ""),
    "F_IB": ("ramming force (209.2)", "MN"),
    "C_m": ("moment factor at the section", ""),
    "L": ("length", "m"),
    "gamma": ("stem rake", "°"),
    "M_sw": ("still-water moment", "MNm"),
    "F_sw": ("still-water shear force", "MN"),
    "F_pos": ("positive ice shear force (209.3)", "MN"),
    "F_neg": ("negative ice shear force (209.3)", "MN"),
    "Z_h": ("hull girder's section modulus", "m3"),
    "A_h": ("hull girder's shear area", "m2"),
    "eta": ("0.8; for an Icebreaker 0.6", ""),
    "sigma_u": ("tensile strength", "MPa"),
    "sigma_c": ("critical stress, as given", "MPa"),
}

AT_STATIONS = ("x", "alpha", "beta", "fa", "AR", "F", "Q", "P")
PATCH = "w = F / Q; b = Q / P; P_avg = F / (b * w)"


def non_bow(is_large: bool) -> str:
    """`is_large` is a displacement over CF_DIS."""
    factor = "CF_DIS^0.64 + 0.1 * (D - CF_DIS)" if is_large else "D^0.64"
    return (
        f"D = max(Delta / 1000, 10); DF = {factor}; F = 0.36 * CF_C * DF; Q = 0.639 * F^0.61 * CF_D; "
        "w = F / Q; b = w / 3.6; P_avg = F / (b * w)"
    )


# Of one sub-region of the bow, whose number stands for #.
SHAPE = (
    "fa_# = min((0.097 - 0.68 * (x_# - 0.15)^2) * alpha_# / sqrt(beta_#), "
    "1.2 * CF_F / (sin(beta_#) * CF_C * D^0.64), 0.6); AR_# = max(7.46 * sin(beta_#), 1.3)"
)
BLUNTEST_SHAPE = "fa_# = 0.6; AR_# = 1.3"
SLOPING_BOW = (
    "F_# = fa_# * CF_C * D^0.64; Q_# = F_#^0.61 * CF_D / AR_#^0.35; P_# = F_#^0.22 * CF_D^2 * AR_#^0.3"
)
VERTICAL_BOW = "F_# = alpha_# / 30 * CF_CV * D^0.47; Q_# = F_#^0.22 * CF_QV; P_# = F_#^0.56 * CF_PV"


def _by_framing(share: float, symbol: str, transverse: str, longitudinal: str) -> str:
    """Steps that end in `symbol`. A # in them marks the symbols that the two framings do not share."""
    if share in (0, 1):
        return (transverse if share else longitudinal).replace("#", "")
    both = f"{transverse.replace('#', 'T')}; {longitudinal.replace('#', 'L')}"
    return f"{both}; {symbol} = r_T * {symbol}T + (1 - r_T) * {symbol}L"


def plate(share: float) -> str:
    net = _by_framing(
        share,
        "t_net",
        "PPF_p# = max(1.8 - s, 1.2); "
        "t_net# = 500 * s * sqrt(AF * PPF_p# * P_avg / sigma_y) / (1 + s / (2 * min(b, l - s / 4)))",
        "PPF_p# = max(2.2 - 1.2 * s, 1.5); r_b = min(b / s, 1); "
        "t_net# = 500 * s * sqrt(AF * PPF_p# * P_avg * (2 * r_b - r_b^2) / sigma_y) / (1 + s / (2 * l))",
    )
    return f"{net}; t_p = t_net + t_s"


def frame_peak(share: float, is_bottom: bool, is_spread: bool) -> str:
    return _by_framing(share, "PPF", *_peaks(is_bottom, is_spread))


def _peaks(is_bottom: bool, is_spread: bool) -> tuple[str, str]:
    transverse = "1" if is_bottom else "max(1.6 - s, 1)" if is_spread else "max(1.8 - s, 1.2)"
    return f"PPF# = {transverse}", "PPF# = max(2 - 2 * S_w / w, 1)"


def frames(share: float, is_bottom: bool, is_spread: bool, height_over_spacing: float) -> tuple[str, str]:
    """Their plastic modulus and shear area."""
    peaks = _peaks(is_bottom, is_spread)
    b_2 = "b * (1 - 0.25 * b / s)" if height_over_spacing < 2 else "s"
    area = _by_framing(
        share,
        "A",
        f"{peaks[0]}; LL = min(l, b); A# = 10^4 * 0.5 * LL * s * AF * PPF# * P_avg / (0.577 * sigma_y)",
        f"{peaks[1]}; b_1 = (1 - 0.3 * s / b) * {b_2}; "
        "A# = 10^4 * 0.5 * b_1 * l * AF * PPF# * P_avg / (0.577 * sigma_y)",
    )
    loss = "k_w * (1 - sqrt(1 - a_1^2))"
    modulus = _by_framing(
        share,
        "Z",
        f"Y = 1 - 0.5 * LL / l; A_1A = 1 / (1 + j / 2 * (1 - {loss})); "
        "A_1B = (1 - 1 / (2 * a_1 * Y)) / (0.275 + 1.44 * k_z^0.7); "
        "Z# = 10^6 * LL * Y * s * AF * PPF# * P_avg * l * max(A_1A, A_1B) / (4 * sigma_y)",
        f"A_4 = 1 / (2 - {loss}); Z# = 10^6 * b_1 * l^2 * A_4 * AF * PPF# * P_avg / (8 * sigma_y)",
    )
    return f"{area}; a_1 = min(A / A_w, 1); k_w = 1 / (1 + 2 * A_fn / A_w); {modulus}", area


# By the paragraph of 205.5 that governs.
WEB = {
    "205.5(1)": "t_w = h_w * sqrt(sigma_y) / C + t_c",
    "205.5(2)": "t_w = 0.00263 * c_1 * sqrt(sigma_y / (5.34 + 4 * (c_1 / c_2)^2)) + t_c",
    "205.5(3)": "t_w = 0.35 * t_pn * sqrt(sigma_p / 235) + t_c",
}
FLANGE_WIDTH = "b_f = 5 * t_wn"
FLANGE_THICKNESS = "t_f = b_out * sqrt(sigma_y) / 155 + t_c"

BENDING = "M_I = 0.1 * C_m * L * sin(gamma)^-0.2 * F_IB; sigma = (M_I + M_sw) / Z_h"
SHEAR = "tau = max(abs(F_pos + F_sw), abs(F_neg + F_sw)) / A_h"


def permissible(is_ductile: bool) -> str:
    """`is_ductile` is a yield stress of up to 0.7 of the tensile strength."""
    return f"sigma_a = eta * {'sigma_y' if is_ductile else '0.41 * (sigma_u + sigma_y)'}"
