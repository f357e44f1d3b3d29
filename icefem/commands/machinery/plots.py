"""The load spectrum, the Campbell diagram, and the torques of a shaft line."""

import math
from collections.abc import Sequence

import numpy as np

from icefem.checks.machinery.torsion.records import SpringResponse, TorqueHistory
from icefem.commands.machinery.result import MachineryResult
from icefem.output.drawings.svg import FAINT, INK, NAVY, RED, WIDTH, Chart, Drawing
from icefem.output.html.page import Figure
from icefem.output.html.plots import curves
from icefem.rules.machinery.loads import load_share


def spectrum(cycles: float, shape: float, forward_kn: float, backward_kn: float) -> Figure:
    decades = np.linspace(0, math.log10(cycles), 60).tolist()
    shares = [load_share(10**each, cycles, shape) for each in decades]
    lines = [
        (name, decades, [force * share for share in shares])
        for name, force in (("forward", forward_kn), ("backward", backward_kn))
    ]
    caption = f"The blade forces: {cycles:.3g} loads in the ship's life, of Weibull shape {shape:g}."
    return curves(lines, ("log10 of the number of loads that exceed it", "blade force, kN"), caption)


def campbell(result: MachineryResult, blades: int, speed_rpm: float) -> Figure:
    """Up to a quarter over the nominal speed, and at least up to the first mode."""
    frequencies, fastest = result.natural_frequencies_hz, 1.25 * speed_rpm
    top = max(2 * blades * fastest / 60, 1.1 * frequencies[0])
    drawing = Drawing(350)
    labels = "propeller speed, rpm", "frequency, Hz"
    chart = Chart(drawing, (60, 10, WIDTH - 20, 310), ([fastest], [top]), labels)
    if band := result.resonance_band_rpm:
        drawing.box(chart.place(band, (0, math.inf)), NAVY, fill_opacity=0.08)
    nominal = chart.place([speed_rpm] * 2, (0, math.inf))
    drawing.line(nominal, FAINT, 1, stroke_dasharray="4 3")
    drawing.text(nominal[0, 0] - 5, chart.bottom - 10, "nominal speed", "end")
    shown = [each for each in frequencies if each <= top]
    for number, frequency in enumerate(shown, 1):
        ends = chart.place((0, math.inf), [frequency] * 2)
        drawing.line(ends, NAVY, 1.4)
        drawing.text(ends[0, 0] + 5, ends[0, 1] - 9, f"mode {number}, {frequency:.3g} Hz", "start")
    for order in (blades, 2 * blades):
        ends = chart.place((0, fastest), (0, order * fastest / 60))
        drawing.line(ends, RED, 1.6 if order == blades else 0.9)
        drawing.text(ends[1, 0] - 24, ends[1, 1] - 3, f"order {order}", "end")
        for frequency in (each for each in shown if 60 * each / order <= fastest):
            x, y = chart.place([60 * frequency / order], [frequency])[0]
            drawing.dot(x, y, 4, INK if order == blades else "white", stroke=INK)
    caption = "Campbell diagram: the natural frequencies against the blade order and twice that."
    shading = (
        " A blade-order resonance (a filled dot) in the shaded band forbids the shortcut." if band else ""
    )
    return Figure(drawing.markup(), caption + shading)


def sweep(spring: SpringResponse) -> Figure:
    peaks = ("time domain, by the speed at the start", spring.time), ("frequency domain", spring.frequency)
    lines = [(name, peak.sweep_rpm, peak.sweep_knm) for name, peak in peaks if peak]
    if spring.shortcut_knm:
        speeds = lines[0][1]
        lines.append(("shortcut", (speeds[0], speeds[-1]), (spring.shortcut_knm,) * 2))
    caption = f"Peak torque over the speed range, in the worst excitation case: {spring.name}."
    return curves(lines, ("propeller speed, rpm", "peak torque, kNm"), caption)


def histories(runs: Sequence[TorqueHistory], vibratory_knm: float | None) -> Figure:
    """Of one spring."""
    lines = [
        (
            f"case {run.case}, from {run.start_rpm:.0f} rpm; the speed falls to {min(run.speed_rpm):.0f} rpm",
            run.time_s,
            run.torque_knm,
        )
        for run in runs
    ]
    added = f" The engine's own vibration adds {vibratory_knm:.3g} kNm." if vibratory_knm else ""
    caption = f"Torque during the milling sequence, from the worst speed: {runs[0].spring}.{added}"
    return curves(lines, ("time, s", "torque, kNm"), caption)
