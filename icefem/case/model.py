"""A whole case file with a `[grillage]`, from the models of its tables."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, PrivateAttr, model_validator

from icefem.case.analysis import Limits, ModelOptions
from icefem.case.direct import DirectOptions
from icefem.case.document import Document
from icefem.case.fields import InputTable, refuse
from icefem.case.gauges import Gauges
from icefem.case.ice import Ice
from icefem.case.imperfection import Imperfection
from icefem.case.load import Load
from icefem.case.output import Output
from icefem.case.rule_options import RuleOptions
from icefem.case.ship import Ship
from icefem.case.side.grillage import Grillage
from icefem.case.side.members import grade_alone
from icefem.case.sizing import SizingOptions
from icefem.case.steel import Steel

FORMAT = 1


class InputFile(InputTable):
    """The keys that open every input file."""

    format: Literal[1] = 1
    name: str = ""
    document: Document | None = None
    _source: str = PrivateAttr("case")

    @property
    def source(self) -> str:
        """The file this was read from, for messages."""
        return self._source


class Case(InputFile):
    """A ship's side, its steel and its load. Read one with `read_case`."""

    ship: Ship | None = None
    steel: Annotated[Steel, BeforeValidator(grade_alone)]
    grillage: Grillage
    load: Load = Load()
    model: ModelOptions = ModelOptions()
    limits: Limits = Limits()
    rules: RuleOptions = RuleOptions()
    imperfection: Imperfection | None = None
    direct: DirectOptions | None = None
    size: SizingOptions | None = None
    ice: Ice | None = None
    gauges: Gauges | None = None
    output: Output | None = None

    @model_validator(mode="before")
    @classmethod
    def _has_a_grillage(cls, data: Any) -> Any:
        if imports_mesh(data):
            raise refuse("model.file", "this command needs a [grillage] in place of an imported mesh")
        return data


def imports_mesh(data: Any) -> bool:
    """Whether the keys of a case file give `[model] file`."""
    return isinstance(data, dict) and isinstance(data.get("model"), dict) and "file" in data["model"]
