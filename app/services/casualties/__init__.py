"""Patients at the scene: entry, tags, triage and re-triage, areas and treatment."""
