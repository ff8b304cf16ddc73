"""A scene whose truth is known, recorded through failing links, wrong clocks and restores."""
