"""An incident as files and printed forms. Each is built from one `Picture`, so that they all agree."""
