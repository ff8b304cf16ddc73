"""Running the incident: opening and closing it, its plan, positions, reports and hazards."""
