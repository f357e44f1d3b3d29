"""The `[machinery]` table: one shaft line, from its prime mover to its propeller."""

from icefem.case.machinery.table import Machinery

__all__ = ["Machinery"]
