# ruff: noqa: E501
"""What the rules ask that a person must confirm: each item's key, scope, clause and a few words."""

from typing import NamedTuple

from icefem.rules.scopes import FROM_ARCTIC6


class Item(NamedTuple):
    """`fsicr` is the clause in the Finnish-Swedish text, for a Baltic item that stands in both."""

    key: str
    scope: str
    clause: str
    text: str
    fsicr: str = ""


_ALL = "Baltic|Vanern|Polar|Arctic"
_STRONG = "IA_Super|IA"
_E3, _E2 = "E1|E2|E3", "E1|E2"


def _items(prefix: str, *rows: tuple[str, ...]) -> list[Item]:
    return [Item(key, scope, f"{prefix} {clause}", *rest) for key, scope, clause, *rest in rows]


# fmt: off
ITEMS = (
    Item("ordinary-rules", _ALL, "the society's rules", "Ordinary scantlings and grades are met; they may be greater."),
    *_items(
        "KR Ch 1",
        ("documents", "Baltic kr", "102", "Regions, belt and waterlines are on the shell expansion."),
        ("cold-equipment", "Baltic kr", "101.4", "Hydraulics, piping, tanks and emergency diesels work in the cold."),
        ("ice-draughts", "Baltic", "203", "The ice draughts are in the certificate and on board.", "2.2"),
        ("draught-marks", "Baltic", "Annex 1 103", "Any warning triangle and draught mark have the rule's size, place and colour.", "2.2"),
        ("ballast", "Baltic", "204", "Ballast above the lower waterline cannot freeze; the propeller is submerged.", "2.2"),
        ("scuttles", "Baltic", "303.1(3), (4)", "No side scuttle is in the belt; a bulwark in it is as strong as the shell.", "4.3.1"),
        ("bow-belts", "IA_Super|upper-bow-belt", "303.1(1), (2)", "Any fore foot and upper bow belt reach as far aft as the design values.", "4.3.1"),
        ("bow-framing", "IA_Super", "304.1", "Bow framing reaches the double bottom, or below the top of the floors.", "4.4.1"),
        ("longitudinals", "Baltic", "304.1(4), (5)", "Any longitudinals keep their spacing for one frame past the belt, or two if the first is within s/2.", "4.4.1"),
        ("frame-attachment", "Baltic", "304.2(1)", "Frames have brackets or collars at every support; brackets are as thick as the web.", "4.4.4"),
        ("welds", "Baltic", "304.2(2)", "Frames are welded double and continuous, without scallops but at butts.", "4.4.4"),
        ("plate-structures", "Baltic", "304.2(4)", "Each deck or bulkhead in a frame's place is in the file.", "4.4.4.2"),
        ("frame-ends", "Baltic", "305.2, 305.3", "Transverse frames end on a deck, tank top or ice stringer.", "4.4.2"),
        ("hatches", "Baltic", "307.3", "Each deck strip is in the file; covers of long hatches allow for the side's deflection.", "4.5.3"),
        ("stem", "Baltic", "309.1(1)", "The stem is of rolled, cast or forged steel or shaped plate, strengthened from the keel.", "4.7"),
        ("towing", "Baltic kr", "309.2, Annex 1 101", "Two fairleads and bollards take the towline; a bulb over 2.5 m long hinders towing."),
        ("side-propellers", "Baltic", "310.2 to 310.4", "The shell is strengthened to the tank top 1.5 m either side of any side propeller; shafts have bossings; pods are allowed for.", "4.8"),
        ("bilge-keels", "Baltic kr", "311", "A damaged bilge keel leaves the shell whole."),
        ("rudder", "Baltic", "401.1", "Stock, pintles and steering gear are sized for the design speed.", "5"),
        ("ice-knife", _STRONG, "401.3, 402", "An ice knife reaching below the lower waterline guards the rudder.", "5"),
        ("steering-gear", f"Baltic {_STRONG}|fsicr", "401.4", "Steering gear has relief valves, takes the stock's yield torque, and where asked has stoppers.", "5"),
        ("sea-chests", "Baltic", "702", "A sea chest lies near the centreline and well aft, with room for ice above its inlet.", "7.2"),
    ),
    Item("existing-output", f"{_STRONG} existing", "FSICR 3.2.4", "The output was met by 1 January of the twentieth year after delivery."),
    *_items(
        "SJÖFS 2003:16",
        ("cold-equipment", "Vanern", "1:3", "Structure and equipment work in air down to about -30 °C."),
        ("baltic-hull", "Vanern", "1:5", "Hull, rudder and machinery meet the Finnish-Swedish rules."),
        ("ice-draughts", "Vanern", "2:1 to 2:4", "The ice draughts are in the certificate."),
        ("ballast", "Vanern", "2:5, 2:6", "Ballast above the lower waterline cannot freeze; the propeller is submerged."),
    ),
    *_items(
        "KR Ch 2",
        ("service", "Polar", "101, 102", "Hull form and power suit the class's ice; any limit on ramming is in the certificate."),
        ("ice-draughts", "Polar", "103", "The ice waterlines are in the certificate; the propeller is submerged at the lower."),
        ("intact-stability", "Polar", "104.1(1)", "Stability allows for icing, and ice can be removed."),
        ("damage-stability", "Polar", "104.1(2)", "The ship survives the ice damage of the design values."),
        ("doors", "Polar", "104.1(3)(A)", "Hatches and doors work when iced and cold."),
        ("tanks", "Polar", "104.1(3)(B) to (E)", "Each oil tank near the shell is in the file; a small tanker has a double hull."),
        ("hull-areas", "Polar", "202", "The boundaries agree with Fig 2.1; a ship that goes astern in ice has bow areas aft."),
        ("inertia", "Polar", "203.1(9), 308", "Cargo, equipment and their seats take the accelerations of ice impact."),
        ("pods", "Polar", "203.5(3)", "With pods or azimuth thrusters, the society has set the stern's area factors."),
        ("plated-structures", "Polar", "206", "Decks and bulkheads at the shell fix the frames' ends and do not buckle under the ice load."),
        ("materials", "Polar", "208", "Each exposed member is in the file; castings suit the service temperature."),
        ("stem", "Polar", "210", "Stem and stern frame meet the society's rules."),
        ("appendages", "Polar", "211", "Appendages take the ice forces of their place."),
        ("details", "Polar", "212", "Connections carry the ice load, and cut-outs cause no instability."),
        ("welds", "Polar", "214", "Welds in the strengthened areas are double and continuous."),
        ("machinery-systems", "Polar", "302, 303", "Machinery documents, system design and parts in cold air meet the class."),
        ("engines", "Polar", "307.1, 307.3", "Engines start and run at bollard; emergency power starts from cold."),
        ("auxiliaries", "Polar", "309, 311, 312", "Pipes, tanks and air intakes are kept free of ice and snow."),
        ("sea-chests", "Polar", "310", "Ice boxes have vents, full-bore valves, heating and access."),
        ("steering-gear", "Polar", "313", "Rudder stops, ice knife, holding torque and torque relief meet the class."),
    ),
    *_items(
        "KR Ch 3",
        ("service", "Arctic", "102", "The intended ice and speed are within the class's."),
        ("ice-draughts", "Arctic", "103", "Regions and ice waterlines are on the drawings and in the certificate."),
        ("hull-form", "Arctic", "202", "Bow, stern, any transom or bulb and the ice knife have a permitted form."),
        ("hull-areas", "Arctic", "203", "The regions' lengths, and the belt's rise forward, agree with Fig 3.7 or 3.8."),
        ("materials", "Arctic", "204.2", "Each exposed member is in the file; castings meet the ordinary rules."),
        ("welds", "Arctic", "204.3", "Welds in the strengthened regions are double and continuous."),
        ("frame-ends", "Arctic", "205.1, 205.2", "Frames are bracketed and end on decks or margin plates; stringers lie at both waterlines."),
        ("plate-structures", "Arctic", "205.4, 215", "Each deck, bulkhead and floor at the shell is in the file, uncorrugated, with the joints of Table 3.15."),
        ("peaks", "Arctic", "205.5", "The peaks have the class's bulkheads, platforms, panting beams and face plates."),
        ("stem", "Arctic", "205.6", "Stem and sternframe have the class's construction, centreline web and brackets."),
        ("double-bottom", "Arctic", "205.7, 506.4", "A double bottom runs between the peaks, with solid floors where strengthened."),
        ("double-side", "Arctic7|Arctic8|Arctic9|Icebreaker", "205.8", "The engine room, and in an Icebreaker all between the peaks, has a double side."),
        ("rudder", "Arctic", "301, 302.2", "The rudder is guarded, of a permitted type, and sized for its design force."),
        ("steering-gear", "Arctic", "405", "The steering gear is protected against ice overload."),
        ("spare-blades", "Arctic", "407", "Spare propeller blades are on board."),
        ("sea-chests", "Arctic", "408", "Sea chests and ice boxes are heated."),
        ("auxiliaries", "Arctic", "409 to 411", "Hoses, ballast tanks and ventilation suit cold and snow."),
        ("starting-air", FROM_ARCTIC6, "412", "Starting air has the rule's capacity."),
        ("intact-stability", "Arctic", "501 to 503", "Stability allows for icing, and is documented."),
        ("damage-stability", "Arctic", "504, 505", "The ship survives the ice damage of the design values."),
        ("tanks", "Arctic", "506", "Each pollutant's tank near the shell is in the file; no duct floods from the damage zone."),
    ),
    *_items(
        "KR Ch 4",
        ("winter-documents", "H|M|E1|E2|E3|S|D|IR", "103", "The notation's manual, plans and calculations are submitted."),
        ("winter-hull", "H", "201", "Each exposed member is in the file; castings, forgings, anchors and welding consumables suit the cold."),
        ("winter-components", "M", "301 to 303, 306.4, 307", "Each exposed component of Table 4.6 is in the file; none is of cast iron."),
        ("winter-heating", _E3, "401, 402", "Equipment is sheltered or heated; heating has controls and alarms."),
        ("winter-engines", _E3, "403", "Combustion air, cooling water, pods and steering gear work in the cold."),
        ("winter-piping", _E3, "404", "Exposed pipes, valves and hydraulics are drained, heated or fit for the cold."),
        ("winter-deck-gear", _E3, "405", "Anchoring, mooring and cranes are covered, heated or fit for the cold."),
        ("winter-electrical", _E3, "406", "Heating is in the load balance; cables, lights and navigation aids work in the cold."),
        ("winter-emergency", _E3, "407", "Fire-fighting and life-saving appliances cannot freeze."),
        ("winter-spaces", _E3, "408", "The spaces of Table 4.10 and the bridge windows are heated."),
        ("winter-escape", _E3, "409", "Doors and escape routes stay usable; cabins are insulated."),
        ("winter-tanks", _E3, "410", "Tanks above the ballast waterline and their vents cannot freeze."),
        ("winter-ice-removal", _E3, "411", "Decks are non-slip or heated; tools and de-icer are at hand."),
        ("winter-bow-loading", _E3, "412", "Any bow loading system meets Table 4.12 or 4.13."),
        ("winter-e2-equipment", _E2, "501 to 505", "Deck systems, mooring, electrical and emergency gear have E2's added protection."),
        ("winter-e2-spaces", _E2, "506 to 509", "Spaces, escape routes, tanks and control panels have E2's added protection."),
        ("winter-e1-equipment", "E1", "601 to 604", "Hydraulics, cables, hydrants and lifeboats have E1's added protection."),
        ("winter-e1-spaces", "E1", "605, 606", "Key spaces have a second source of heat; tank heating is an essential service."),
        ("winter-stability", "S", "701", "Each loading condition is stable with the notation's icing."),
        ("winter-alternative", "D", "801", "Owner, builder and society have agreed the alternative design."),
        ("winter-ir", "IR", "901 to 907", "The ice removal arrangements of Table 4.16 are fitted, and the manual is on board."),
        ("winter-tanker", f"{_E3} tanker", "1002", "Cargo lines, inert gas and cargo spaces cannot freeze."),
        ("winter-supply", f"{_E3} supply-vessel", "1003", "Cargo lines drain, and the rescue zone stays free of ice."),
        ("winter-gas", f"{_E3} gas-carrier", "1004", "Cargo spaces are heated, and their intakes stay free of ice."),
        ("winter-securing", f"{_E3} bulk-carrier|container-ship", "1005", "Cargo securing gear works in the cold."),
    ),
)
# fmt: on
