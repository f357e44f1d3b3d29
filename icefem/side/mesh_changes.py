"""What was done to an imported mesh to make it fit for ice, as a result tells it."""

from dataclasses import dataclass
from typing import ClassVar


@dataclass(frozen=True)
class ConvertedSection:
    """So many `beams` became shells of these sizes in mm, measured between mid-planes."""

    section: str
    beams: int


@dataclass(frozen=True)
class MeshChanges:
    """Sizes are the longest edge at the patch centre; `mesh_mm` is the largest that was allowed there.

    Counts are of the file, and of the part that was solved.
    """

    mesh_mm: float
    size_before_mm: float
    size_after_mm: float
    shells_before: int
    shells_after: int
    beams_before: int
    beams_after: int
    converted: tuple[ConvertedSection, ...] = ()

    COLUMNS: ClassVar = ("", "in the file", "solved")

    def summary(self) -> str:
        count = sum(each.beams for each in self.converted)
        sections = ", ".join(each.section for each in self.converted[:4]) + ", …" * (len(self.converted) > 4)
        beams = f" {count:,} beams became shells ({sections})." if count else ""
        return (
            f"Near the patch, the file's elements of {self.size_before_mm:.3g} mm were refined to "
            f"{self.size_after_mm:.3g} mm.{beams}"
        )

    def rows(self) -> list[tuple[str, str, str]]:
        return [
            ("element size at the patch, mm", f"{self.size_before_mm:.3g}", f"{self.size_after_mm:.3g}"),
            ("shell elements", f"{self.shells_before:,}", f"{self.shells_after:,}"),
            ("beam elements", f"{self.beams_before:,}", f"{self.beams_after:,}"),
            *((each.section, f"{each.beams:,} beams", "shells") for each in self.converted),
        ]
