"""Drills: a scenario, the computer's responders, the instructor's controls and the score."""
