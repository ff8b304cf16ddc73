"""Lists from spreadsheets. Each kind is first reviewed, which changes nothing, and then applied."""
