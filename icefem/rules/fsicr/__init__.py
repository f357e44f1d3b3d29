"""The Baltic classes, IA Super to IC, and KR's ID.

"FSICR" is the Finnish-Swedish Ice Class Rules of 2021, and "KR" is Chapter 1 of the Korean Register's
Guidance for Ships for Navigation in Ice, 2024. Arguments carry the rules' own units in their names.
"""

TITLES = {
    "fsicr": "Finnish-Swedish Ice Class Rules 2021",
    "kr": "KR Guidance for Ships for Navigation in Ice 2024, Chapter 1",
}

_CLAUSES = {
    "draught marks": ("2.2", "203.4"),
    "forward draught": ("2.2", "204.4"),
    "power": ("3.2.2", "502.2"),
    "power, existing IB and IC": ("3.2.3", "502.3"),
    "power, existing IA": ("3.2.4", "502.4"),
    "power, model tests": ("3.2.5", "502.5"),
    "regions": ("4.1.1", "202.1"),
    "pressure": ("4.2.2", "301.1"),
    "belt": ("4.3.1", "303.1"),
    "plating": ("4.3.2", "303.2"),
    "framing extent": ("4.4.1", "304.1"),
    "transverse frames": ("4.4.2.1", "305.1"),
    "longitudinals": ("4.4.3", "306"),
    "frame stability": ("4.4.4.2", "304.2"),
    "stringers": ("4.5.1", "307.1"),
    "stringers outside": ("4.5.2", "307.2"),
    "deck strips": ("4.5.3", "307.3"),
    "web frames": ("4.6.2", "308.2"),
    "stem": ("4.7", "309.1"),
    "stern": ("4.8", "310.1"),
    "rudder": ("5", "401"),
}


def clause(rule_set: str, topic: str) -> str:
    """Where `rule_set`, "fsicr" or "kr", deals with a topic."""
    fsicr, kr = _CLAUSES[topic]
    return f"KR Ch 1 {kr}" if rule_set == "kr" else f"FSICR {fsicr}"
