"""Ice classes and hull regions, as people write them."""

import re
from functools import cache
from typing import Literal
from unicodedata import normalize

from icefem.errors import InputError

Family = Literal["Baltic", "Vanern", "Polar", "Arctic"]

NO_CLASS = "no ice class"
FAMILIES: dict[str, Family] = {
    **dict.fromkeys(("IA Super", "IA", "IB", "IC", "ID"), "Baltic"),
    **dict.fromkeys(("IBV", "ICV"), "Vanern"),
    **dict.fromkeys((f"PC{number}" for number in range(1, 8)), "Polar"),
    **dict.fromkeys((f"Arctic{number}" for number in range(4, 10)), "Arctic"),
    **dict.fromkeys((f"Icebreaker{number}" for number in range(3, 7)), "Arctic"),
}


def _letters(text: str) -> str:
    return re.sub(r"[\s_.,/()\u2010-\u2015-]", "", normalize("NFKC", text).lower())


_CLASSES = {_letters(name): name for name in FAMILIES} | {"ias": "IA Super", "ia*": "IA Super"}
_CLASSES |= dict.fromkeys(("none", "no", "noclass", "noiceclass", "noticestrengthened"), NO_CLASS)


def normalise_ice_class(text: str) -> str:
    """The class's name in the rules: "1AS" gives "IA Super", and "pc 6" gives "PC6"."""
    letters = re.sub(r"^ice(class)?(?=[1ipa])", "", _letters(text))
    letters = re.sub(r"^polar(class)?(pc)?", "pc", re.sub(r"^1", "i", letters))
    if letters not in _CLASSES:
        raise InputError(
            "must be IA Super, IA, IB, IC, ID, IBV, ICV, PC1 to PC7, Arctic4 to Arctic9, "
            "Icebreaker3 to Icebreaker6, or none"
        )
    return _CLASSES[letters]


POLAR_AREAS = {"B": "bow"} | {
    symbol + height[0]: f"{length} {height}"
    for symbol, length in (("BI", "bow intermediate"), ("M", "midbody"), ("S", "stern"))
    for height in ("icebelt", "lower", "bottom")
}
ARCTIC_REGIONS = {
    f"{letter}{number}": f"{length} {height}"
    for letter, length in zip("ABCD", ("bow", "bow intermediate", "midbody", "stern"), strict=True)
    for number, height in enumerate(("icebelt", "lower", "bilge", "bottom"), start=1)
}
_BALTIC_REGIONS = {name: name for name in ("bow", "midbody", "stern")}

_REGIONS = {
    "Baltic": _BALTIC_REGIONS,
    "Vanern": _BALTIC_REGIONS,
    "Polar": POLAR_AREAS,
    "Arctic": ARCTIC_REGIONS,
}
_BALTIC_CHOICE = "bow, midbody or stern"
REGION_CHOICES = {
    "Baltic": _BALTIC_CHOICE,
    "Vanern": _BALTIC_CHOICE,
    "Polar": 'bow, or bow intermediate, midbody or stern with icebelt, lower or bottom, as "midbody icebelt" '
    "(or the symbol: B, BIi, BIl, BIb, Mi, Ml, Mb, Si, Sl, Sb)",
    "Arctic": "A (bow), B (bow intermediate), C (midbody) or D (stern) with 1 (icebelt), 2 (lower), "
    '3 (bilge) or 4 (bottom), as "C1" or "midbody icebelt"',
}
_SYNONYMS = (
    (r"region|area", ""),
    (r"^(forward|fore|fwd)", "bow"),
    (r"^(a?midships?|mid$)", "midbody"),
    (r"^aft(er)?", "stern"),
)


@cache
def region_symbol(family: Family, text: str) -> str:
    """The rule's own symbol for a hull region: "midbody", "Mi" or "C1"."""
    letters = _letters(text)
    for pattern, word in _SYNONYMS:
        letters = re.sub(pattern, word, letters)
    for symbol, name in _REGIONS[family].items():
        spellings = [symbol.lower(), _letters(name)]
        if family == "Arctic":
            spellings.append(_letters(name.rsplit(maxsplit=1)[0]) + symbol[1])
        elif " " not in name:
            spellings.append(f"{name}icebelt")
        if letters in spellings:
            return symbol
    raise InputError(f"must be {REGION_CHOICES[family]}")


def region_name(family: Family, symbol: str) -> str:
    """A region in words, with its symbol where it has one."""
    name = _REGIONS[family][symbol]
    return name if name == symbol else f"{name} ({symbol})"
