"""A shell mesh that takes new nodes and elements one at a time, and stays conforming."""

import numpy as np


def _key(one: int, other: int) -> tuple[int, int]:
    return (one, other) if one < other else (other, one)


class EditableMesh:
    """`origin` has, for each element, the one that it was cut from; an added one is its own.

    `between` has the two ends of the edge on which each split put a node, in the order they were made.
    """

    def __init__(self, nodes: np.ndarray, elements: np.ndarray) -> None:
        self.points = list(nodes)
        self.corners: list[list[int]] = []
        self.origin: list[int] = []
        self.between: dict[int, tuple[int, int]] = {}
        self._at_node: list[list[int]] = [[] for _ in self.points]
        self._middle: dict[tuple[int, int], int] = {}
        for row in elements.tolist():
            self.add_element(row[:3] if row[2] == row[3] else row)

    def arrays(self) -> tuple[np.ndarray, np.ndarray]:
        """The nodes (n, 3) and elements (m, 4)."""
        return np.array(self.points), np.array([[*row[:3], row[-1]] for row in self.corners])

    def add_node(self, point: np.ndarray) -> int:
        self.points.append(point)
        self._at_node.append([])
        return len(self.points) - 1

    def add_element(self, corners: list[int], origin: int | None = None) -> int:
        element = len(self.corners)
        self.corners.append(corners)
        self.origin.append(element if origin is None else origin)
        for node in corners:
            self._at_node[node].append(element)
        return element

    def neighbours(self, node: int) -> list[tuple[int, int]]:
        """The far end of each edge at `node`, with an element that has this edge."""
        found = []
        for element in self._at_node[node]:
            corners = self.corners[element]
            at = corners.index(node)
            found += [(corners[at - 1], element), (corners[(at + 1) % len(corners)], element)]
        return found

    def normal(self, element: int) -> np.ndarray:
        a, b, c, *rest = (self.points[node] for node in self.corners[element])
        normal = np.cross(c - a, (rest[0] if rest else c) - b)
        return normal / np.linalg.norm(normal)

    def path(self, start: int, end: int) -> list[int]:
        """The nodes that now lie along what was one edge, with its ends."""
        if (middle := self._middle.get(_key(start, end))) is None:
            return [start, end]
        return self.path(start, middle)[:-1] + self.path(middle, end)

    def split(self, start: int, end: int, fraction: float) -> int:
        """A new node on an edge. The cut runs on through each quad, to a free edge or a triangle."""
        first, pending = self._node_on(start, end, fraction), [(start, end, fraction)]
        while pending:
            start, end, fraction = pending.pop()
            middle = self._middle[_key(start, end)]
            for element in [each for node, each in self.neighbours(start) if node == end]:
                corners = self.corners[element]
                is_forward = corners[corners.index(end) - 1] == start
                at = corners.index(start if is_forward else end)
                a, b, c, *rest = corners[at:] + corners[:at]
                if not rest:
                    self._replace(element, [a, middle, c], [middle, b, c])
                    continue
                d = rest[0]
                if _key(d, c) not in self._middle:
                    pending.append((d, c, fraction if is_forward else 1 - fraction))
                    self._node_on(*pending[-1])
                opposite = self._middle[_key(d, c)]
                self._replace(element, [a, middle, opposite, d], [middle, b, c, opposite])
        return first

    def _node_on(self, start: int, end: int, fraction: float) -> int:
        node = self.add_node(self.points[start] + fraction * (self.points[end] - self.points[start]))
        self.between[node], self._middle[_key(start, end)] = (start, end), node
        return node

    def _replace(self, element: int, one: list[int], other: list[int]) -> None:
        for node in self.corners[element]:
            self._at_node[node].remove(element)
        self.corners[element] = one
        for node in one:
            self._at_node[node].append(element)
        self.add_element(other, self.origin[element])
