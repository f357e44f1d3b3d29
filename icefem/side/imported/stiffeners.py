"""Beams turned into shells, welded to the plate and to the webs that they cross.

A post is the row of edges that rises from a node of the plate, where a web ends or two webs meet. Each
stiffener's web fills the space between two posts. Where one is a crossing web's, that web is cut at the
stiffener's height, so that they share nodes. Flanges meet other members at the post alone.
"""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

import numpy as np

from icefem.mesh.beams import Beams
from icefem.mesh.constraints import Constraints, joined
from icefem.mesh.editing import EditableMesh
from icefem.mesh.shell import ShellMesh
from icefem.side.imported.mesh import members_of
from icefem.side.imported.profiles import Profile
from icefem.solver.model import Material, ShellModel

# Heights that differ by less than this fraction share a node.
_SAME_HEIGHT = 0.005
# Within this fraction of the height, a node that only a cut has made is moved rather than doubled.
_MOVABLE = 0.2
# An edge belongs to a post if it leaves the web's plane by less than 20 degrees, and rises by over 30.
_MAX_ASIDE, _MIN_RISE = 0.34, 0.5
_ALIGNED = 0.95
_NEGLIGIBLE_ARM = 1e-3


def as_shells(shell: ShellModel, profiles: Mapping[int, Profile], planes: Mapping[int, float]) -> ShellModel:
    """`profiles` are those of the beams to convert. Nothing is built beyond the `planes` of symmetry."""
    if not profiles:
        return shell
    builder = _Builder(shell, planes)
    # The deepest first, so that their webs set the posts.
    for beam, profile in sorted(profiles.items(), key=lambda each: -round(each[1].height, 3)):
        builder.add(beam, profile)
    kept = shell.beams.only(~np.isin(np.arange(len(shell.beams)), list(profiles)))
    beams = _along_cuts(kept, builder.mesh)
    fixed = builder.supports()
    mesh, materials = builder.meshed()
    return replace(
        shell,
        mesh=mesh,
        materials=(*materials, *(shell.materials if len(beams) else ())),
        fixed=fixed,
        beams=replace(beams, material=beams.material + len(materials)),
        constraints=joined([shell.constraints, builder.links(beams, fixed)]),
    )


class _Builder:
    def __init__(self, shell: ShellModel, planes: Mapping[int, float]) -> None:
        self.mesh = EditableMesh(shell.mesh.nodes, shell.mesh.elements)
        self._shell, self._planes = shell, planes
        self._in_plane = {axis: shell.mesh.nodes_at(axis, place) for axis, place in planes.items()}
        self._added: dict[int, tuple[float, Material]] = {}
        self._foot: dict[int, int] = {}  # of each node that was added for a section
        self._sections: dict[int, dict[int, np.ndarray]] = {}  # by foot: its nodes, with their bending axis
        self._tops: set[int] = set()
        self._tips: dict[int, list[int]] = {}

    def add(self, beam: int, profile: Profile) -> None:
        beams = self._shell.beams
        ends, steel = beams.ends[beam].tolist(), self._shell.materials[beams.material[beam]]
        within = [axis for axis, on in self._in_plane.items() if on[ends].all()]
        if within and profile.tips:
            profile = self._folded(profile, within[0])
        for feet in pairwise(self.mesh.path(*ends)):
            posts = self._posts(feet, profile)
            for corners in _zipped(*posts):
                self._added[self.mesh.add_element(corners)] = profile.web_thickness, steel
            for tip in profile.tips:
                tips = [self._tip(post, tip * profile.aside, within) for post in posts]
                element = self.mesh.add_element([posts[0][-1], posts[1][-1], tips[1], tips[0]])
                self._added[element] = profile.flange_thickness, steel
                for post, node in zip(posts, tips, strict=True):
                    self._sections.setdefault(post[0], {})[node] = profile.aside
            for post in posts:
                self._sections.setdefault(post[0], {}).update(dict.fromkeys(post[1:], profile.aside))

    def _folded(self, profile: Profile, axis: int) -> Profile:
        """In a plane of symmetry the flange keeps its area, and lies on the model's side."""
        inward = np.sign((self._shell.mesh.nodes[:, axis].mean() - self._planes[axis]) * profile.aside[axis])
        tip = float(inward * sum(map(abs, profile.tips)) / len(profile.tips))
        return profile._replace(tips=(tip,), flange_thickness=profile.flange_thickness * len(profile.tips))

    def _posts(self, feet: tuple[int, int], profile: Profile) -> list[list[int]]:
        """With as many nodes in both, where cutting the webs at them gives that."""
        posts = [self._post(foot, profile) for foot in feet]
        for _ in range(abs(len(posts[0]) - len(posts[1]))):
            poorer, richer = sorted(posts, key=len)
            if len(poorer) == len(richer):
                break
            own, other = self._heights(poorer, profile), self._heights(richer, profile)[1:-1]
            height = other[np.abs(other[:, None] - own).min(axis=1).argmax()]
            below = min(int(np.searchsorted(own, height)), len(own) - 1) - 1
            fraction = np.clip((height - own[below]) / (own[below + 1] - own[below]), 0.02, 0.98)
            self.mesh.split(poorer[below], poorer[below + 1], float(fraction))
            posts = [self._post(foot, profile) for foot in feet]
        return posts

    def _heights(self, post: list[int], profile: Profile) -> np.ndarray:
        return (np.array([self.mesh.points[node] for node in post]) - self.mesh.points[post[0]]) @ profile.up

    def _post(self, foot: int, profile: Profile) -> list[int]:
        """Its nodes from the plate up to the stiffener's height. What it lacks of them is made."""
        post, points, wanted, height = [foot], self.mesh.points, profile.height, 0.0
        while height < (1 - _SAME_HEIGHT) * wanted:
            if (node := self._above(post[-1], profile)) is None:
                way = points[post[-1]] - points[post[-2]] if len(post) > 1 else profile.up
                node = self._new_node(
                    foot, points[post[-1]] + way * (wanted - height) / (way @ profile.up), []
                )
            way = points[node] - points[post[-1]]
            reached = height + float(way @ profile.up)
            fraction = (wanted - height) / (reached - height)
            if reached > (1 + _SAME_HEIGHT) * wanted:
                if node in self.mesh.between and node not in self._tops and reached < (1 + _MOVABLE) * wanted:
                    points[node] = points[post[-1]] + fraction * way
                else:
                    node = self.mesh.split(post[-1], node, fraction)
            post.append(node)
            height = reached
        self._tops.add(post[-1])
        return post

    def _above(self, node: int, profile: Profile) -> int | None:
        """The next node of the post. A bracket's sloping edge in the web's own plane is none."""
        best, steepest = None, _MIN_RISE
        for other, element in self.mesh.neighbours(node):
            way = self.mesh.points[other] - self.mesh.points[node]
            length = float(way @ way) ** 0.5
            rise = way @ profile.up / length
            if rise <= steepest or abs(way @ profile.aside) >= _MAX_ASIDE * length:
                continue
            if rise > _ALIGNED or abs(self.mesh.normal(element) @ profile.aside) < _MIN_RISE:
                best, steepest = other, rise
        return best

    def _tip(self, post: list[int], arm: np.ndarray, within: list[int]) -> int:
        point, known = self.mesh.points[post[-1]] + arm, self._tips.setdefault(post[-1], [])
        for node in known:
            if np.linalg.norm(self.mesh.points[node] - point) < _MAX_ASIDE * np.linalg.norm(arm):
                return node
        known.append(self._new_node(post[0], point, within))
        return known[-1]

    def _new_node(self, foot: int, point: np.ndarray, may_leave: list[int]) -> int:
        """It stays in the planes of symmetry that its foot is in, but for those that it `may_leave`."""
        for axis, place in self._planes.items():
            if axis not in may_leave and abs(self.mesh.points[foot][axis] - place) < 1e-6:
                point[axis] = place
        self._foot[node := self.mesh.add_node(point)] = foot
        return node

    def supports(self) -> np.ndarray:
        """(n, 6). A section's node is supported in each way in which its foot's supports keep it still."""
        points, first = self.mesh.points, len(self._shell.fixed)
        fixed = np.pad(self._shell.fixed, ((0, len(points) - first), (0, 0)))
        for node in range(first, len(points)):
            if node in self.mesh.between:
                fixed[node] = fixed[list(self.mesh.between[node])].all(axis=0)
            elif (at_foot := fixed[foot := self._foot[node]]).any():
                fixed[node, :3] = at_foot[:3] & ~(_levers(points[node] - points[foot]) @ ~at_foot[3:])
                # A rotation that is constrained alone is the plate's drilling, and no support of a web.
                fixed[node, 3:] = at_foot[3:] & (~np.eye(3, dtype=bool) @ at_foot[:3])
        return fixed

    def links(self, beams: Beams, fixed: np.ndarray) -> Constraints:
        """A section stays rigid where a beam, a constraint or a support passes a moment to its foot."""
        busy = {*beams.ends[~beams.trusses].ravel().tolist(), *self._shell.constraints.nodes.tolist()}
        links = []
        for foot, nodes in self._sections.items():
            for node, axis in nodes.items() if foot in busy or fixed[foot, 3:].any() else ():
                held = fixed[foot, 3:] & (np.abs(axis) > _MIN_RISE)
                slides = (_levers(self.mesh.points[node] - self.mesh.points[foot]) @ held) & ~fixed[node, :3]
                if (foot in busy and not fixed[node].all()) or slides.any():
                    links.append((foot, node))
        return Constraints(np.array(links, np.int64).reshape(-1, 2), np.ones((len(links), 6), bool))

    def meshed(self) -> tuple[ShellMesh, list[Material]]:
        """With the material of each part."""
        old, count = self._shell.mesh, len(self.mesh.origin)
        thickness, part, offset = np.zeros(count), np.zeros(count, int), np.zeros(count)
        thickness[: len(old.part)], part[: len(old.part)], offset[: len(old.part)] = (
            old.thickness,
            old.part,
            old.offset,
        )
        parts = list(zip(old.part_names, self._shell.materials, strict=False))
        for element, (mm, steel) in self._added.items():
            if (key := (members_of(mm), steel)) not in parts:
                parts.append(key)
            thickness[element], part[element] = mm, parts.index(key)
        origin, names = self.mesh.origin, tuple(name for name, _ in parts)
        mesh = ShellMesh(*self.mesh.arrays(), thickness[origin], part[origin], names)
        return replace(mesh, offset=offset[origin] if offset.any() else 0.0), [steel for _, steel in parts]


def _levers(arm: np.ndarray) -> np.ndarray:
    """(3, 3): whether the end of `arm` moves along each axis, in a rotation about each."""
    return np.abs(np.cross(np.eye(3), arm)) > _NEGLIGIBLE_ARM * np.linalg.norm(arm)


def _zipped(one: list[int], other: list[int]) -> list[list[int]]:
    """Quads between two posts from the plate up, and triangles for the nodes that one has more."""
    count = min(len(one), len(other))
    quads = [[one[k], other[k], other[k + 1], one[k + 1]] for k in range(count - 1)]
    quads += [[low, other[-1], high] for low, high in pairwise(one[count - 1 :])]
    return quads + [[one[-1], low, high] for low, high in pairwise(other[count - 1 :])]


def _along_cuts(beams: Beams, mesh: EditableMesh) -> Beams:
    """Each beam divided as its edge has been."""
    paths = [mesh.path(*ends) for ends in beams.ends.tolist()]
    parent = np.repeat(np.arange(len(paths)), [len(each) - 1 for each in paths])
    ends = np.array([pair for each in paths for pair in pairwise(each)], np.int64).reshape(-1, 2)
    return in_pieces(beams, parent, ends, np.array(mesh.points))


def in_pieces(beams: Beams, parent: np.ndarray, ends: np.ndarray, nodes: np.ndarray) -> Beams:
    """Beams between the `ends` (k, 2), each a piece of its `parent`."""
    pieces = beams.only(parent)
    start, end = nodes[pieces.ends.T]
    fraction = (
        np.linalg.norm(nodes[ends] - start[:, None], axis=2) / np.linalg.norm(end - start, axis=1)[:, None]
    )
    first, last = pieces.offsets[:, :1], pieces.offsets[:, 1:]
    return replace(pieces, ends=ends, offsets=first + fraction[..., None] * (last - first))
