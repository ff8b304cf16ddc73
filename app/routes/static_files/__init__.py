"""The files in `static/`, as a phone on a weak link needs them: few, small, and kept until they change."""
