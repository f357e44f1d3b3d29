"""The `[grillage]` table: plate, members, their sections and fittings, and the edges."""
