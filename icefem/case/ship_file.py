"""A file read for its ship: all of it, or without its sides."""

from collections.abc import Mapping
from os import PathLike
from typing import Any

from icefem.case.model import Case, InputFile, imports_mesh
from icefem.case.reading import file_data, split_area, validate
from icefem.case.whole_ship.model import ShipFile, WholeShip
from icefem.errors import InputError

__all__ = ["ShipFile", "ShipLike", "WholeShip", "read_ship", "read_whole_ship"]

ShipLike = InputFile | Mapping[str, Any] | str | PathLike[str]


def read_ship(ship: ShipLike) -> ShipFile:
    """The ship of a ship file, a case file, a dictionary or a case. The tables of sides are ignored."""
    data, source = file_data(split_area(ship)[0])
    others = (Case.model_fields.keys() | WholeShip.model_fields.keys()) - ShipFile.model_fields.keys()
    return validate(ShipFile, {key: value for key, value in data.items() if key not in others}, source)


def read_whole_ship(ship: ShipLike) -> WholeShip:
    """A case is read as a ship with that one area."""
    file, area = split_area(ship)
    data, source = file_data(file)
    if area is not None:
        raise InputError(
            f"{source}: this command takes the whole ship; leave out #{area}, or use icefem rules"
        )
    if imports_mesh(data):
        raise InputError(f"{source}: model.file: this command needs a grillage in place of an imported mesh")
    if "grillage" in data and "areas" not in data and isinstance(data.get("ship"), dict):
        region = {"region": region} if (region := data["ship"].pop("region", None)) else {}
        data["areas"] = [region | {"grillage": data.pop("grillage")}]
    return validate(WholeShip, data, source)
