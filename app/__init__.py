"""MCI Command: one live picture of a mass casualty incident."""
