"""MCI Command: one live picture of a mass casualty incident."""

from app.released import importer

importer.install()
