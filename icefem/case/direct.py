"""The `[direct]` table: the direct analysis of stringers and web frames."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from icefem.case.fields import AnyCase, Between, InputTable, refuse

Level = Annotated[float, Between(-1e6, 1e6, "mm", min_magnitude=10)]
LoadLength = Annotated[float, Between(100, 100_000, "mm")]
StressLimit = Annotated[float, Between(20, 3000, "MPa")]
SetLimit = Annotated[float, Between(0.1, 1000, "mm")]


class DirectOptions(InputTable):
    method: Annotated[Literal["linear", "nonlinear"], AnyCase()] = "linear"
    mesh_mm: Annotated[float, Between(10, 1000, "mm")] | None = None

    load_lengths_mm: Annotated[tuple[LoadLength, ...], Field(min_length=1, max_length=20)] | None = None
    peak_factor: Annotated[float, Between(1, 3)] | None = None
    upper_waterline_mm: Level | None = None
    lower_waterline_mm: Level | None = None
    search_x_mm: tuple[Level, Level] | None = None
    search_y_mm: tuple[Level, Level] | None = None
    steps_per_bay: Annotated[int, Between(2, 40)] = 6

    buckling: bool | None = None
    least_buckling_factor: Annotated[float, Between(1, 20)] | None = None

    opening_radius_mm: Annotated[float, Between(5, 500, "mm")] = 50.0
    opening_limit_mpa: StressLimit | None = None
    connection_limit_mpa: StressLimit | None = None

    load_factor: Annotated[float, Between(0.1, 10)] = 1.0
    imperfection_mm: Annotated[float, Between(0, 100, "mm", min_magnitude=0.01)] | None = None
    set_limit_mm: SetLimit | None = None
    sideways_set_limit_mm: SetLimit | None = None
    plastic_strain_limit: Annotated[float, Between(1e-4, 0.3, "(0.05 is 5 %)")] | None = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        for key in ("search_x_mm", "search_y_mm"):
            if (ends := getattr(self, key)) and ends[0] > ends[1]:
                raise refuse(key, "must give the lower end first")
        upper, lower = self.upper_waterline_mm, self.lower_waterline_mm
        if lower is not None and upper is None:
            raise refuse("upper_waterline_mm", "is missing; give it with lower_waterline_mm")
        if lower is not None and upper is not None and lower > upper:
            raise refuse("lower_waterline_mm", f"must not lie above upper_waterline_mm, {upper:g}")
        return self
